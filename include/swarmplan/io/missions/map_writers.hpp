#pragma once

#include <pugixml.hpp>

#include <sstream>

#include "swarmplan/field/timing/time_flight.hpp"
#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/io/text/labels.hpp"

// A flight as a line for mapping programs.

namespace swarmplan::detail {

inline std::string flight_geojson(const field::SurveyPlan& plan, const field::Flight& flight) {
  const field::Survey& survey = plan.survey;
  Json coordinates = Json::array();
  const double level_m = datum_m(survey, flight) + flight.altitude_m;
  for (const field::Waypoint& waypoint : flight.waypoints) {
    coordinates.push_back({waypoint.position.lon, waypoint.position.lat});
    if (survey.terrain) {
      coordinates.back().push_back(std::round(10 * (level_m + waypoint.rise_m)) / 10);
    }
  }
  const Json feature{
      {"type", "Feature"},
      {"geometry", {{"type", "LineString"}, {"coordinates", coordinates}}},
      {"properties",
       {{"title", title_of(survey, flight)},
        {"drone", survey.fleet.at(flight.drone).name},
        {"plan_id", plan.id},
        {"flight", flight.sortie + 1},
        {survey.terrain ? "height_above_ground_m" : "height_above_launch_m", flight.altitude_m},
        {"begins_s", flight.begins_s},
        {"duration_s", flight.duration_s},
        {"stroke", fmt::format("#{}", colour_of(flight.drone))}}}};
  return json_text({{"type", "FeatureCollection"}, {"features", Json::array({feature})}});
}

/// In the terrain's heights. Without terrain the line lies on the ground: KML has no height above
/// the launch point.
inline std::string flight_kml(const field::SurveyPlan& plan, const field::Flight& flight) {
  const bool hilly = plan.survey.terrain.has_value();
  const double level_m = datum_m(plan.survey, flight) + flight.altitude_m;
  std::string coordinates;
  for (const field::Waypoint& waypoint : flight.waypoints) {
    coordinates += fmt::format("{:.8f},{:.8f}{} ", waypoint.position.lon, waypoint.position.lat,
                               hilly ? fmt::format(",{:.1f}", level_m + waypoint.rise_m) : "");
  }
  std::string title = title_of(plan.survey, flight);
  std::ranges::replace_if(
      title, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  const std::string_view rgb = colour_of(flight.drone);

  pugi::xml_document xml;
  pugi::xml_node kml = xml.append_child("kml");
  kml.append_attribute("xmlns") = "http://www.opengis.net/kml/2.2";
  pugi::xml_node mark = kml.append_child("Document").append_child("Placemark");
  mark.append_child("name").text() = title.c_str();
  mark.append_child("description").text() =
      fmt::format("Plan {}: {} m above the {}, for {}", plan.id, flight.altitude_m,
                  hilly ? "ground, or more" : "launch point", clock_text(flight.duration_s))
          .c_str();
  pugi::xml_node style = mark.append_child("Style").append_child("LineStyle");
  style.append_child("color").text() =
      fmt::format("ff{}{}{}", rgb.substr(4), rgb.substr(2, 2), rgb.substr(0, 2)).c_str();
  style.append_child("width").text() = 2;
  pugi::xml_node line = mark.append_child("LineString");
  line.append_child(hilly ? "altitudeMode" : "tessellate").text() = hilly ? "absolute" : "1";
  line.append_child("coordinates").text() = coordinates.c_str();
  std::ostringstream text;
  xml.save(text, "  ");
  return text.str();
}

}  // namespace swarmplan::detail
