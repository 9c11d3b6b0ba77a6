#pragma once

#include <cstdint>
#include <vector>

#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

/// PX4 takes no more. ArduPilot takes some 650.
inline constexpr std::size_t most_mission_items = 500;

/// One step of a flight as a MAVLink autopilot is given it. The first has the number 1. Planning
/// needs their count, and a replan their numbers.
struct MissionStep {
  enum class Kind : std::uint8_t {
    take_off,
    set_speed,
    aim_camera,
    start_camera,
    fly_to,
    stop_camera,
    land
  };

  Kind kind;
  std::size_t waypoint;  ///< That it flies to, or comes before.
};

/// The steps that any flight may have, beside those for its waypoints and speeds.
inline constexpr std::size_t fixed_mission_steps = 5;

/// To a tenth of a millimetre, which leaves no trace of the sums that made it.
inline double stated_height_m(const field::Flight& flight, std::size_t waypoint) {
  return std::round(flight.height_at(waypoint) * 1e4) / 1e4;
}

/// Of the leg that ends at a waypoint.
inline double asked_speed_mps(const field::Survey& survey, const field::Flight& flight,
                              std::size_t waypoint) {
  const double speed_mps = flight.waypoints.at(waypoint).speed_mps;
  return speed_mps > 0 ? speed_mps : survey.fleet.at(flight.drone).speed_mps;
}

/// The ways out and home are waypoints, because an autopilot's own return ignores no-fly zones. The
/// camera runs throughout, because the links see ground too.
inline std::vector<MissionStep> mission_steps(const field::Survey& survey,
                                              const field::Flight& flight) {
  using Kind = MissionStep::Kind;
  const bool camera = survey.camera != field::Camera::off;
  const std::size_t first = flight.airborne ? 0 : 1;
  std::vector<MissionStep> steps;
  if (!flight.airborne) {
    steps.push_back({Kind::take_off, 0});
  }
  for (std::size_t point = first; point < flight.waypoints.size(); ++point) {
    if (point == first ||
        asked_speed_mps(survey, flight, point) != asked_speed_mps(survey, flight, point - 1)) {
      steps.push_back({Kind::set_speed, point});
    }
    if (point == first && camera) {
      steps.push_back({Kind::aim_camera, point});
      steps.push_back({Kind::start_camera, point});
    }
    steps.push_back({Kind::fly_to, point});
  }
  if (camera) {
    steps.push_back({Kind::stop_camera, flight.waypoints.size()});
  }
  steps.push_back({Kind::land, flight.waypoints.size()});
  return steps;
}

}  // namespace swarmplan::detail
