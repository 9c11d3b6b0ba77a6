#pragma once

#include "swarmplan/io/json/survey_json.hpp"

// A planned survey as `plan.json`: a `swarmplan.plan` whose nodes are waypoints, with all that a
// replan needs.

namespace swarmplan::detail {

/// Appends the flight's waypoints to `waypoints`, and returns its tour through them.
inline Json tour_json(const field::Flight& flight, Json& waypoints) {
  Json nodes = Json::array();
  for (const field::Waypoint& waypoint : flight.waypoints) {
    nodes.push_back(waypoints.size());
    waypoints.push_back({{"position", json_of(waypoint.position)},
                         {"time_s", waypoint.time_s},
                         {"searching", waypoint.searching},
                         {"hold_s", waypoint.hold_s}});
    add_unless(waypoints.back(), "rise_m", waypoint.rise_m, 0);
    add_unless(waypoints.back(), "speed_mps", waypoint.speed_mps, 0);
  }
  Json json{{"nodes", nodes},
            {"time_s", flight.duration_s},
            {"drone", flight.drone},
            {"sortie", flight.sortie},
            {"altitude_m", flight.altitude_m},
            {"begins_s", flight.begins_s},
            {"battery_left", flight.battery_left},
            {"airborne", flight.airborne},
            {"stranded", flight.stranded}};
  add_unless(json, "swaps_battery", flight.swaps_battery, false);
  add_unless(json, "spot_rise_m", flight.spot_rise_m, 0);
  add_unless(json, "return_height_m", or_null(flight.return_height_m), Json());
  add_unless(json, "out_of_sight_s", json_of(flight.out_of_sight), Json::array());
  add_unless(json, "lanes", json_of(flight.lanes), Json::array());
  return json;
}

inline Json json_of(const field::SurveyPlan& plan) {
  Json tours = Json::array();
  Json waypoints = Json::array();
  for (std::size_t drone = 0; drone < plan.survey.fleet.size(); ++drone) {
    const std::size_t before = tours.size();
    for (const field::Flight& flight : plan.flights) {
      if (flight.drone == drone) {
        tours.push_back(tour_json(flight, waypoints));
      }
    }
    if (tours.size() == before) {
      tours.push_back({{"nodes", Json::array()}, {"time_s", 0}, {"drone", drone}});
    }
  }
  Json json{{"format", "swarmplan.plan"},
            {"version", plan.id.empty() ? 1 : newest_plan_version},
            {"tours", tours},
            {"waypoints", waypoints},
            {"survey", json_of(plan.survey)},
            {"lanes_left", json_of(plan.lanes_left)},
            {"flown", json_of(plan.flown)},
            {"area_m2", plan.area_m2},
            {"coverage", plan.coverage},
            {"unreachable_m2", plan.unreachable_m2},
            {"unseen", json_of(plan.unseen)},
            {"more_flights", plan.more_flights},
            {"makespan_s", plan.makespan_s()},
            {"warnings", plan.warnings}};
  add_unless(json, "id", plan.id, "");
  add_unless(json, "charges", json_of(plan.charges), Json::array());
  add_unless(json, "open_lanes", json_of(plan.open_lanes), Json::array());
  add_unless(json, "flown_swaths_m", plan.flown_swaths_m, Json::array());
  add_unless(json, "flown_heights", json_of(plan.flown_heights), Json::array());
  add_unless(json, "wider_spots_save_s", plan.wider_spots_save_s, 0);
  if (plan.outlook) {
    json["outlook"] = outlook_json(*plan.outlook);
  }
  return json;
}

inline field::Lane lane_from(const JsonField& lane) {
  require_between(lane["swath_m"].path(), lane["swath_m"].number(), 1e-3, 1e5);
  return {lane["id"].whole(), lat_lon_from(lane["from"]), lat_lon_from(lane["to"]),
          lane["swath_m"].number(), lane["along_m"].number()};
}

inline field::Charge charge_from(const JsonField& charge) {
  return {charge["battery"].number(), charge["drain"].number(), charge["swaps"].whole()};
}

inline field::Flight flight_from(const JsonField& tour, const JsonField& waypoints,
                                 std::size_t drones) {
  if (tour["drone"].whole() >= drones) {
    tour["drone"].must_be(fmt::format("below {}, the number of drones", drones));
  }
  return {.drone = tour["drone"].whole(),
          .sortie = tour.whole("sortie").value_or(0),
          .waypoints = tour["nodes"].map([&](const JsonField& node) {
            const JsonField waypoint = waypoints.at(node.whole());
            return field::Waypoint{lat_lon_from(waypoint["position"]),
                                   waypoint["time_s"].number(),
                                   waypoint.flag("searching"),
                                   waypoint["hold_s"].number(),
                                   waypoint.number("rise_m").value_or(0),
                                   waypoint.number("speed_mps").value_or(0)};
          }),
          .altitude_m = tour.number("altitude_m").value_or(0),
          .begins_s = tour.number("begins_s").value_or(0),
          .duration_s = tour["time_s"].number(),
          .battery_left = tour.number("battery_left").value_or(1),
          .airborne = tour.flag("airborne"),
          .stranded = tour.flag("stranded"),
          .swaps_battery = tour.flag("swaps_battery"),
          .lanes = tour.map("lanes", lane_from),
          .spot_rise_m = tour.number("spot_rise_m").value_or(0),
          .return_height_m = tour.number("return_height_m"),
          .out_of_sight = tour.map("out_of_sight_s", [](const JsonField& pair) {
            return field::Interval{pair.at(0).number(), pair.at(1).number()};
          })};
}

inline field::SurveyPlan survey_plan_from(const JsonField& root) {
  require_format(root, "swarmplan.plan", newest_plan_version);
  field::SurveyPlan plan{
      .survey = survey_from(root["survey"]),
      .lanes_left = root["lanes_left"].map(track_from),
      .flown = root["flown"].map(track_from),
      .area_m2 = root["area_m2"].number(),
      .coverage = root["coverage"].number(),
      .unreachable_m2 = root["unreachable_m2"].number(),
      .unseen = root["unseen"].map(polygon_from),
      .more_flights = root["more_flights"].whole(),
      .warnings = root["warnings"].map([](const JsonField& warning) { return warning.text(); }),
      .id = root.text("id"),
      .charges = root.map("charges", charge_from),
      .open_lanes = root.map("open_lanes", lane_from),
      .flown_swaths_m =
          root.map("flown_swaths_m", [](const JsonField& swath) { return swath.number(); }),
      .wider_spots_save_s = root.number("wider_spots_save_s").value_or(0),
      .flown_heights = root.map("flown_heights", [](const JsonField& flown) {
        return field::TrackHeights{
            flown["altitude_m"].number(),
            flown["heights_m"].map([](const JsonField& height) { return height.number(); })};
      })};
  if (root.has("outlook")) {
    plan.outlook = outlook_from(root["outlook"], plan.survey.areas.size());
  }
  plan.flights = root["tours"].map([&](const JsonField& tour) {
    return flight_from(tour, root["waypoints"], plan.survey.fleet.size());
  });
  std::erase_if(plan.flights, [](const field::Flight& flight) { return flight.waypoints.empty(); });
  return plan;
}

inline field::SurveyPlan parse_survey_plan(std::string_view text, io::Warnings& /*warnings*/) {
  const Json json = parse_json(text);
  return survey_plan_from(JsonField(json));
}

}  // namespace swarmplan::detail
