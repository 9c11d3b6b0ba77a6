#pragma once

#include <array>

#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/io/survey_file.hpp"

namespace swarmplan {
namespace detail {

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
  drone.allow_only(
      {"name", "status", "position", "battery_percent", "flight", "waypoints_reached", "launch"});
  field::AircraftState state{.name = drone["name"].text(),
                             .status = status_from(drone["status"]),
                             .waypoints_reached = drone.whole("waypoints_reached").value_or(0)};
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

inline field::SurveyState parse_state(std::string_view text, io::Warnings& /*warnings*/) {
  const Json json = parse_json(text, limits::vertices);
  const JsonField root(json);
  require_format(root, "swarmplan.state");
  root.allow_only({"format", "version", "drones", "added", "wind", "no_fly", "notes"});
  field::SurveyState state{.drones = root["drones"].map(aircraft_state_from),
                           .no_fly = root.map("no_fly", region_from)};
  if (root.has("added")) {
    state.added = fleet_from(root["added"], {});
  }
  if (root.has("wind")) {
    state.wind = wind_from(root["wind"]);
  }
  return state;
}

}  // namespace detail

namespace io {

/// Reads a `swarmplan.state` file. An unknown key is an error: it may be a misspelt zone or wind.
inline field::SurveyState read_state(const std::filesystem::path& path) {
  return detail::read_text_file(path, limits::area_file_bytes, nullptr, detail::parse_state);
}

}  // namespace io
}  // namespace swarmplan
