#pragma once

#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

/// In air 30 °C colder than its autopilot assumes, a drone is lower than it believes by this share
/// of its height above the take-off. Unless told, ArduPilot assumes that of its board, up to 35 °C.
inline constexpr double cold_air_error = 0.1;

inline bool cold_air_could_take_clearance(const field::Survey& survey,
                                          const field::Flight& flight) {
  const double clearance_m = survey.clearance_m.value_or(field::Survey::usual_clearance_m);
  for (std::size_t point = 0; survey.terrain && point < flight.waypoints.size(); ++point) {
    if (cold_air_error * flight.height_at(point) > clearance_m) {
      return true;
    }
  }
  return false;
}

}  // namespace swarmplan::detail
