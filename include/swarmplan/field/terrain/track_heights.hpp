#pragma once

#include <optional>

#include "swarmplan/field/geometry/shape.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// For the points of `split_at(path, flown_m).first`, where `path` is the flight's track. None on
/// level ground.
inline std::optional<field::TrackHeights> heights_along(const field::Survey& survey,
                                                        const field::Flight& flight,
                                                        const Polyline& path, double flown_m) {
  if (!survey.terrain) {
    return std::nullopt;
  }
  field::TrackHeights flown{survey.fleet.at(flight.drone).altitude_m.value_or(survey.altitude_m)};
  const Polyline part = split_at(path, flown_m).first;
  const double ground_m = datum_m(survey, flight);
  for (std::size_t point = 0; point < part.size(); ++point) {
    const double leg_m = point == 0 ? 0 : (path[point] - path[point - 1]).norm();
    const double short_by = leg_m > 0 ? (path[point] - part[point]).norm() / leg_m : 0;
    flown.heights_m.push_back(ground_m + std::lerp(flight.height_at(point),
                                                   flight.height_at(point - (point > 0 ? 1 : 0)),
                                                   short_by));
  }
  return flown;
}

}  // namespace swarmplan::detail
