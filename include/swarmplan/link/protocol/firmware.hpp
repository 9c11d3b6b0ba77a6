#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "swarmplan/io/export_options.hpp"
#include "swarmplan/io/missions/mavlink_mission.hpp"
#include "swarmplan/link/protocol/wire.hpp"

namespace swarmplan::detail {

/// Not the usual 255: an autopilot's failsafe then watches the pilot's ground station, and not us.
inline constexpr Station our_station{252, MAV_COMP_ID_MISSIONPLANNER};

enum class Mode : std::uint8_t { mission, hold, guided, other };

/// How ArduCopter and PX4 differ.
struct Firmware {
  io::Autopilot autopilot = io::Autopilot::ardupilot;

  [[nodiscard]] bool px4() const { return autopilot == io::Autopilot::px4; }

  /// ArduPilot keeps its home as item 0.
  [[nodiscard]] std::size_t first_item() const { return px4() ? 0 : 1; }

  /// ArduCopter does not arm in Auto.
  [[nodiscard]] Mode arming_mode() const { return px4() ? Mode::hold : Mode::guided; }

  /// ArduCopter's Auto, Brake and Guided; its Loiter would descend with the pilot's throttle down.
  /// PX4's Mission and Hold, as a sub-mode and a main mode.
  [[nodiscard]] std::uint32_t number_of(Mode mode) const {
    constexpr std::array<std::uint32_t, 3> copter{3, 17, 4};
    constexpr std::array<std::uint32_t, 3> px4_modes{0x0404'0000, 0x0304'0000, UINT32_MAX};
    return (px4() ? px4_modes : copter).at(static_cast<std::size_t>(mode));
  }

  [[nodiscard]] Mode mode_of(std::uint32_t number) const {
    for (const Mode mode : {Mode::mission, Mode::hold, Mode::guided}) {
      if (number == number_of(mode)) {
        return mode;
      }
    }
    return Mode::other;
  }

  /// The first three parameters of MAV_CMD_DO_SET_MODE.
  [[nodiscard]] std::array<float, 3> request_for(Mode mode) const {
    const std::uint32_t number = number_of(mode);
    return {MAV_MODE_FLAG_CUSTOM_MODE_ENABLED,
            static_cast<float>(px4() ? number >> 16 & 0xff : number),
            static_cast<float>(number >> 24)};
  }

  /// PX4 sends an integer's bytes, and ArduPilot its value.
  [[nodiscard]] double value_of(const mavlink_param_value_t& parameter) const {
    const float value = parameter.param_value;
    return px4() && parameter.param_type == MAV_PARAM_TYPE_INT32
               ? static_cast<double>(std::bit_cast<std::int32_t>(value))
               : static_cast<double>(value);
  }

  [[nodiscard]] mavlink_mission_item_int_t packed(const MissionItem& item) const {
    const bool placed = item.frame != MissionItem::no_position;
    const auto frame = item.frame == MissionItem::above_home ? MAV_FRAME_GLOBAL_RELATIVE_ALT_INT
                                                             : MAV_FRAME_GLOBAL_INT;
    mavlink_mission_item_int_t message{};
    message.command = static_cast<std::uint16_t>(item.command);
    message.frame = static_cast<std::uint8_t>(placed ? frame : MAV_FRAME_MISSION);
    message.autocontinue = 1;
    message.param1 = static_cast<float>(item.parameters[0]);
    message.param2 = static_cast<float>(item.parameters[1]);
    message.param3 = static_cast<float>(item.parameters[2]);
    // To PX4, a yaw of 0 is north.
    message.param4 =
        px4() && item.command <= MissionItem::takeoff ? std::numeric_limits<float>::quiet_NaN() : 0;
    message.x = static_cast<std::int32_t>(std::lround(item.position.lat * 1e7));
    message.y = static_cast<std::int32_t>(std::lround(item.position.lon * 1e7));
    message.z = static_cast<float>(item.altitude_m);
    return message;
  }
};

inline MissionItem unpacked(const mavlink_mission_item_int_t& message) {
  const bool above_home = message.frame == MAV_FRAME_GLOBAL_RELATIVE_ALT ||
                          message.frame == MAV_FRAME_GLOBAL_RELATIVE_ALT_INT;
  return {message.command,
          above_home ? MissionItem::above_home : message.frame,
          {message.param1, message.param2, message.param3},
          {message.x / 1e7, message.y / 1e7},
          message.z};
}

/// Whether an item that was read back flies as the one that was sent. Autopilots round what they
/// store, and drop what they do not use.
inline bool flies_alike(const MissionItem& sent, const MissionItem& read) {
  const auto near = [](double one, double other, double tolerance) {
    return std::abs(one - other) <= tolerance;
  };
  const bool same_place = near(sent.position.lat, read.position.lat, 2e-7) &&
                          near(sent.position.lon, read.position.lon, 2e-7);
  if (sent.command != read.command) {
    return false;
  }
  if (sent.command >= MissionItem::inclusion_vertex) {
    return same_place && near(sent.parameters[0], read.parameters[0], 0.99);
  }
  if (sent.command <= MissionItem::takeoff) {
    return same_place && sent.frame == read.frame && near(sent.altitude_m, read.altitude_m, 0.02) &&
           near(sent.parameters[0], read.parameters[0], 0.99);
  }
  return sent.command != MissionItem::change_speed ||
         near(sent.parameters[1], read.parameters[1], 0.02);
}

}  // namespace swarmplan::detail
