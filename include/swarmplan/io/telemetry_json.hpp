#pragma once

#include <nlohmann/json.hpp>

#include "swarmplan/io/text.hpp"
#include "swarmplan/mission/commander.hpp"
#include "swarmplan/model/linkage.hpp"

// The messages of a command-and-control link.

namespace swarmplan::io {

/// Checks the shape; `Commander::report` judges the values.
SWARMPLAN_INLINE Telemetry parse_telemetry(std::string_view text);

SWARMPLAN_INLINE nlohmann::json telemetry_json(const Telemetry& telemetry);

/// All that a display needs: the nodes, those searched, and each drone's state and path.
SWARMPLAN_INLINE nlohmann::json status_json(const Commander& commander);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include <array>

#include "swarmplan/io/json/json_field.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE Telemetry parse_telemetry(std::string_view text) {
  const nlohmann::json json = detail::parse_json(text);
  const detail::JsonField root(json);
  const detail::JsonField position = root["position"];
  return {
      .drone = root["drone"].whole(),
      .time_s = root["time_s"].number(),
      .position = {position.at(0).number(), position.at(1).number()},
      .battery = root["battery"].number(),
      .airborne = root["airborne"].flag(),
      .reached = root.map("reached", [](const detail::JsonField& node) { return node.whole(); })};
}

SWARMPLAN_INLINE nlohmann::json telemetry_json(const Telemetry& telemetry) {
  return {{"drone", telemetry.drone},
          {"time_s", telemetry.time_s},
          {"position", {telemetry.position.x(), telemetry.position.y()}},
          {"battery", telemetry.battery},
          {"airborne", telemetry.airborne},
          {"reached", telemetry.reached}};
}

SWARMPLAN_INLINE nlohmann::json status_json(const Commander& commander) {
  using nlohmann::json;
  constexpr std::array statuses{"ready", "flying", "returning", "out"};
  json nodes = json::array();
  for (NodeId node = 0; node < commander.problem().graph.size(); ++node) {
    const Eigen::Vector2d& point = commander.problem().graph.position(node);
    nodes.push_back({point.x(), point.y()});
  }
  json drones = json::array();
  for (const DroneState<>& drone : commander.state().drones) {
    drones.push_back({{"status", statuses.at(static_cast<std::size_t>(drone.status))},
                      {"position", {drone.position.x(), drone.position.y()}},
                      {"battery", drone.battery},
                      {"drain", drone.drain},
                      {"stranded", commander.stranded(drones.size())},
                      {"path", commander.path(drones.size())}});
  }
  return {{"nodes", nodes},
          {"searched", commander.state().searched},
          {"drones", drones},
          {"replans", commander.replans()}};
}

}  // namespace swarmplan::io
#endif
