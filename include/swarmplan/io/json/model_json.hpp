#pragma once

#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/model/problem.hpp"

// The parts that problem, plan and state files have in common.

namespace swarmplan::detail {

inline constexpr std::size_t newest_plan_version = 2;

inline Wind wind_from(const JsonField& wind) {
  if (wind.has("east_mps") || wind.has("north_mps")) {
    wind.allow_only({"east_mps", "north_mps"});
    return {wind["east_mps"].number(), wind["north_mps"].number()};
  }
  wind.allow_only({"speed_mps", "from_degrees"});
  require_non_negative(wind["speed_mps"].path(), wind["speed_mps"].number());
  return Wind::from_direction(wind["speed_mps"].number(), wind["from_degrees"].number());
}

inline FlightModel model_from(const JsonField& model) {
  model.allow_only({"wind", "acceleration_mps2", "climb_mps", "descent_mps", "reserve"});
  return {.wind = model.has("wind") ? wind_from(model["wind"]) : Wind{},
          .acceleration_mps2 = model.number("acceleration_mps2"),
          .climb_mps = model.number("climb_mps"),
          .descent_mps = model.number("descent_mps"),
          .reserve = model.number("reserve").value_or(0)};
}

inline std::optional<LowBatteryRule> low_battery_from(const JsonField& parent) {
  if (!parent.has("low_battery")) {
    return std::nullopt;
  }
  const JsonField rule = parent["low_battery"];
  return LowBatteryRule{rule["battery"].number(), rule["radius_m"].number()};
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

inline Json json_of(const FlightModel& model) {
  return {{"wind", {{"east_mps", model.wind.east_mps}, {"north_mps", model.wind.north_mps}}},
          {"acceleration_mps2", or_null(model.acceleration_mps2)},
          {"climb_mps", or_null(model.climb_mps)},
          {"descent_mps", or_null(model.descent_mps)},
          {"reserve", model.reserve}};
}

inline Json json_of(const std::optional<LowBatteryRule>& rule) {
  return rule ? Json{{"battery", rule->battery}, {"radius_m", rule->radius_m}} : Json();
}

}  // namespace swarmplan::detail
