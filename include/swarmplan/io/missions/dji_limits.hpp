#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/flights/mission_items.hpp"
#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/timing/performance.hpp"

// What the two formats for DJI aircraft have in common.

namespace swarmplan::detail {

inline std::vector<double> leg_lengths_m(const field::Flight& flight) {
  std::vector<double> lengths;
  for (std::size_t point = 1; point < flight.waypoints.size(); ++point) {
    lengths.push_back(std::hypot(
        field::distance_m(flight.waypoints[point - 1].position, flight.waypoints[point].position),
        flight.height_at(point) - flight.height_at(point - 1)));
  }
  return lengths;
}

inline constexpr double dji_shortest_leg_m = 0.6;

/// These formats give each waypoint the speed of the leg that follows it.
inline double speed_from_mps(const field::Survey& survey, const field::Flight& flight,
                             std::size_t waypoint) {
  return asked_speed_mps(survey, flight, std::min(waypoint + 1, flight.waypoints.size() - 1));
}

/// How far before each waypoint the aircraft may begin its turn; 0 where it must stop. Stopping at
/// every one would be slower than the flight model. A curve stays within half its size of the legs,
/// and so within the margin.
inline std::vector<double> curve_sizes_m(const field::Survey& survey, const field::Flight& flight) {
  constexpr double least_m = 0.2;
  const std::vector<double> legs_m = leg_lengths_m(flight);
  const bool restricted = !survey.no_fly.empty() || !survey.fences.empty();
  const double most_m = std::min(survey.swath_m / 4, restricted ? survey.margin_m / 2 : infinity);
  std::vector<double> sizes_m(flight.waypoints.size());
  for (std::size_t point = 1; point < legs_m.size(); ++point) {
    const double size_m = std::min({most_m, 0.45 * legs_m[point - 1], 0.45 * legs_m[point]});
    sizes_m[point] = size_m < least_m || flight.waypoints[point].hold_s > 0 ? 0 : size_m;
  }
  return sizes_m;
}

/// Of its waypoints, above where it took off.
inline Span heights_of(const field::Flight& flight) {
  Span heights;
  for (std::size_t point = 0; point < flight.waypoints.size(); ++point) {
    heights.include(flight.height_at(point));
  }
  return heights;
}

/// Why a DJI aircraft could not fly this as it was planned, if so.
inline std::optional<std::string> dji_objection(const field::Survey& survey,
                                                const field::Flight& flight) {
  if (survey.fleet.at(flight.drone).speed_mps > 15) {
    return "it would fly at 15 m/s at most, slower than planned";
  }
  if (const Span heights = heights_of(flight);
      survey.terrain &&
      std::max({heights.to, -heights.from, flight.return_height_m.value_or(0)}) > 1500) {
    return "it flies and returns within 1500 m of its take-off's height";
  }
  if (std::ranges::min(leg_lengths_m(flight)) < dji_shortest_leg_m) {
    return "it takes no leg under 0.6 m";
  }
  // Stops are slower than the model's turns, and may use only what the battery has to spare.
  const Performance drone = performance_of(survey, flight.drone);
  const auto holds = std::ranges::count_if(
      flight.waypoints, [](const field::Waypoint& point) { return point.hold_s > 0; });
  const auto stops = std::ranges::count(curve_sizes_m(survey, flight), 0.0) - 2 - holds;
  if (!flight.stranded && stops > 1 &&
      static_cast<double>(stops) * drone.full_turn_s() > drone.usable_s(flight.battery_left)) {
    return "with so small a margin it must stop at each corner, and the battery has no time for "
           "that";
  }
  return std::nullopt;
}

}  // namespace swarmplan::detail
