#pragma once

#include <array>

#include "swarmplan/io/json/state_json.hpp"
#include "swarmplan/io/json/survey_plan_json.hpp"
#include "swarmplan/link/operation/stowage.hpp"

namespace swarmplan::detail {

inline constexpr std::array<std::string_view, 5> activity_names{"grounded", "ready", "on mission",
                                                                "holding", "piloted"};

inline Json report_json(const field::AircraftReport& report) {
  return Json::array(
      {report.time_s, json_of(report.position), report.height_m, or_null(report.battery),
       activity_names.at(static_cast<std::size_t>(report.activity)), report.waypoint});
}

inline field::AircraftReport report_from(std::size_t drone, const JsonField& json) {
  return {drone,
          json.at(0).number(),
          lat_lon_from(json.at(1)),
          json.at(2).number(),
          json.at(3).value().is_null() ? std::nullopt : std::optional(json.at(3).number()),
          named_in<field::Activity>(json.at(4), activity_names),
          json.at(5).whole()};
}

inline Json stowage_json(const Stowage& aboard) {
  Json json{{"items", Json::array()}, {"held", aboard.held}, {"overwritten", aboard.overwritten}};
  for (const MissionItem& item : aboard.items) {
    json["items"].push_back(
        {item.command, item.frame, item.parameters, json_of(item.position), item.altitude_m});
  }
  for (const auto& [key, slot] :
       {std::pair("live", aboard.live), std::pair("staged", aboard.staged)}) {
    if (slot) {
      json[key] = {{"order", slot->order}, {"first", slot->first}, {"waypoints", slot->waypoints}};
    }
  }
  return json;
}

inline Stowage stowage_from(const JsonField& json) {
  Stowage aboard{.held = json.flag("held"), .overwritten = json.flag("overwritten")};
  aboard.items = json["items"].map([](const JsonField& item) {
    const JsonField values = item.at(2);
    const auto number = [&](std::size_t index) {
      return static_cast<int>(item.at(index).whole() % 65'536);
    };
    return MissionItem{number(0),
                       number(1),
                       {values.at(0).number(), values.at(1).number(), values.at(2).number()},
                       lat_lon_from(item.at(3)),
                       item.at(4).number()};
  });
  for (const auto& [key, slot] :
       {std::pair("live", &aboard.live), std::pair("staged", &aboard.staged)}) {
    if (json.has(key)) {
      const JsonField stored = json[key];
      const Stowage::Slot read{
          stored["order"].whole(), stored["first"].whole(),
          stored["waypoints"].map([](const JsonField& waypoint) { return waypoint.whole(); })};
      if (read.waypoints.empty() || read.end() > aboard.items.size()) {
        stored.must_be("among the items");
      }
      *slot = read;
    }
  }
  return aboard;
}

/// Without the grids, which are large, and which the first plan has.
inline Json proposal_json(field::Proposal proposal) {
  proposal.plan.survey.terrain.reset();
  proposal.plan.survey.probability.reset();
  proposal.plan.outlook.reset();
  return {{"begins_s", proposal.begins_s},
          {"changed", proposal.changed},
          {"revision", proposal.revision},
          {"plan", json_of(proposal.plan)}};
}

inline field::Proposal proposal_from(const JsonField& json) {
  require_between("begins_s", json["begins_s"].number(), 0, 1e9);
  return {json["begins_s"].number(),
          json["changed"].map([](const JsonField& drone) { return drone.whole(); }),
          survey_plan_from(json["plan"]), json["revision"].whole()};
}

}  // namespace swarmplan::detail
