#pragma once

#include <array>
#include <optional>
#include <vector>

#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

/// A MAVLink mission item, in the frames that both PX4 and ArduPilot take.
struct MissionItem {
  static constexpr int waypoint = 16;
  static constexpr int land = 21;
  static constexpr int takeoff = 22;
  static constexpr int change_speed = 178;
  static constexpr int no_position = 2;
  static constexpr int above_home = 3;

  int command;
  int frame;
  std::array<double, 3> parameters{};  ///< The fourth is the yaw, which is left to the autopilot.
  field::LatLon position{};
  double altitude_m = 0;
};

/// The ways out and home are waypoints, because an autopilot's own return ignores no-fly zones.
/// The speed is an item, because autopilots otherwise fly their default, which may be slower.
inline std::vector<MissionItem> mission_items(const field::Survey& survey,
                                              const field::Flight& flight) {
  using Item = MissionItem;
  const field::Aircraft& craft = survey.fleet.at(flight.drone);
  std::vector<Item> items;
  if (!flight.airborne) {
    items.push_back({Item::takeoff, Item::above_home, {}, craft.launch, flight.altitude_m});
  }
  items.push_back({Item::change_speed, Item::no_position, {1, craft.speed_mps, -1}});
  for (const field::Waypoint& point :
       std::span(flight.waypoints).subspan(flight.airborne ? 0 : 1)) {
    items.push_back(
        {Item::waypoint, Item::above_home, {point.hold_s}, point.position, flight.altitude_m});
  }
  items.push_back({Item::land, Item::above_home, {}, craft.launch, 0});
  return items;
}

}  // namespace swarmplan::detail
