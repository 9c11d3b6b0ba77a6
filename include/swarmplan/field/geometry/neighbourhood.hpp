#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/field/geometry/scanline.hpp"

namespace swarmplan::detail {

/// A quick test that errs towards yes, and needs no valid outline.
inline bool may_reach(const field::Region& region, const field::Circle& place) {
  constexpr double shortest_degree_m = 110'000;
  Span north;
  Span east;
  for_each_position(region, [&](field::LatLon position) {
    north.include(position.lat - place.centre.lat);
    east.include(std::remainder(position.lon - place.centre.lon, 360));
  });
  double widest_m = 0;
  for (const field::Circle& circle : region.circles) {
    widest_m = std::max(widest_m, circle.radius_m);
  }
  for (const field::Line& line : region.lines) {
    widest_m = std::max(widest_m, line.width_m / 2);
  }
  if (east.length() < 0 || east.length() > 180) {
    return true;  // It is nowhere, or may go round a pole.
  }
  const double bulge = east.length() * east.length() / 400;  // Of a long edge, towards the pole.
  const double degrees = (place.radius_m + widest_m) / shortest_degree_m + bulge;
  const double polewards = std::min(89.999, std::abs(place.centre.lat) + degrees);
  return std::max(north.from, -north.to) <= degrees &&
         std::max(east.from, -east.to) <= degrees / std::cos(polewards * std::numbers::pi / 180);
}

/// With latitude and longitude exchanged.
inline field::Region mirrored(field::Region region) {
  for_each_position(region, [](field::LatLon& position) { std::swap(position.lat, position.lon); });
  return region;
}

}  // namespace swarmplan::detail
