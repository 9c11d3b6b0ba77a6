#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/site/ground.hpp"

namespace swarmplan::detail {

/// On a slope, a drone must fly higher to see the uphill half of its swath. Where the ceiling
/// forbids that over much of the area, it flies lower and its lanes lie closer.
inline Sight usable_sight(const Ground& ground, Sight sight) {
  constexpr double samples = 400;
  constexpr double tolerated_share = 0.05;
  constexpr double narrowing = 0.93;
  constexpr int most_steps = 12;
  if (!ground.hills) {
    return sight;
  }
  const Relief& relief = ground.hills->relief;
  const Polyline points = lattice_in(ground.area.edges(), std::sqrt(ground.area.area() / samples));
  for (int step = 0; step < most_steps; ++step) {
    const auto cramped = std::ranges::count_if(points, [&](const Vec2& point) {
      return relief.band_at(point, sight).low_m < relief.seeing_at(point, sight).from;
    });
    if (static_cast<double>(cramped) <= tolerated_share * static_cast<double>(points.size())) {
      break;
    }
    sight.swath_m *= narrowing;
    sight.altitude_m *= narrowing;
  }
  return sight;
}

}  // namespace swarmplan::detail
