#pragma once

#include <array>
#include <optional>

#include "swarmplan/field/start/validate_survey.hpp"
#include "swarmplan/io/fleet_defaults.hpp"
#include "swarmplan/io/json/position_json.hpp"
#include "swarmplan/io/text/quantities.hpp"

namespace swarmplan::detail {

/// A figure that a drone may have of its own, as files spell it.
struct OwnFigure {
  std::optional<double> field::Aircraft::* member;
  const char* key;                    ///< In JSON.
  std::array<const char*, 2> titles;  ///< In a spreadsheet, the longer first.
  UnitTable per_unit;
  const char* unit;       ///< Of the key, and of a cell that has none.
  double per_member = 1;  ///< So many of that unit make one of the member's.
};

inline std::optional<double> percent_per(std::string_view unit) {
  return factor_of(unit, {{" % percent pct ", 1}});
}
inline std::optional<double> degrees_per(std::string_view unit) {
  return factor_of(unit, {{" \u00B0 deg degrees ", 1}});
}
inline std::optional<double> mps2_per(std::string_view unit) {
  return factor_of(unit, {{" m/s2 m/s\u00B2 m/s^2 mps2 ", 1}});
}

inline constexpr std::array<OwnFigure, 7> own_figures{
    {{&field::Aircraft::climb_mps, "climb_mps", {"climb rate", "climb"}, mps_per, "m/s"},
     {&field::Aircraft::descent_mps, "descent_mps", {"descent rate", "descent"}, mps_per, "m/s"},
     {&field::Aircraft::acceleration_mps2,
      "acceleration_mps2",
      {"acceleration", "accel"},
      mps2_per,
      "m/s2"},
     {&field::Aircraft::reserve,
      "reserve_percent",
      {"battery reserve", "reserve"},
      percent_per,
      "%",
      100},
     {&field::Aircraft::altitude_m, "altitude_m", {"altitude", "height"}, metres_per, "m"},
     {&field::Aircraft::swath_m, "swath_m", {"swath width", "swath"}, metres_per, "m"},
     {&field::Aircraft::field_of_view_degrees,
      "fov_degrees",
      {"field of view", "fov"},
      degrees_per,
      "deg"}}};

/// `craft` has the drone's name, if any, and its own figures.
inline field::Aircraft aircraft_with(field::Aircraft craft, std::size_t index,
                                     const io::FleetDefaults& given) {
  if (!given.launch || !given.flight_time_s) {
    refuse("the drone has no {}", given.launch ? "flight time" : "launch point");
  }
  if (craft.name.empty()) {
    craft.name = fmt::format("drone-{}", index + 1);
  }
  craft.launch = *given.launch;
  craft.flight_time_s = *given.flight_time_s;
  craft.speed_mps = given.speed_mps;
  validate_aircraft(craft);
  return craft;
}

inline std::vector<field::Aircraft> fleet_from(const JsonField& drones,
                                               const io::FleetDefaults& defaults) {
  std::size_t index = 0;
  return drones.map([&](const JsonField& drone) {
    drone.allow_only({"name", "flight_time_s", "flight_time", "speed_mps", "launch", "notes",
                      "type", "climb_mps", "descent_mps", "acceleration_mps2", "reserve_percent",
                      "altitude_m", "swath_m", "fov_degrees"});
    io::FleetDefaults given = defaults;
    if (drone.has("launch")) {
      given.launch = lat_lon_from(drone["launch"]);
    }
    if (drone.has("flight_time")) {
      const std::string text = drone["flight_time"].text();
      given.flight_time_s =
          at_place(drone["flight_time"].path(), [&] { return duration_in(text); });
    }
    if (drone.has("flight_time_s")) {
      given.flight_time_s = drone.number("flight_time_s");
    }
    given.speed_mps = drone.number("speed_mps").value_or(given.speed_mps);
    field::Aircraft craft{.name = drone.has("name") ? drone["name"].text() : "",
                          .type = drone.has("type") ? drone["type"].text() : ""};
    for (const OwnFigure& figure : own_figures) {
      if (const std::optional<double> value = drone.number(figure.key)) {
        craft.*figure.member = *value / figure.per_member;
      }
    }
    return at_place(drone.path(), [&] { return aircraft_with(craft, index++, given); });
  });
}

inline Json aircraft_json(const field::Aircraft& craft) {
  Json json{{"name", craft.name},
            {"launch", Json::array({craft.launch.lat, craft.launch.lon})},
            {"flight_time_s", craft.flight_time_s},
            {"speed_mps", craft.speed_mps}};
  for (const OwnFigure& figure : own_figures) {
    if (const std::optional<double>& value = craft.*figure.member) {
      json[figure.key] = *value * figure.per_member;
    }
  }
  if (!craft.type.empty()) {
    json["type"] = craft.type;
  }
  return json;
}

}  // namespace swarmplan::detail
