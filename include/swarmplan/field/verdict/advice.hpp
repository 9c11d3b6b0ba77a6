#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <vector>

#include "swarmplan/field/shares/demand.hpp"
#include "swarmplan/field/shares/sorties.hpp"

// What a crew should know of a plan that keeps every rule.

namespace swarmplan::detail {

/// Adds a warning that names the drones with a flight for which `applies` holds, if there is any.
template <class Predicate>
void warn_of_flights(field::SurveyPlan& plan, std::string_view what, Predicate applies) {
  std::vector<std::string> names;
  for (const field::Flight& flight : plan.flights) {
    const std::string& name = plan.survey.fleet[flight.drone].name;
    if ((names.empty() || names.back() != name) && applies(flight)) {
      names.push_back(name);
    }
  }
  if (!names.empty()) {
    plan.warnings.push_back(fmt::format("{}: {}", what, fmt::join(names, ", ")));
  }
}

/// Whether the straight way home from some point of the flight breaks a zone or the fence.
inline bool failsafe_return_is_unsafe(const Ground& ground, const field::Flight& flight) {
  const Polyline path = to_metres(ground.projection.frame, track_of(flight));
  for (std::size_t point = 1; point + 1 < path.size(); ++point) {
    const Shape fan =
        ground.zones.line(std::array{path[point - 1], path[point], path.back()}).hull();
    if (ground.zones.intersects(fan) || !ground.permits(std::array{path[point], path.back()})) {
      return true;
    }
  }
  return false;
}

/// Ground that was left out of an area may have been left out for a reason.
inline void advise_on_holes(field::SurveyPlan& plan, const Ground& ground) {
  constexpr double grazing_m = 1;
  std::vector<Shape> holes;
  std::vector<Shape> hulls;
  for (const Rings& rings : ground.area.polygons()) {
    hulls.push_back(ground.area.polygon(rings.front()).hull());
    for (const Polyline& hole : std::span(rings).subspan(1)) {
      holes.push_back(ground.area.polygon(hole));
    }
  }
  const double depth_m = plan.survey.stay_inside ? grazing_m : plan.survey.swath_m / 2;
  const Shape forgone =
      (ground.area.union_of(holes) - ground.area).offset(-grazing_m) |
      (ground.area.union_of(hulls) - ground.area.simplified(depth_m / 10).widened(depth_m));
  double metres = 0;
  for (const field::Flight& flight : plan.flights) {
    metres +=
        forgone.empty() ? 0 : ground.projection.line_of(track_of(flight)).length_within(forgone);
  }
  if (metres > grazing_m) {
    plan.warnings.push_back(fmt::format(
        "the flights pass over holes or bays of the area, for {:.0f} m in all{}", metres,
        plan.survey.stay_inside ? ", where there is no way inside it"
                                : "; --stay-inside keeps them in"));
  }
}

inline void advise_on_reserves(field::SurveyPlan& plan) {
  constexpr double least_sound = 0.1;
  double least = 1;
  for (std::size_t drone = 0; drone < plan.survey.fleet.size(); ++drone) {
    least = std::min(least, plan.survey.reserve_of(drone));
  }
  if (least < least_sound) {
    plan.warnings.push_back(fmt::format(
        "a reserve of {:g}% leaves little for wind, cold or an old battery{}", 100 * least,
        least > 0 && least < 0.01
            ? fmt::format("; it is in percent, so was {:g} meant?", 1e4 * least)
            : ""));
  }
}

inline void advise_on_airspace(field::SurveyPlan& plan, const Site& site) {
  const field::Survey& survey = plan.survey;
  warn_of_flights(plan, "flying above 120 m, the usual legal ceiling",
                  [](const field::Flight& flight) {
                    return flight.altitude_m > field::Survey::usual_ceiling_m;
                  });
  const std::string why_shared =
      survey.height_step_m < field::Separation::height_m
          ? fmt::format("height steps of {} m are under the {} m that keep drones apart",
                        survey.height_step_m, field::Separation::height_m)
          : fmt::format("there are too few heights between the altitude and the ceiling of {} m",
                        survey.ceiling_m.value_or(field::Survey::usual_ceiling_m));
  warn_of_flights(plan, why_shared + ", so only the timetable keeps these apart",
                  [&](const field::Flight& flight) {
                    return std::ranges::any_of(plan.flights, [&](const field::Flight& other) {
                      return !survey.terrain && other.drone != flight.drone &&
                             std::abs(other.altitude_m - flight.altitude_m) <
                                 field::Separation::height_m;
                    });
                  });
  warn_of_flights(
      plan,
      "the missions go round, but an autopilot's own straight return home (lost link, low "
      "battery or the return button) would cross a no-fly zone or the fence for",
      [&](const field::Flight& flight) { return failsafe_return_is_unsafe(*site.ground, flight); });
  if (plan.unreachable_m2 > 0.001 * plan.area_m2) {
    plan.warnings.push_back(
        fmt::format("{:.2f} ha are unreachable: zones, fences{} and their margin cut them off",
                    plan.unreachable_m2 / 1e4, survey.terrain ? ", the terrain" : ""));
  }
  if (plan.area_m2 < Ground::least_area_m2) {
    plan.warnings.emplace_back(
        "the whole area now lies in no-fly zones, so nothing is left to search");
  }
}

/// Says why a drone that could fly does not.
inline void advise_on_idle_drones(field::SurveyPlan& plan, const Site& site, bool lanes_are_left) {
  std::vector<std::string> names;
  for (const std::size_t drone : site.searchers()) {
    if (std::ranges::count(plan.flights, drone, &field::Flight::drone) == 0) {
      names.push_back(site.name_of(drone));
    }
  }
  if (!names.empty() && !plan.flights.empty()) {
    plan.warnings.push_back(
        fmt::format("left on the ground, as {}: {}",
                    lanes_are_left ? "the lanes left are beyond their batteries or their cameras"
                                   : "the way out, and taking turns over the launch spots, would "
                                     "cost more time than they could save",
                    fmt::join(names, ", ")));
  }
}

/// Says what the lanes left out would take.
inline void advise_on_lanes_left(field::SurveyPlan& plan, const Site& site, const Lanes& left) {
  const Demand demand(site, drones_that_can_go_on(site), left);
  plan.more_flights = demand.flights;
  std::string message =
      fmt::format("the fleet leaves {:.2f} ha unseen", plan.area_m2 * (1 - plan.coverage) / 1e4);
  if (demand.flights > 0) {
    message += fmt::format("; it would take {} more flight{}", demand.flights,
                           demand.flights == 1 ? "" : "s");
  }
  if (demand.out_of_reach_m > shortest_lane_m / 2 && !site.searchers().empty()) {
    message +=
        fmt::format("; {:.2f} km of lanes are out of any flight's reach from these launch points",
                    demand.out_of_reach_m / 1000);
  }
  plan.warnings.push_back(message);
}

}  // namespace swarmplan::detail
