#pragma once

#include <fmt/ranges.h>

#include "swarmplan/io/fleet/fleet_json.hpp"
#include "swarmplan/io/json/model_json.hpp"
#include "swarmplan/io/json/probability_json.hpp"
#include "swarmplan/io/json/terrain_json.hpp"

// A survey as `plan.json` holds it. What came with version 2 is written only where it says
// something that version 1 would not, so a plan of version 1 is stored again as it was.

namespace swarmplan::detail {

inline Json json_of(field::LatLon position) { return Json::array({position.lat, position.lon}); }
inline Json json_of(const field::Polygon& polygon);
inline Json json_of(const field::Circle& circle);
inline Json json_of(const field::Region& region);
inline Json json_of(const field::Line& line);
inline Json json_of(const field::Source& source);
inline Json json_of(const field::Source::Entry& entry);
inline Json json_of(const field::Aircraft& craft) { return aircraft_json(craft); }
inline Json json_of(const field::Lane& lane);
inline Json json_of(const field::Charge& charge);
inline Json json_of(const field::EarlierSearch& search);
inline Json json_of(const field::Sighting& sighting);
inline Json json_of(const field::Interval& interval) {
  return Json::array({interval.from_s, interval.to_s});
}
inline Json json_of(const field::TrackHeights& flown) {
  return {{"altitude_m", flown.altitude_m}, {"heights_m", flown.heights_m}};
}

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

/// Adds the key, unless a reader would assume that value without it.
inline void add_unless(Json& json, const char* key, const Json& value, const Json& assumed) {
  if (value != assumed) {
    json[key] = value;
  }
}

inline Json json_of(const field::Line& line) {
  return {{"points", json_of(line.points)}, {"width_m", line.width_m}};
}

inline Json json_of(const field::Region& region) {
  Json json{{"name", region.name},
            {"polygons", json_of(region.polygons)},
            {"circles", json_of(region.circles)}};
  add_unless(json, "lines", json_of(region.lines), Json::array());
  add_unless(json, "probability", or_null(region.probability), Json());
  add_unless(json, "priority", region.priority, 1);
  if (region.floor) {
    json["floor"] = {{"height_m", region.floor->height_m}, {"above_sea", region.floor->above_sea}};
  }
  return json;
}

inline constexpr std::array<std::string_view, 3> use_names{"area", "no-fly", "fence"};
inline constexpr std::array<std::string_view, 5> fate_names{"searched", "kept out of",
                                                            "kept inside", "cleared", "unused"};

inline Json json_of(const field::Source::Entry& entry) {
  return {{"region", json_of(entry.region)},
          {"fate", fate_names.at(static_cast<std::size_t>(entry.fate))},
          {"description", entry.description},
          {"aliases", entry.aliases}};
}

inline Json json_of(const field::Source& source) {
  return {{"file", source.file},
          {"use", use_names.at(static_cast<std::size_t>(source.use))},
          {"format", source.format},
          {"entries", json_of(source.entries)},
          {"far_off", source.far_off},
          {"neighbourhood", source.neighbourhood ? json_of(*source.neighbourhood) : Json()}};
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

inline Json json_of(const field::EarlierSearch& search) {
  return {{"name", search.name},
          {"tracks", json_of(search.tracks)},
          {"detection", search.detection},
          {"counts_returns", search.counts_returns},
          {"hidden", json_of(search.hidden)}};
}

inline Json json_of(const field::Sighting& sighting) {
  return {{"position", json_of(sighting.position)},
          {"radius_m", sighting.radius_m},
          {"chance", sighting.chance},
          {"tracks_before", sighting.tracks_before}};
}

inline constexpr std::array<std::string_view, 3> camera_names{"video", "photos", "off"};

template <class Enum>
Enum named_in(const JsonField& name, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, name.text());
  if (found == names.end()) {
    name.must_be(fmt::format("one of: {}", fmt::join(names, ", ")));
  }
  return static_cast<Enum>(found - names.begin());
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
  add_unless(json, "stay_inside", survey.stay_inside, false);
  add_unless(json, "clearance_m", or_null(survey.clearance_m), Json());
  add_unless(json, "ceiling_straight_down", survey.ceiling_straight_down, false);
  if (survey.terrain) {
    json["terrain"] = terrain_json(*survey.terrain);
  }
  add_unless(json, "elevation_m", or_null(survey.elevation_m), Json());
  add_unless(json, "sources", json_of(survey.sources), Json::array());
  add_unless(json, "rings_m", or_null(survey.rings_m), Json());
  add_unless(json, "detection", survey.detection, 1);
  add_unless(json, "searched", json_of(survey.searched), Json::array());
  add_unless(json, "sightings", json_of(survey.sightings), Json::array());
  if (survey.probability) {
    json["probability"] = probability_json(*survey.probability);
  }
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

inline field::Circle stored_circle_from(const JsonField& circle) {
  return circle_from(circle, "centre", "radius_m");
}

inline field::Line line_from(const JsonField& line) {
  line.allow_only({"points", "width_m"});
  if (line["points"].size() == 0) {
    line["points"].must_be("a list of at least one position");
  }
  return {line["points"].map(lat_lon_from), line.number("width_m").value_or(0)};
}

inline field::Region region_from(const JsonField& json) {
  json.allow_only({"name", "polygons", "circles", "lines", "floor", "probability", "priority"});
  field::Region region{json.text("name"), json.map("polygons", polygon_from),
                       json.map("circles", stored_circle_from), json.map("lines", line_from)};
  region.probability = json.number("probability");
  region.priority = json.number("priority").value_or(1);
  if (json.has("floor")) {
    json["floor"].allow_only({"height_m", "above_sea"});
    region.floor = {json["floor"]["height_m"].number(), json["floor"].flag("above_sea")};
  }
  return region;
}

inline field::Source source_from(const JsonField& json) {
  field::Source source{
      json.text("file"), named_in<field::Source::Use>(json["use"], use_names), json.text("format"),
      json.map("entries",
               [](const JsonField& entry) {
                 return field::Source::Entry{
                     region_from(entry["region"]),
                     named_in<field::Source::Fate>(entry["fate"], fate_names),
                     entry.text("description"),
                     entry.map("aliases", [](const JsonField& alias) { return alias.text(); })};
               }),
      json.whole("far_off").value_or(0)};
  if (json.has("neighbourhood")) {
    source.neighbourhood = {lat_lon_from(json["neighbourhood"]["centre"]),
                            json["neighbourhood"]["radius_m"].number()};
  }
  return source;
}

inline void read_belief(const JsonField& json, field::Survey& survey) {
  if (json.has("rings_m")) {
    const JsonField rings = json["rings_m"];
    survey.rings_m = {rings.at(0).number(), rings.at(1).number(), rings.at(2).number(),
                      rings.at(3).number()};
  }
  if (json.has("probability")) {
    survey.probability = probability_from(json["probability"]);
  }
  survey.detection = json.number("detection").value_or(1);
  survey.searched = json.map("searched", [](const JsonField& search) {
    return field::EarlierSearch{search.text("name"), search.map("tracks", line_from),
                                search["detection"].number(), search.flag("counts_returns"),
                                search.map("hidden", polygon_from)};
  });
  survey.sightings = json.map("sightings", [](const JsonField& sighting) {
    return field::Sighting{lat_lon_from(sighting["position"]), sighting["radius_m"].number(),
                           sighting["chance"].number(), sighting["tracks_before"].whole()};
  });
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
  survey.camera = json.has("camera") ? named_in<field::Camera>(json["camera"], camera_names)
                                     : field::Camera::off;
  survey.photo_spacing_m = json.number("photo_spacing_m");
  survey.most_waypoints = json.whole("most_waypoints");
  survey.stay_inside = json.flag("stay_inside");
  survey.clearance_m = json.number("clearance_m");
  survey.ceiling_straight_down = json.flag("ceiling_straight_down");
  if (json.has("terrain")) {
    survey.terrain = terrain_from(json["terrain"]);
  }
  survey.elevation_m = json.number("elevation_m");
  survey.sources = json.map("sources", source_from);
  read_belief(json, survey);
  validate_survey(survey);
  return survey;
}

}  // namespace swarmplan::detail
