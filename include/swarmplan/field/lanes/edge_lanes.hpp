#pragma once

#include <array>

#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/site/site.hpp"

namespace swarmplan::detail {

/// Lanes along the edges of zones and fences, wherever they would see more than `least_share` of a
/// swath's width that is unseen in the grid. Together with a sweep they can see all visible ground.
inline Lanes edge_lanes(const Site& site, CoverageGrid& grid, double swath_m, double least_share) {
  Lanes lanes;
  grid.use_swath(swath_m);
  const EdgeSet near_ground(site.ground->target.envelope().offset(swath_m).edges());
  for (const Segment& edge : site.reachable.edges()) {
    for (const Segment& near : near_ground.clip(edge)) {
      Lanes steps = cut_lanes({{near, swath_m}}, swath_m);
      std::erase_if(steps, [&](const Lane& step) {
        return step.length() < shortest_lane_m ||
               grid.gain_m2(std::array{step.from, step.to}) <= least_share * swath_m * swath_m;
      });
      for (const Lane& lane : join_lanes(steps)) {
        grid.add(std::array{lane.from, lane.to});
        lanes.push_back(lane);
      }
    }
  }
  return lanes;
}

}  // namespace swarmplan::detail
