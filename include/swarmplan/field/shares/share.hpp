#pragma once

#include <vector>

#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/site/site.hpp"

namespace swarmplan::detail {

/// What one battery is to fly: its lanes in order, each the way that it is flown.
struct Share {
  std::size_t drone = 0;
  bool airborne = false;
  bool swaps_battery = false;
  double battery = 1;   ///< That it begins with.
  double budget_s = 0;  ///< Of the battery, less what is kept for a landing slot.
  double delay_s = 0;   ///< That is likely to be spent waiting, for earlier sorties and for slots.
  double swath_m = 0;
  Lanes lanes{};
  bool urgent = false;  ///< Its first lane ends at a sighting, so it goes first.
};

/// A drone's shares stand in the order of its sorties.
using Shares = std::vector<Share>;

/// Battery seconds down to the reserve, less a little: projections that differ from ours measure
/// the same flight a little differently.
inline double usable_s(const Site& site, const Share& share) {
  constexpr double allowance = 1 - 2e-4;
  return allowance * site.drones[share.drone].performance.usable_s(share.battery);
}

/// A flight from the ground on a full battery, as yet without lanes.
inline Share fresh_share(const Site& site, std::size_t drone) {
  Share share{.drone = drone, .swaps_battery = true, .swath_m = site.drones[drone].swath_m};
  share.budget_s = usable_s(site, share);
  return share;
}

/// A flight on the battery that is in the drone, from where it is.
inline Share present_share(const Site& site, std::size_t drone) {
  Share share{.drone = drone,
              .airborne = site.drones[drone].in_the_air.has_value(),
              .battery = site.start.drones[drone].charge.battery,
              .swath_m = site.drones[drone].swath_m};
  share.budget_s = usable_s(site, share);
  return share;
}

inline const Anchor& origin_of(const Site& site, const Share& share) {
  const SiteDrone& drone = site.drones[share.drone];
  return share.airborne && drone.in_the_air ? *drone.in_the_air : drone.home;
}

/// The way to lane `index` from the one before, or from the start; past the last lane, the way
/// home. Both ends are included. Empty if there is none.
inline Polyline link_before(const Site& site, const Share& share, std::size_t index) {
  const Anchor& home = site.drones[share.drone].home;
  const bool last = index == share.lanes.size();
  Polyline points = index == 0 ? origin_of(site, share).way : Polyline{share.lanes[index - 1].to};
  const Vec2 from = points.back();
  if (!site.airspace().route(from, last ? home.gate() : share.lanes[index].from, points)) {
    return {};
  }
  if (last) {
    points.insert(points.end(), home.way.rbegin(), home.way.rend());
  } else {
    points.push_back(share.lanes[index].from);
  }
  const bool bends = site.hills() != nullptr && (index == 0 || last);
  return bends ? site.hills()->rough.round_hills(site.drones[share.drone].performance,
                                                 site.airspace(), points)
               : points;
}

/// All that it flies; empty if it stays on the ground.
inline Polyline path_of(const Site& site, const Share& share) {
  Polyline path;
  for (std::size_t index = 0;
       index <= share.lanes.size() && (share.airborne || !share.lanes.empty()); ++index) {
    const Polyline link = link_before(site, share, index);
    path.insert(path.end(), link.begin(), link.end());
  }
  return path;
}

/// Redraws the grid from the ground seen so far and all that the shares fly.
inline void draw(const Site& site, const Shares& shares, CoverageGrid& grid) {
  grid.clear();
  site.start.seen.draw_on(grid, site.frame());
  for (const Share& share : shares) {
    grid.use_swath(share.swath_m);
    grid.add(path_of(site, share));
  }
}

}  // namespace swarmplan::detail
