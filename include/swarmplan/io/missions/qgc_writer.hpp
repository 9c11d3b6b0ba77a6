#pragma once

#include "swarmplan/field/timing/time_flight.hpp"
#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/io/missions/geofence.hpp"
#include "swarmplan/io/missions/mavlink_mission.hpp"

namespace swarmplan::detail {

/// To a millimetre.
inline double rounded_degrees(double degrees) { return std::round(degrees * 1e8) / 1e8; }

inline Json qgc_position(field::LatLon position) {
  return Json::array({rounded_degrees(position.lat), rounded_degrees(position.lon)});
}

inline Json qgc_item(const MissionItem& item, std::size_t number) {
  const bool placed = item.frame == MissionItem::above_home;
  Json json{
      {"type", "SimpleItem"},
      {"command", item.command},
      {"frame", item.frame},
      {"autoContinue", true},
      {"doJumpId", number},
      {"params",
       {item.parameters[0], item.parameters[1], item.parameters[2], placed ? Json() : Json(0),
        rounded_degrees(item.position.lat), rounded_degrees(item.position.lon), item.altitude_m}}};
  if (placed) {
    json.update(
        {{"Altitude", item.altitude_m}, {"AltitudeMode", 1}, {"AMSLAltAboveTerrain", nullptr}});
  }
  return json;
}

inline Json qgc_fence(const Geofence& fence) {
  Json json{{"version", 2}, {"polygons", Json::array()}, {"circles", Json::array()}};
  for (const auto& [ring, inclusion] : fence.polygons) {
    Json vertices = Json::array();
    std::ranges::transform(ring, std::back_inserter(vertices), qgc_position);
    json["polygons"].push_back({{"version", 1}, {"inclusion", inclusion}, {"polygon", vertices}});
  }
  for (const auto& [circle, inclusion] : fence.circles) {
    json["circles"].push_back(
        {{"version", 1},
         {"inclusion", inclusion},
         {"circle", {{"center", qgc_position(circle.centre)}, {"radius", circle.radius_m}}}});
  }
  return json;
}

/// A QGroundControl `.plan`.
inline std::string qgc_plan(const field::SurveyPlan& plan, const field::Flight& flight,
                            const Geofence& fence, io::Autopilot autopilot) {
  const field::Survey& survey = plan.survey;
  const field::Aircraft& craft = survey.fleet.at(flight.drone);
  Json items = Json::array();
  for (const MissionItem& item : mission_items(survey, flight, autopilot)) {
    items.push_back(qgc_item(item, items.size() + 1));
  }
  Json home = qgc_position(craft.launch);
  home.push_back(std::round(10 * datum_m(survey, flight)) / 10);
  // These two only feed the ground station's estimates, and Mission Planner needs them whole.
  const long speed_mps = std::max(1L, std::lround(craft.speed_mps));
  return json_text({{"fileType", "Plan"},
                    {"version", 1},
                    {"groundStation", "swarmplan"},
                    {"planId", plan.id},
                    {"mission",
                     {{"version", 2},
                      {"firmwareType", autopilot == io::Autopilot::px4 ? 12 : 3},
                      {"vehicleType", 2},
                      {"globalPlanAltitudeMode", 1},
                      {"cruiseSpeed", speed_mps},
                      {"hoverSpeed", speed_mps},
                      {"plannedHomePosition", home},
                      {"items", items}}},
                    {"geoFence", qgc_fence(fence)},
                    {"rallyPoints", {{"version", 2}, {"points", Json::array()}}}},
                   1);
}

}  // namespace swarmplan::detail
