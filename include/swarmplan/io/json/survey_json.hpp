#pragma once

#include "swarmplan/io/fleet/fleet_json.hpp"
#include "swarmplan/io/json/model_json.hpp"

// A survey as `plan.json` holds it. What came with version 2 is written only where it says
// something that version 1 would not, so a plan of version 1 is stored again as it was.

namespace swarmplan::detail {

inline Json json_of(field::LatLon position) { return Json::array({position.lat, position.lon}); }
inline Json json_of(const field::Polygon& polygon);
inline Json json_of(const field::Circle& circle);
inline Json json_of(const field::Region& region);
inline Json json_of(const field::Aircraft& craft) { return aircraft_json(craft); }
inline Json json_of(const field::Lane& lane);
inline Json json_of(const field::Charge& charge);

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

inline Json json_of(const field::Lane& lane) {
  return {{"id", lane.id},
          {"from", json_of(lane.from)},
          {"to", json_of(lane.to)},
          {"swath_m", lane.swath_m},
          {"along_m", lane.along_m}};
}

inline Json json_of(const field::Charge& charge) {
  return {{"battery", charge.battery}, {"drain", charge.drain}, {"swaps", charge.swaps}};
}

/// Adds the key, unless a reader would assume that value without it.
inline void add_unless(Json& json, const char* key, const Json& value, const Json& assumed) {
  if (value != assumed) {
    json[key] = value;
  }
}

inline constexpr std::array<std::string_view, 3> camera_names{"video", "photos", "off"};

inline field::Camera camera_from(const JsonField& camera) {
  const auto* const found = std::ranges::find(camera_names, camera.text());
  if (found == camera_names.end()) {
    camera.must_be("video, photos or off");
  }
  return static_cast<field::Camera>(found - camera_names.begin());
}

inline Json json_of(const field::Survey& survey) {
  Json json{{"areas", json_of(survey.areas)},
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
  const field::Survey usual;
  add_unless(json, "ceiling_m", or_null(survey.ceiling_m), Json());
  add_unless(json, "spot_spacing_m", survey.spot_spacing_m, usual.spot_spacing_m);
  add_unless(json, "overlap", survey.overlap, usual.overlap);
  add_unless(json, "camera", camera_names.at(static_cast<std::size_t>(survey.camera)), "off");
  add_unless(json, "photo_spacing_m", or_null(survey.photo_spacing_m), Json());
  add_unless(json, "most_waypoints", or_null(survey.most_waypoints), Json());
  return json;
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
  survey.ceiling_m = json.number("ceiling_m");
  survey.spot_spacing_m = json.number("spot_spacing_m").value_or(survey.spot_spacing_m);
  survey.overlap = json.number("overlap").value_or(survey.overlap);
  survey.camera = json.has("camera") ? camera_from(json["camera"]) : field::Camera::off;
  survey.photo_spacing_m = json.number("photo_spacing_m");
  survey.most_waypoints = json.whole("most_waypoints");
  validate_survey(survey);
  return survey;
}

}  // namespace swarmplan::detail
