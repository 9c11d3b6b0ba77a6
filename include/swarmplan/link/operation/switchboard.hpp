#pragma once

#include <list>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "swarmplan/link/operation.hpp"
#include "swarmplan/link/operation/steward.hpp"

namespace swarmplan::detail {

/// Takes each channel's frames to the steward of the drone that sent them, and theirs back.
class Switchboard {
 public:
  Switchboard(const field::SurveyPlan& plan, std::vector<link::Connection> connections,
              Journal& journal)
      : stewards(plan.survey.fleet.size()),
        connections_(std::move(connections)),
        journal_(&journal) {
    if (connections_.size() != stewards.size()) {
      refuse("there are {} connections for {} drones", connections_.size(), stewards.size());
    }
    for (std::size_t drone = 0; drone < stewards.size(); ++drone) {
      link::Connection& connection = connections_[drone];
      const std::string& name = plan.survey.fleet[drone].name;
      if (!connection.channel) {
        if (std::ranges::count(plan.flights, drone, &field::Flight::drone) > 0) {
          refuse("'{}' has a flight, and no link", name);
        }
        continue;
      }
      if (!connection.system &&
          std::ranges::count(connections_, connection.channel, &link::Connection::channel) > 1) {
        connection.system = static_cast<std::uint8_t>(drone + 1);
      }
      for (std::size_t other = 0; other < drone; ++other) {
        if (connections_[other].channel == connection.channel &&
            connections_[other].system == connection.system) {
          refuse("'{}' and '{}' have one link and one system ID", plan.survey.fleet[other].name,
                 name);
        }
      }
      if (std::ranges::count(lines_, connection.channel, &Line::channel) == 0) {
        lines_.push_back({connection.channel});
      }
    }
  }

  std::vector<std::unique_ptr<Steward>> stewards;  ///< By drone; null until it is heard.
  std::set<std::string> strangers;                 ///< Autopilots that we have no use for.

  [[nodiscard]] const link::Channel* channel_of(std::size_t drone) const {
    return connections_[drone].channel.get();
  }

  void listen() {
    for (Line& line : lines_) {
      for (const Frame& frame : line.reader.read(line.channel->receive())) {
        deliver(line, frame);
      }
    }
  }

  void speak() {
    const double link_s = journal_->clock.link_s();
    const bool beats = link_s >= heartbeat_s_;
    heartbeat_s_ = beats ? link_s + 1 : heartbeat_s_;
    for (Line& line : lines_) {
      if (beats) {
        mavlink_heartbeat_t heartbeat{};
        heartbeat.type = MAV_TYPE_GCS;
        heartbeat.autopilot = MAV_AUTOPILOT_INVALID;
        heartbeat.system_status = MAV_STATE_ACTIVE;
        heartbeat.mavlink_version = 3;
        line.writer.write(heartbeat);
      }
      for (const std::string& bytes : line.writer.take()) {
        line.channel->send(bytes);
      }
    }
  }

 private:
  struct Line {
    std::shared_ptr<link::Channel> channel;
    FrameReader reader{};
    FrameWriter writer{our_station};
  };

  void deliver(Line& line, const Frame& frame) {
    const Station sender{frame.sysid, frame.compid};
    const auto heartbeat = decoded<mavlink_heartbeat_t>(frame);
    const bool autopilot = heartbeat && heartbeat->type != MAV_TYPE_GCS &&
                           heartbeat->autopilot != MAV_AUTOPILOT_INVALID;
    for (std::size_t drone = 0; drone < stewards.size(); ++drone) {
      link::Connection& connection = connections_[drone];
      if (connection.channel != line.channel ||
          connection.system.value_or(sender.system) != sender.system) {
        continue;
      }
      if (const auto firmware =
              autopilot && !stewards[drone] ? firmware_of(*heartbeat) : std::nullopt) {
        connection.system = sender.system;
        stewards[drone] = std::make_unique<Steward>(drone, *journal_,
                                                    RemoteVehicle(sender, *firmware, line.writer));
      }
      if (stewards[drone] && stewards[drone]->vehicle.station == sender) {
        stewards[drone]->hear(frame);
        return;
      }
    }
    if (autopilot) {
      strangers.insert(
          fmt::format("system {} is heard, but is no drone of the plan, or no multirotor of "
                      "ArduPilot or PX4; nothing keeps clear of it",
                      sender.system));
    }
  }

  /// Other kinds of vehicle number their modes otherwise.
  static std::optional<Firmware> firmware_of(const mavlink_heartbeat_t& heartbeat) {
    constexpr std::array multirotors{MAV_TYPE_QUADROTOR,   MAV_TYPE_COAXIAL,   MAV_TYPE_HELICOPTER,
                                     MAV_TYPE_HEXAROTOR,   MAV_TYPE_OCTOROTOR, MAV_TYPE_TRICOPTER,
                                     MAV_TYPE_DODECAROTOR, MAV_TYPE_DECAROTOR};
    const bool px4 = heartbeat.autopilot == MAV_AUTOPILOT_PX4;
    if (std::ranges::count(multirotors, int{heartbeat.type}) == 0 ||
        (!px4 && heartbeat.autopilot != MAV_AUTOPILOT_ARDUPILOTMEGA)) {
      return std::nullopt;
    }
    return Firmware{px4 ? io::Autopilot::px4 : io::Autopilot::ardupilot};
  }

  std::vector<link::Connection> connections_;
  Journal* journal_;
  std::list<Line> lines_;  ///< The stewards point into it.
  double heartbeat_s_ = 0;
};

}  // namespace swarmplan::detail
