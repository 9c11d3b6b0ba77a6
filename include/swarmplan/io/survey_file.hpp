#pragma once

#include "swarmplan/io/fleet_file.hpp"
#include "swarmplan/io/json/model_json.hpp"

// A planned survey as `plan.json`: a `swarmplan.plan` whose nodes are waypoints, with all that a
// replan needs.

namespace swarmplan {
namespace detail {

inline Json json_of(field::LatLon position) { return Json::array({position.lat, position.lon}); }
inline Json json_of(const field::Polygon& polygon);
inline Json json_of(const field::Circle& circle);
inline Json json_of(const field::Region& region);
inline Json json_of(const field::Aircraft& craft);

template <class T>
Json json_of(const std::vector<T>& items) {
  Json list = Json::array();
  for (const T& item : items) {
    list.push_back(json_of(item));
  }
  return list;
}

inline Json json_of(const field::Polygon& polygon) {
  return {{"outer", json_of(polygon.outer)}, {"holes", json_of(polygon.holes)}};
}

inline Json json_of(const field::Circle& circle) {
  return {{"centre", json_of(circle.centre)}, {"radius_m", circle.radius_m}};
}

inline Json json_of(const field::Region& region) {
  return {{"name", region.name},
          {"polygons", json_of(region.polygons)},
          {"circles", json_of(region.circles)}};
}

inline Json json_of(const field::Aircraft& craft) {
  return {{"name", craft.name},
          {"launch", json_of(craft.launch)},
          {"flight_time_s", craft.flight_time_s},
          {"speed_mps", craft.speed_mps}};
}

inline Json json_of(const field::Survey& survey) {
  return {{"areas", json_of(survey.areas)},
          {"fleet", json_of(survey.fleet)},
          {"swath_m", survey.swath_m},
          {"no_fly", json_of(survey.no_fly)},
          {"fences", json_of(survey.fences)},
          {"margin_m", survey.margin_m},
          {"altitude_m", survey.altitude_m},
          {"height_step_m", survey.height_step_m},
          {"model", json_of(survey.model)},
          {"low_battery", json_of(survey.low_battery)},
          {"sorties", or_null(survey.sorties)},
          {"swap_s", survey.swap_s},
          {"coverage_goal", survey.coverage_goal},
          {"last_seen", survey.last_seen ? json_of(*survey.last_seen) : Json()}};
}

/// Appends the flight's waypoints to `waypoints`, and returns its tour through them.
inline Json tour_json(const field::Flight& flight, Json& waypoints) {
  Json nodes = Json::array();
  for (const field::Waypoint& waypoint : flight.waypoints) {
    nodes.push_back(waypoints.size());
    waypoints.push_back({{"position", json_of(waypoint.position)},
                         {"time_s", waypoint.time_s},
                         {"searching", waypoint.searching},
                         {"hold_s", waypoint.hold_s}});
  }
  return {{"nodes", nodes},
          {"time_s", flight.duration_s},
          {"drone", flight.drone},
          {"sortie", flight.sortie},
          {"altitude_m", flight.altitude_m},
          {"begins_s", flight.begins_s},
          {"battery_left", flight.battery_left},
          {"airborne", flight.airborne},
          {"stranded", flight.stranded}};
}

inline field::Track track_from(const JsonField& track) {
  if (track.size() < 2) {
    track.must_be("a list of at least two positions");
  }
  return track.map(lat_lon_from);
}

inline field::Polygon polygon_from(const JsonField& polygon) {
  return {polygon["outer"].map(lat_lon_from),
          polygon.map("holes", [](const JsonField& hole) { return hole.map(lat_lon_from); })};
}

inline field::Region region_from(const JsonField& region) {
  region.allow_only({"name", "polygons", "circles"});
  return {region.text("name"), region.map("polygons", polygon_from),
          region.map("circles", [](const JsonField& circle) {
            return circle_from(circle, "centre", "radius_m");
          })};
}

inline field::Survey survey_from(const JsonField& json) {
  field::Survey survey{.areas = json["areas"].map(region_from),
                       .fleet = fleet_from(json["fleet"], {}),
                       .swath_m = json["swath_m"].number(),
                       .no_fly = json["no_fly"].map(region_from),
                       .fences = json["fences"].map(region_from),
                       .margin_m = json["margin_m"].number(),
                       .altitude_m = json["altitude_m"].number(),
                       .height_step_m = json["height_step_m"].number(),
                       .model = model_from(json["model"]),
                       .low_battery = low_battery_from(json),
                       .sorties = json.whole("sorties"),
                       .swap_s = json["swap_s"].number(),
                       .coverage_goal = json["coverage_goal"].number(),
                       .last_seen = json.has("last_seen")
                                        ? std::optional(lat_lon_from(json["last_seen"]))
                                        : std::nullopt};
  validate_survey(survey);
  return survey;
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
            return field::Waypoint{lat_lon_from(waypoint["position"]), waypoint["time_s"].number(),
                                   waypoint.flag("searching"), waypoint["hold_s"].number()};
          }),
          .altitude_m = tour.number("altitude_m").value_or(0),
          .begins_s = tour.number("begins_s").value_or(0),
          .duration_s = tour["time_s"].number(),
          .battery_left = tour.number("battery_left").value_or(1),
          .airborne = tour.flag("airborne"),
          .stranded = tour.flag("stranded")};
}

inline field::SurveyPlan parse_survey_plan(std::string_view text, io::Warnings& /*warnings*/) {
  const Json json = parse_json(text);
  const JsonField root(json);
  require_format(root, "swarmplan.plan");
  field::SurveyPlan plan{
      .survey = survey_from(root["survey"]),
      .lanes_left = root["lanes_left"].map(track_from),
      .flown = root["flown"].map(track_from),
      .area_m2 = root["area_m2"].number(),
      .coverage = root["coverage"].number(),
      .unreachable_m2 = root["unreachable_m2"].number(),
      .unseen = root["unseen"].map(polygon_from),
      .more_flights = root["more_flights"].whole(),
      .warnings = root["warnings"].map([](const JsonField& warning) { return warning.text(); })};
  plan.flights = root["tours"].map([&](const JsonField& tour) {
    return flight_from(tour, root["waypoints"], plan.survey.fleet.size());
  });
  std::erase_if(plan.flights, [](const field::Flight& flight) { return flight.waypoints.empty(); });
  return plan;
}

}  // namespace detail

namespace io {

/// Each drone has a tour per flight, or one empty tour if it stays on the ground.
inline nlohmann::json survey_plan_json(const field::SurveyPlan& plan) {
  using detail::Json;
  using detail::json_of;
  Json tours = Json::array();
  Json waypoints = Json::array();
  for (std::size_t drone = 0; drone < plan.survey.fleet.size(); ++drone) {
    const std::size_t before = tours.size();
    for (const field::Flight& flight : plan.flights) {
      if (flight.drone == drone) {
        tours.push_back(detail::tour_json(flight, waypoints));
      }
    }
    if (tours.size() == before) {
      tours.push_back({{"nodes", Json::array()}, {"time_s", 0}, {"drone", drone}});
    }
  }
  return {{"format", "swarmplan.plan"},
          {"version", 1},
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
}

inline field::SurveyPlan read_survey_plan(const std::filesystem::path& path) {
  return detail::read_text_file(path, limits::problem_file_bytes, nullptr,
                                detail::parse_survey_plan);
}

}  // namespace io
}  // namespace swarmplan
