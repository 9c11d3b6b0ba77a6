#pragma once

#include <array>
#include <vector>

#include "swarmplan/field/flights/mission_items.hpp"
#include "swarmplan/io/missions/aircraft_types.hpp"

namespace swarmplan::detail {

/// A MAVLink mission item, in the frames that both PX4 and ArduPilot take.
struct MissionItem {
  static constexpr int waypoint = 16;
  static constexpr int land = 21;
  static constexpr int takeoff = 22;
  static constexpr int change_speed = 178;
  static constexpr int mount_control = 205;
  static constexpr int photo_by_distance = 206;
  static constexpr int gimbal_pitch_yaw = 1000;
  static constexpr int start_video = 2500;
  static constexpr int stop_video = 2501;
  static constexpr int inclusion_vertex = 5001;
  static constexpr int exclusion_vertex = 5002;
  static constexpr int inclusion_circle = 5003;
  static constexpr int exclusion_circle = 5004;
  static constexpr int above_sea = 0;
  static constexpr int no_position = 2;
  static constexpr int above_home = 3;

  int command;
  int frame = no_position;
  std::array<double, 3> parameters{};  ///< The fourth is the yaw, which is left to the autopilot.
  field::LatLon position{};
  double altitude_m = 0;  ///< The seventh parameter.
};

/// Given `mount_control`, ArduCopter turns the whole aircraft if the gimbal cannot pan.
inline MissionItem camera_down(io::Autopilot autopilot) {
  constexpr double follow_these_angles = 2;
  return autopilot == io::Autopilot::px4
             ? MissionItem{.command = MissionItem::mount_control,
                           .parameters = {-90},
                           .altitude_m = follow_these_angles}
             : MissionItem{.command = MissionItem::gimbal_pitch_yaw, .parameters = {-90}};
}

inline MissionItem mission_item(const field::Survey& survey, const field::Flight& flight,
                                const MissionStep& step, io::Autopilot autopilot) {
  using Item = MissionItem;
  using Kind = MissionStep::Kind;
  constexpr double over_ground = 1;
  constexpr double same_throttle = -1;
  const field::LatLon spot = survey.fleet.at(flight.drone).launch;
  const bool video = survey.camera == field::Camera::video;
  switch (step.kind) {
    case Kind::take_off:
      return {Item::takeoff, Item::above_home, {}, spot, stated_height_m(flight, 0)};
    case Kind::set_speed:
      return {Item::change_speed,
              Item::no_position,
              {over_ground, asked_speed_mps(survey, flight, step.waypoint), same_throttle}};
    case Kind::aim_camera:
      return camera_down(autopilot);
    case Kind::start_camera:
      return video ? Item{Item::start_video}
                   : Item{Item::photo_by_distance,
                          Item::no_position,
                          {photo_spacing_m(survey, flight), 0, 1}};
    case Kind::fly_to:
      return {Item::waypoint,
              Item::above_home,
              {flight.waypoints[step.waypoint].hold_s},
              flight.waypoints[step.waypoint].position,
              stated_height_m(flight, step.waypoint)};
    case Kind::stop_camera:
      return {video ? Item::stop_video : Item::photo_by_distance};
    case Kind::land:
      break;
  }
  return {Item::land, Item::above_home, {}, spot, flight.spot_rise_m};
}

inline std::vector<MissionItem> mission_items(const field::Survey& survey,
                                              const field::Flight& flight,
                                              io::Autopilot autopilot) {
  std::vector<MissionItem> items;
  for (const MissionStep& step : mission_steps(survey, flight)) {
    items.push_back(mission_item(survey, flight, step, autopilot));
  }
  return items;
}

}  // namespace swarmplan::detail
