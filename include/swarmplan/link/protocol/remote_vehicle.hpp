#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/link/protocol/firmware.hpp"
#include "swarmplan/link/protocol/patience.hpp"

namespace swarmplan::detail {

/// One autopilot: what it has said of itself, and the small requests to it. Its times are the
/// link's.
class RemoteVehicle {
 public:
  struct Fix {
    double boot_s = 0;
    field::LatLon position{};
    double height_m = 0;
  };

  RemoteVehicle(Station its, Firmware kind, FrameWriter& writer)
      : station(its), firmware(kind), writer_(&writer) {}

  Station station;
  Firmware firmware;
  double heard_s = 0;
  Mode mode = Mode::other;
  bool armed = false;
  std::optional<bool> on_ground;
  std::optional<double> battery;
  bool passes_own_checks = true;
  std::optional<std::size_t> item;  ///< That it is flying to.
  std::optional<Fix> fix;           ///< The latest.
  std::map<std::string, double> parameters;
  std::string warning;            ///< The last that it sent.
  bool mission_replaced = false;  ///< By another ground station. Whoever deals with it clears this.

  /// Whether a frame was overtaken on its way. An old heartbeat would pass for a change of mode.
  bool is_overtaken(const Frame& frame) {
    constexpr int window = 32;
    const int behind = (newest_.value_or(frame.seq) - frame.seq) & 0xff;
    const bool overtaken = behind > 0 && behind <= window;
    newest_ = overtaken ? newest_ : frame.seq;
    return overtaken;
  }

  void hear(const Frame& frame, double now_s) {
    heard_s = now_s;
    ++counts_[frame.msgid];
    hear_telemetry(frame);
    if (const auto value = decoded<mavlink_param_value_t>(frame)) {
      if (const std::string name = text_of(value->param_id);
          std::ranges::count(wanted_, name) > 0) {
        parameters[name] = firmware.value_of(*value);
      }
    } else if (const auto ack = decoded<mavlink_mission_ack_t>(frame)) {
      mission_replaced =
          mission_replaced ||
          (ack->type == MAV_MISSION_ACCEPTED && ack->mission_type != MAV_MISSION_TYPE_FENCE &&
           !decoded_for<mavlink_mission_ack_t>(our_station, frame));
    } else if (const auto answer = decoded_for<mavlink_command_ack_t>(our_station, frame);
               answer && pointing_ && answer->command == MAV_CMD_DO_SET_MISSION_CURRENT) {
      pointing_->by_message = pointing_->by_message || answer->result == MAV_RESULT_UNSUPPORTED;
      pointing_->done = pointing_->done || answer->result == MAV_RESULT_ACCEPTED;
    }
  }

  void speak(double now_s) {
    ask_for_streams(now_s);
    if (!knows_parameters()) {
      ask_for_parameters(now_s);
    }
  }

  void command(std::uint16_t id, std::array<float, 3> values = {}, int repeat = 0) {
    mavlink_command_long_t message{};
    message.command = id;
    message.confirmation = static_cast<std::uint8_t>(repeat);
    message.param1 = values[0];
    message.param2 = values[1];
    message.param3 = values[2];
    writer_->write(message, station);
  }

  /// Asked for only in answer to a heartbeat that shows the mode as it is now, and given up at the
  /// first that shows another. So a pilot's change is never undone.
  void change_mode(Mode to) { change_ = ModeChange{mode_number_, to}; }
  [[nodiscard]] bool changes_mode() const { return change_.has_value(); }

  /// Reads these anew.
  void want_parameters(std::vector<std::string> names) {
    wanted_ = std::move(names);
    parameters.clear();
    asking_ = Patience();
    asked_enough_ = false;
  }
  [[nodiscard]] bool knows_parameters() const {
    return asked_enough_ || parameters.size() >= wanted_.size();
  }

  /// Makes an item the current one. Call it until it says whether that has worked.
  std::optional<bool> point_at(std::size_t first, std::size_t first_waypoint, double now_s) {
    Pointing& request = pointing_ ? *pointing_ : pointing_.emplace(first, first_waypoint);
    const Patience::Next next =
        request.done ? Patience::Next::wait : request.patience.next(now_s, heard_s);
    if (next == Patience::Next::send && request.by_message) {
      mavlink_mission_set_current_t message{};
      message.seq = static_cast<std::uint16_t>(first);
      writer_->write(message, station);
      request.sent_message = true;
    } else if (next == Patience::Next::send) {
      command(MAV_CMD_DO_SET_MISSION_CURRENT, {static_cast<float>(first)},
              request.patience.sent() - 1);
    }
    if (!request.done && next != Patience::Next::give_up) {
      return std::nullopt;
    }
    const bool done = request.done;
    item = done ? first : item;
    pointing_.reset();
    return done;
  }
  void stop_pointing() { pointing_.reset(); }

