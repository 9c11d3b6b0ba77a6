#pragma once

#include "swarmplan/field/terrain/barometer.hpp"
#include "swarmplan/field/verdict/advice.hpp"

// What a crew should know of a plan over terrain.

namespace swarmplan::detail {

inline void advise_on_the_grid(field::SurveyPlan& plan, const Site& site) {
  const Relief& relief = site.hills()->relief;
  const double resolution_m =
      std::max(relief.known.terrain.resolution_m, relief.known.terrain.cell_m);
  if (relief.filled_m2 > 0) {
    plan.warnings.push_back(fmt::format(
        "the terrain has small voids, {:.2f} ha in all; they are filled, and raised to be safe",
        relief.filled_m2 / 1e4));
  }
  if (const double unknown_m2 = (site.ground->unknown & site.ground->target).area();
      unknown_m2 > 0) {
    plan.warnings.push_back(
        fmt::format("the terrain has no heights for {:.2f} ha of the area, and flights keep out; "
                    "if that is the sea or a lake, give its height with --missing-height",
                    unknown_m2 / 1e4));
  }
  if (resolution_m > 1.5 * relief.clearance_m) {
    plan.warnings.push_back(
        fmt::format("the terrain's grid of {:.0f} m is too coarse for a clearance of {:g} m: a "
                    "crag may hide in it; use a finer one, or a greater --clearance",
                    resolution_m, relief.clearance_m));
  }
  constexpr double doubtful_m = 5;
  warn_of_flights(
      plan,
      fmt::format("the launch spot is on a slope that puts its height, and so all heights, in "
                  "doubt by over {} m; choose flatter ground for",
                  doubtful_m),
      [&](const field::Flight& flight) {
        const Vec2& spot = site.drones[flight.drone].home.point();
        const auto rise_m = [&](const Vec2& way) {
          return relief.filled.at(spot + way) - relief.filled.at(spot - way);
        };
        return std::hypot(rise_m({resolution_m / 2, 0}), rise_m({0, resolution_m / 2})) / 2 >
               doubtful_m;
      });
}

inline void advise_on_terrain(field::SurveyPlan& plan, const Site& site) {
  constexpr double thin_air_m = 2000;
  const field::Survey& survey = plan.survey;
  advise_on_the_grid(plan, site);
  warn_of_flights(
      plan,
      fmt::format("above {} m the air is thin, and batteries last less than the model says; "
                  "shorten the flight time of",
                  thin_air_m),
      [&](const field::Flight& flight) {
        return datum_m(survey, flight) + flight.altitude_m +
                   std::ranges::max(flight.waypoints, {}, &field::Waypoint::rise_m).rise_m >
               thin_air_m;
      });
  warn_of_flights(
      plan,
      "in cold air a drone that flies by its barometer is up to a tenth lower than it believes, "
      "which on so high a climb is more than the clearance; give the autopilot the air's "
      "temperature (ArduPilot: BARO_GND_TEMP), or raise --clearance, for",
      [&](const field::Flight& flight) { return cold_air_could_take_clearance(survey, flight); });
  warn_of_flights(
      plan,
      "the ground will hide these from their pilots, and may cut the link; the report says when",
      [](const field::Flight& flight) { return !flight.out_of_sight.empty(); });
  warn_of_flights(plan,
                  "set the return height from the pilot's page: an autopilot's own return needs "
                  "more than the ceiling above the spot, to clear the ground, for",
                  [&](const field::Flight& flight) {
                    return flight.return_height_m > survey.ceiling_of(flight.drone);
                  });
  warn_of_flights(plan,
                  "the ceiling leaves too little room on these slopes for the whole swath, so "
                  "lanes lie closer for",
                  [&](const field::Flight& flight) {
                    return site.drones[flight.drone].swath_m < survey.swath_of(flight.drone);
                  });
  warn_of_flights(plan, "the clearance is more than the altitude, and so sets the height of",
                  [&](const field::Flight& flight) {
                    return flight.altitude_m < site.hills()->relief.clearance_m;
                  });
}

}  // namespace swarmplan::detail
