#pragma once

#include <algorithm>
#include <numbers>
#include <vector>

#include "swarmplan/field/lanes/lay_lanes.hpp"
#include "swarmplan/field/shares/demand.hpp"
#include "swarmplan/field/shares/sharers.hpp"
#include "swarmplan/field/shares/slots.hpp"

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

/// Makes ground count for less with its distance from where the person was last seen: half at half
/// the radius of the disc that the fleet could search.
inline void weigh_by_last_seen(const Site& site, LaneProblem& problem) {
  const field::Survey& survey = site.survey();
  if (!survey.last_seen) {
    return;
  }
  double capacity_m2 = 0;
  for (const Drone<>& craft : problem.fleet) {
    capacity_m2 += craft.flight_time_s * craft.speed_mps * survey.swath_m;
  }
  const double radius_m =
      survey.swath_m +
      std::sqrt(std::min(capacity_m2, site.ground->target.area()) / std::numbers::pi) / 2;
  const Vec2 centre = site.frame().to_metres(*survey.last_seen);
  if (centre.norm() > limits::survey_radius_m) {
    refuse("last_seen is {:.0f} km from the area; are latitude and longitude swapped?",
           centre.norm() / 1000);
  }
  for (NodeId node = 0; problem.graph.is_lane(node); ++node) {
    // From the lower twin, so that the two get the same reward to the last bit.
    const Lane lane = problem.graph.lane(std::min(node, problem.graph.twin(node)));
    problem.rewards[node] /= 1 + (lane.at(0.5) - centre).squaredNorm() / (radius_m * radius_m);
  }
}

/// Each searching drone's shares, round after round, as yet without lanes. A later one is delayed
/// as if those before it used all their battery, so the least makespan fills the early ones first.
inline Shares empty_shares(const Site& site, double lanes_m, std::size_t rounds) {
  Shares last;
  for (const std::size_t drone : site.searchers()) {
    last.push_back(present_share(site, drone));
  }
  charge_slots(site, last, lanes_m);
  Shares shares = last;
  for (std::size_t round = 1; round < rounds; ++round) {
    for (Share& before : last) {
      const std::size_t batteries = site.start.drones[before.drone].charge.swaps + round + 1;
      if (batteries <= site.survey().sorties.value_or(batteries) &&
          shares.size() < limits::drones) {
        const double delay_s =
            before.delay_s + std::max(0.0, before.budget_s) + site.survey().swap_s;
        before = fresh_share(site, before.drone);
        before.delay_s = delay_s;
        shares.push_back(before);
      }
    }
  }
  return shares;
}

/// Takes out the shares of drones in the air that have no battery for more than the way home.
inline Shares take_homing(const Site& site, Shares& shares) {
  Shares homing;
  std::vector<bool> stranded(site.drones.size());
  const Routing bare(site, shares);
  Shares searching;
  for (std::size_t index = 0; index < shares.size(); ++index) {
    const Share& share = shares[index];
    if (const FlightCosts costs(bare.problem, index);
        share.airborne && !costs.fits(costs.tour_s({}))) {
      homing.push_back(present_share(site, share.drone));
      // One that may not come home has no later flights.
      stranded[share.drone] = !shape_flight(site, homing.back()).fits;
    } else if (!stranded[share.drone]) {
      searching.push_back(share);
    }
  }
  shares = std::move(searching);
  for (std::size_t drone = 0; drone < site.drones.size(); ++drone) {
    if (site.drones[drone].role == SiteDrone::Role::comes_home) {
      homing.push_back(present_share(site, drone));
    }
  }
  return homing;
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

/// The fleet's links are not those that the lanes were trimmed for, and may miss some ground.
inline void mend(const Site& site, Shares& shares) {
  CoverageGrid grid(site.visible, site.swaths_m().front());
  Shares mended = shares;
  for (Share& share : mended) {
    // The low-battery rule is judged lane by lane, and so more strictly on a longer one.
    share.lanes = site.survey().low_battery ? share.lanes : join_lanes(share.lanes);
  }
  draw(site, mended, grid);
  const double planned_m2 = site.start.coverage_planned * site.ground->target.area();
  Trimmer(site, grid, mended, std::min(planned_m2, floor_of_m2(grid, site.survey().coverage_goal)))
      .mend();
  for (std::size_t share = 0; share < shares.size(); ++share) {
    if (!mended[share].lanes.empty() && shape_flight(site, mended[share]).fits) {
      shares[share] = std::move(mended[share]);
    }
  }
}

inline SharedLanes share_out_once(const LaidLanes& laid, const Sharer& sharer) {
  const Site& site = *laid.site;
  const double lanes_m = total_length_m(laid.all());
  const double piece_m = piece_length_m(site, lanes_m);
  const Demand demand(site, cut_lanes(laid.all(), piece_m));
  if (demand.rounds == 0 && !site.start.under_way) {
    refuse("{}", demand.why_none_is_in_reach(site));
  }
  // Batteries that are partly used make a round of their own.
  SharedLanes shared{laid.site,
                     empty_shares(site, lanes_m, demand.rounds + (site.start.under_way ? 1 : 0))};
  const Shares homing = take_homing(site, shared.shares);
  shared.left = hand_back(laid, piece_m, shared.shares, homing);
  if (!shared.shares.empty()) {
    Routing routing(site, shared.shares, shared.left);
    weigh_by_last_seen(site, routing.problem);
    shared.left = sharer(site, routing, demand.in_reach, shared.shares);
  }
  shared.shares.insert(shared.shares.begin(), homing.begin(), homing.end());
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
    mend(site, shared.shares);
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
