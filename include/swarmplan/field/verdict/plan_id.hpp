#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::detail {

/// A digest of all that the missions make the drones do, in letters that are hard to mistake.
inline std::string id_of(const field::SurveyPlan& plan) {
  constexpr std::string_view letters = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
  std::uint64_t digest = 0;
  const auto mix = [&](double value, double per_unit = 100) {
    digest = Random(digest ^ static_cast<std::uint64_t>(std::llround(value * per_unit))).bits();
  };
  mix(static_cast<double>(plan.survey.camera));
  mix(plan.survey.photo_spacing_m.value_or(0));
  for (const field::Flight& flight : plan.flights) {
    mix(static_cast<double>(flight.drone));
    mix(flight.begins_s);
    for (const field::Waypoint& waypoint : flight.waypoints) {
      mix(waypoint.position.lat, 1e7);
      mix(waypoint.position.lon, 1e7);
      mix(flight.altitude_m + waypoint.rise_m);
      mix(waypoint.speed_mps);
      mix(waypoint.hold_s);
    }
  }
  std::string id;
  for (; id.size() < 6; digest /= letters.size()) {
    id += letters[digest % letters.size()];
  }
  return id;
}

}  // namespace swarmplan::detail
