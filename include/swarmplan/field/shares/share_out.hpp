#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/lanes/lay_lanes.hpp"
#include "swarmplan/field/shares/demand.hpp"
#include "swarmplan/field/shares/mend.hpp"
#include "swarmplan/field/shares/true_prices.hpp"

namespace swarmplan::detail {

/// The third stage's value: who flies what.
struct SharedLanes {
  SitePointer site;
  Shares shares{};
  Lanes left{};
};

/// How long the pieces of lane may be that the fleet shares out: about forty to a flight, which
/// lets the flights come out even and still leaves them long, straight runs.
inline double piece_length_m(const Site& site, double total_m) {
  const std::vector<std::size_t> drones = site.searchers();
  double range_m = 0;
  for (const std::size_t drone : drones) {
    range_m = std::max(range_m, site.drones[drone].performance.usable_s(1) *
                                    site.drones[drone].performance.speed_mps);
  }
  const double share_m =
      std::min(range_m, total_m / static_cast<double>(std::max<std::size_t>(drones.size(), 1)));
  return std::max({share_m / 40, total_m / 20'000, std::min(site.swaths_m().front(), share_m / 10),
                   3 * shortest_lane_m});
}

/// Gives the shares what an earlier plan meant for them; returns the lanes that have none.
inline Lanes hand_back(const LaidLanes& laid, double piece_m, Shares& shares,
                       const Shares& homing) {
  Lanes loose;
  for (std::size_t drone = 0; drone < laid.intended.size(); ++drone) {
    auto share = shares.begin();
    bool turned_back = std::ranges::count(homing, drone, &Share::drone) > 0;
    for (const Lanes& sortie : laid.intended[drone]) {
      share = std::ranges::find(share, shares.end(), drone, &Share::drone);
      const bool orphaned = std::exchange(turned_back, false) || share == shares.end();
      append(orphaned ? loose : (share++)->lanes, cut_lanes(sortie, piece_m));
    }
  }
  append(loose, cut_lanes(laid.loose, piece_m));
  return loose;
}

inline SharedLanes share_out_once(const LaidLanes& laid, const Sharer& sharer) {
  const Site& site = *laid.site;
  const double lanes_m = total_length_m(laid.all());
  const double piece_m = piece_length_m(site, lanes_m);
  const std::vector<std::size_t> drones = drones_that_can_go_on(site);
  const Demand demand(site, drones, cut_lanes(laid.all(), piece_m));
  if (demand.rounds == 0 && !site.start.under_way) {
    refuse("{}", demand.why_none_is_in_reach(site));
  }
  // Batteries that are partly used make a round of their own.
  Sorties sorties =
      sorties_of(site, drones, lanes_m, demand.rounds + (site.start.under_way ? 1 : 0));
  Lanes left = hand_back(laid, piece_m, sorties.searching, sorties.homing);
  if (!sorties.searching.empty()) {
    Routing routing(site, sorties.searching, left);
    weigh_by_last_seen(site, routing.problem);
    left = sharer(site, routing, demand.in_reach, sorties.searching);
    if (site.hills() != nullptr) {
      PriceCorrector(site, sorties, left).run();
    }
  }
  SharedLanes shared{laid.site, sorties.homing, left};
  shared.shares.insert(shared.shares.end(), sorties.searching.begin(), sorties.searching.end());
  return shared;
}

inline double ground_of_m2(const Lanes& lanes) {
  double square_metres = 0;
  for (const Lane& lane : lanes) {
    square_metres += lane.length() * lane.swath_m;
  }
  return square_metres;
}

/// The same lanes, with the wide ones that were left made narrow, for drones that have time to
/// spare.
inline LaidLanes with_left_narrowed(const SharedLanes& shared) {
  const Site& site = *shared.site;
  LaidLanes laid{shared.site};
  for (const Share& share : shared.shares) {
    append(laid.loose, join_lanes(share.lanes));
  }
  append(laid.loose,
         narrow_lanes(site.airspace(), join_lanes(shared.left), site.swaths_m().front()));
  return laid;
}

/// The third stage.
inline SharedLanes share_out(const LaidLanes& laid, const Sharer& sharer) {
  const Site& site = *laid.site;
  SharedLanes shared = share_out_once(laid, sharer);
  const double narrowest_m = site.swaths_m().front();
  if (!std::ranges::all_of(shared.left,
                           [&](const Lane& lane) { return lane.suits(narrowest_m); })) {
    const auto flown_m2 = [](const SharedLanes& result, const LaidLanes& lanes) {
      return 1 - ground_of_m2(result.left) / ground_of_m2(lanes.all());
    };
    const LaidLanes narrowed = with_left_narrowed(shared);
    if (SharedLanes other = share_out_once(narrowed, sharer);
        flown_m2(other, narrowed) > flown_m2(shared, laid)) {
      shared = std::move(other);
    }
  }
  if (shared.left.empty() && site.visible.area() >= Ground::least_area_m2) {
    mend(site, shared.shares, laid.forgone_m2);
  }
  return shared;
}

/// The same shares on another site's spots, evened out for its slots.
inline SharedLanes moved_to(const SitePointer& site, const SharedLanes& shared,
                            const SearchOptions& options) {
  LaidLanes laid{site, shared.left, std::vector<std::vector<Lanes>>(site->drones.size())};
  for (const Share& share : shared.shares) {
    laid.intended[share.drone].push_back(share.lanes);
  }
  return share_out_once(
      laid, [&](const Site&, const Routing& routing, const std::vector<NodeId>&, Shares& shares) {
        SearchOptions warm = options;
        warm.warm_start = routing.visits;
        return routing.assign(visits_of(search(routing.problem, warm)), shares);
      });
}

}  // namespace swarmplan::detail
