#pragma once

#include <array>

#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/io/json/survey_json.hpp"

namespace swarmplan::detail {

inline DroneStatus status_from(const JsonField& status) {
  constexpr std::array<std::pair<std::string_view, DroneStatus>, 5> names{
      {{"ready", DroneStatus::ready},
       {"flying", DroneStatus::flying},
       {"returning", DroneStatus::returning},
       {"lost", DroneStatus::out},
       {"out", DroneStatus::out}}};
  for (const auto& [name, value] : names) {
    if (lower_case(trimmed(status.text())) == name) {
      return value;
    }
  }
  status.must_be("ready, flying, returning, lost or out");
}

inline field::AircraftState aircraft_state_from(const JsonField& drone) {
  drone.allow_only({"name", "status", "position", "battery_percent", "flight", "waypoints_reached",
                    "launch", "mission_item", "height_m", "drain"});
  field::AircraftState state{.name = drone["name"].text(),
                             .status = status_from(drone["status"]),
                             .waypoints_reached = drone.whole("waypoints_reached").value_or(0),
                             .mission_item = drone.whole("mission_item"),
                             .height_m = drone.number("height_m"),
                             .drain = drone.number("drain").value_or(1)};
  if (drone.has("mission_item") && drone.has("waypoints_reached")) {
    refuse("{} has both mission_item and waypoints_reached; give one of them", drone.path());
  }
  if (state.status != DroneStatus::out) {
    require_between(drone["battery_percent"].path(), drone["battery_percent"].number(), 0, 100);
    state.battery = drone["battery_percent"].number() / 100;
  }
  if (state.airborne()) {
    state.position = lat_lon_from(drone["position"]);
  }
  if (drone.whole("flight") == 0) {
    drone["flight"].must_be("1 or more");
  }
  state.sortie = drone.whole("flight").value_or(1) - 1;
  if (drone.has("launch")) {
    state.launch = lat_lon_from(drone["launch"]);
  }
  return state;
}

inline field::Sighting sighting_from(const JsonField& json) {
  json.allow_only({"position", "radius_m", "chance_percent"});
  field::Sighting sighting{lat_lon_from(json["position"])};
  sighting.radius_m = json.number("radius_m").value_or(sighting.radius_m);
  if (json.has("chance_percent")) {
    require_between(json["chance_percent"].path(), json["chance_percent"].number(), 1, 100);
    sighting.chance = json["chance_percent"].number() / 100;
  }
  return sighting;
}

inline field::SurveyState parse_state(std::string_view text, GridReader grid = nullptr) {
  Json json = parse_json(text, limits::vertices);
  resolve_typed_positions(json, grid);
  const JsonField root(json);
  require_format(root, "swarmplan.state", 2);
  root.allow_only({"format", "version", "drones", "added", "wind", "no_fly", "sightings", "notes"});
  field::SurveyState state{.drones = root["drones"].map(aircraft_state_from),
                           .no_fly = root.map("no_fly", region_from),
                           .sightings = root.map("sightings", sighting_from)};
  if (root.has("added")) {
    state.added = fleet_from(root["added"], {});
  }
  if (root.has("wind")) {
    state.wind = wind_from(root["wind"]);
  }
  return state;
}

}  // namespace swarmplan::detail