  [[nodiscard]] FrameWriter& writer() const { return *writer_; }

 private:
  struct ModeChange {
    std::uint32_t from;
    Mode to;
    int sent = 0;
  };

  struct Pointing {
    Pointing(std::size_t item, std::size_t waypoint) : first(item), first_waypoint(waypoint) {}
    std::size_t first;
    std::size_t first_waypoint;
    Patience patience{2 * Patience::item_s};  ///< The drone flies on meanwhile.
    bool by_message = false;                  ///< As older firmware needs.
    bool sent_message = false;
    bool done = false;
  };

  void hear_telemetry(const Frame& frame) {
    if (const auto heartbeat = decoded<mavlink_heartbeat_t>(frame)) {
      mode_number_ = heartbeat->custom_mode;
      mode = firmware.mode_of(mode_number_);
      armed = (heartbeat->base_mode & MAV_MODE_FLAG_SAFETY_ARMED) != 0;
      press_for_mode();
    } else if (const auto place = decoded<mavlink_global_position_int_t>(frame);
               place && (place->lat != 0 || place->lon != 0)) {
      fix = {place->time_boot_ms / 1e3,
             {place->lat / 1e7, place->lon / 1e7},
             place->relative_alt / 1e3};
    } else if (const auto status = decoded<mavlink_sys_status_t>(frame)) {
      const int percent =
          status->battery_remaining;  // NOLINT(bugprone-signed-char-misuse): a number
      battery = percent >= 0 && percent <= 100 ? std::optional(percent / 100.0) : std::nullopt;
      passes_own_checks =
          (status->onboard_control_sensors_enabled & ~status->onboard_control_sensors_health &
           MAV_SYS_STATUS_PREARM_CHECK) == 0;
    } else if (const auto state = decoded<mavlink_extended_sys_state_t>(frame);
               state && state->landed_state != MAV_LANDED_STATE_UNDEFINED) {
      on_ground = state->landed_state == MAV_LANDED_STATE_ON_GROUND;
    } else if (const auto current = decoded<mavlink_mission_current_t>(frame)) {
      item = std::size_t{current->seq};
      if (pointing_ && pointing_->sent_message && item >= pointing_->first &&
          item <= pointing_->first_waypoint) {
        pointing_->done = true;
      }
    } else if (const auto text = decoded<mavlink_statustext_t>(frame);
               text && text->severity <= MAV_SEVERITY_WARNING) {
      warning = text_of(text->text);
    }
  }

  void press_for_mode() {
    constexpr int most_requests = 20;
    if (change_ &&
        (mode_number_ != change_->from || mode == change_->to || change_->sent == most_requests)) {
      change_.reset();
    }
    if (change_) {
      command(MAV_CMD_DO_SET_MODE, firmware.request_for(change_->to), change_->sent++);
    }
  }

  /// Whatever comes at under half its rate is asked for again, as after a reboot.
  void ask_for_streams(double now_s) {
    constexpr double period_s = 2;
    constexpr std::array<std::pair<std::uint32_t, float>, 5> rates_hz{
        {{MAVLINK_MSG_ID_GLOBAL_POSITION_INT, 4},
         {MAVLINK_MSG_ID_HEARTBEAT, 4},
         {MAVLINK_MSG_ID_MISSION_CURRENT, 2},
         {MAVLINK_MSG_ID_SYS_STATUS, 2},
         {MAVLINK_MSG_ID_EXTENDED_SYS_STATE, 1}}};
    if (now_s >= streams_due_s_) {
      for (const auto& [id, hertz] : rates_hz) {
        if (counts_[id] < period_s * hertz / 2) {
          command(MAV_CMD_SET_MESSAGE_INTERVAL, {static_cast<float>(id), 1e6F / hertz});
        }
      }
      counts_.clear();
      streams_due_s_ = now_s + period_s;
    }
  }

  void ask_for_parameters(double now_s) {
    const Patience::Next next = asking_.next(now_s, heard_s);
    asked_enough_ = next == Patience::Next::give_up;
    for (const std::string& name : wanted_) {
      if (next == Patience::Next::send && !parameters.contains(name)) {
        mavlink_param_request_read_t request{};
        request.param_index = -1;
        name.copy(request.param_id, sizeof request.param_id);
        writer_->write(request, station);
      }
    }
  }

  FrameWriter* writer_;
  std::uint32_t mode_number_ = 0;
  std::optional<std::uint8_t> newest_;
  std::map<std::uint32_t, int> counts_;
  double streams_due_s_ = 0;
  std::optional<ModeChange> change_;
  std::optional<Pointing> pointing_;
  std::vector<std::string> wanted_;
  Patience asking_;
  bool asked_enough_ = false;
};

}  // namespace swarmplan::detail
