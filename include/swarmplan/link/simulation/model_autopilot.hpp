#pragma once

#include <array>
#include <map>
#include <string>

#include "swarmplan/link/simulation/model_aircraft.hpp"

namespace swarmplan::detail {

/// As much of ArduCopter's side of MAVLink as an operation needs, set up to suit a plan.
class ModelAutopilot {
 public:
  static constexpr double tick_s = 0.25;

  ModelAutopilot(const field::SurveyPlan& plan, std::size_t drone)
      : own_{static_cast<std::uint8_t>(drone + 1), MAV_COMP_ID_AUTOPILOT1},
        writer_(own_),
        aircraft_(plan.survey, drone,
                  drone < plan.charges.size() ? plan.charges[drone].battery : 1),
        parameters_{
            {"BARO_GND_TEMP", 15}, {"WPNAV_SPEED", 100 * plan.survey.fleet[drone].speed_mps},
            {"FS_OPTIONS", 3},     {"BATT_FS_LOW_ACT", 2},
            {"FENCE_ENABLE", 1},   {"FENCE_TYPE", 4}} {
    if (const std::optional<field::Terrain>& terrain = plan.survey.terrain) {  // For any flight.
      double highest_m = -infinity;
      for (const float height_m : terrain->heights_m) {
        highest_m = std::fmax(highest_m, height_m);
      }
      parameters_["RTL_ALT"] =
          100 * (highest_m - spot_m_of(plan.survey, drone) + 2 * plan.survey.ceiling_of(drone));
    }
  }

  void tick() {
    aircraft_.advance(tick_s);
    ++ticks_;
    mavlink_heartbeat_t heartbeat{};
    heartbeat.type = MAV_TYPE_QUADROTOR;
    heartbeat.autopilot = MAV_AUTOPILOT_ARDUPILOTMEGA;
    heartbeat.base_mode = aircraft_.armed ? MAV_MODE_FLAG_SAFETY_ARMED : 0;
    heartbeat.custom_mode = aircraft_.mode == Mode::other ? 0 : firmware_.number_of(aircraft_.mode);
    writer_.write(heartbeat);
    mavlink_sys_status_t status{};
    status.battery_remaining = static_cast<std::int8_t>(100 * aircraft_.battery);
    writer_.write(status);
    writer_.write(mavlink_extended_sys_state_t{
        0, static_cast<std::uint8_t>(aircraft_.on_ground() ? MAV_LANDED_STATE_ON_GROUND
                                                           : MAV_LANDED_STATE_IN_AIR)});
    mavlink_mission_current_t current{};
    current.seq = static_cast<std::uint16_t>(aircraft_.item);
    writer_.write(current);
    mavlink_global_position_int_t fix{};
    fix.time_boot_ms = static_cast<std::uint32_t>(1000 * tick_s * ticks_);
    fix.lat = static_cast<std::int32_t>(std::lround(aircraft_.position().lat * 1e7));
    fix.lon = static_cast<std::int32_t>(std::lround(aircraft_.position().lon * 1e7));
    fix.relative_alt = static_cast<std::int32_t>(1000 * aircraft_.height_m());
    writer_.write(fix);
  }

  void hear(const Frame& frame) {
    const Station sender{frame.sysid, frame.compid};
    if (const auto command = decoded_for<mavlink_command_long_t>(own_, frame)) {
      obey(*command, sender);
    } else if (const auto request = decoded_for<mavlink_param_request_read_t>(own_, frame)) {
      mavlink_param_value_t value{};
      std::ranges::copy(request->param_id, std::begin(value.param_id));
      value.param_value = static_cast<float>(parameters_[text_of(request->param_id)]);
      writer_.write(value);
    } else {
      take_upload(frame, sender);
      give_download(frame, sender);
    }
  }

  /// The frames since the last call.
  std::vector<std::string> take_frames() { return writer_.take(); }

 private:
  std::vector<MissionItem>& list(std::uint8_t type) {
    return type == MAV_MISSION_TYPE_MISSION ? aircraft_.items : fence_;
  }

  void obey(const mavlink_command_long_t& command, Station sender) {
    if (command.command == MAV_CMD_DO_SET_MODE) {
      aircraft_.mode = firmware_.mode_of(static_cast<std::uint32_t>(command.param2));
    } else if (command.command == MAV_CMD_COMPONENT_ARM_DISARM) {
      aircraft_.armed = true;
    } else if (command.command == MAV_CMD_MISSION_START) {
      aircraft_.mode = Mode::mission;
    } else if (command.command == MAV_CMD_DO_SET_MISSION_CURRENT) {
      aircraft_.go_to_item(static_cast<std::size_t>(command.param1));
    }
    mavlink_command_ack_t ack{};
    ack.command = command.command;
    writer_.write(ack, sender);
  }

  void take_upload(const Frame& frame, Station sender) {
    mavlink_mission_request_int_t next{};
    if (const auto count = decoded_for<mavlink_mission_count_t>(own_, frame)) {
      next.mission_type = count->mission_type;
      list(next.mission_type).resize(count->count);
      aircraft_.swaps_battery = true;
    } else if (const auto item = decoded_for<mavlink_mission_item_int_t>(own_, frame);
               item && item->seq < list(item->mission_type).size()) {
      next.mission_type = item->mission_type;
      next.seq = static_cast<std::uint16_t>(item->seq + 1);
      list(next.mission_type)[item->seq] = unpacked(*item);
    } else {
      return;
    }
    mavlink_mission_ack_t ack{};
    ack.mission_type = next.mission_type;
    next.seq < list(next.mission_type).size() ? writer_.write(next, sender)
                                              : writer_.write(ack, sender);
  }

  void give_download(const Frame& frame, Station sender) {
    if (const auto all = decoded_for<mavlink_mission_request_list_t>(own_, frame)) {
      mavlink_mission_count_t count{};
      count.mission_type = all->mission_type;
      count.count = static_cast<std::uint16_t>(list(all->mission_type).size());
      writer_.write(count, sender);
    } else if (const auto one = decoded_for<mavlink_mission_request_int_t>(own_, frame);
               one && one->seq < list(one->mission_type).size()) {
      mavlink_mission_item_int_t item = firmware_.packed(list(one->mission_type)[one->seq]);
      item.mission_type = one->mission_type;
      item.seq = one->seq;
      writer_.write(item, sender);
    }
  }

  Station own_;
  FrameWriter writer_;
  Firmware firmware_;
  ModelAircraft aircraft_;
  std::map<std::string, double> parameters_;
  std::vector<MissionItem> fence_;
  double ticks_ = 0;
};

}  // namespace swarmplan::detail
