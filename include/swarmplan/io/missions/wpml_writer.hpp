#pragma once

#include <pugixml.hpp>

#include <sstream>

#include "swarmplan/io/missions/dji_limits.hpp"
#include "swarmplan/io/missions/wpml_actions.hpp"
#include "swarmplan/io/storage/zip.hpp"

namespace swarmplan::detail {

/// A DJI Pilot 2 route: the editable template and the waylines that are flown, with the same
/// points.
class WpmlWriter {
 public:
  WpmlWriter(const field::SurveyPlan& plan, const field::Flight& flight, const DjiModel& model)
      : plan_(&plan),
        flight_(&flight),
        model_(model),
        speed_mps_(plan.survey.fleet.at(flight.drone).speed_mps),
        curves_m_(curve_sizes_m(plan.survey, flight)) {}

  [[nodiscard]] std::string kmz() const {
    return zipped({{"wpmz/template.kml", document(true)}, {"wpmz/waylines.wpml", document(false)}});
  }

 private:
  using Element = WpmlElement;
  static constexpr const char* stop_mode = "toPointAndStopWithDiscontinuityCurvature";

  /// An aircraft without `useStraightLine` would fly the first as wide arcs.
  [[nodiscard]] const char* pass_mode() const {
    return model_.knows_straight_lines ? "toPointAndPassWithContinuityCurvature" : "coordinateTurn";
  }

  [[nodiscard]] std::string document(bool is_template) const {
    pugi::xml_document xml;
    pugi::xml_node declaration = xml.append_child(pugi::node_declaration);
    declaration.append_attribute("version") = "1.0";
    declaration.append_attribute("encoding") = "UTF-8";
    pugi::xml_node kml = xml.append_child("kml");
    kml.append_attribute("xmlns") = "http://www.opengis.net/kml/2.2";
    kml.append_attribute("xmlns:wpml") = "http://www.dji.com/wpmz/1.0.6";
    Element root{kml.append_child("Document")};
    if (is_template) {
      root.set("author", "swarmplan " + plan_->id);
    }
    add_config(root.child("missionConfig"));
    WpmlActions actions(plan_->survey, *flight_);
    Element folder{root.node.append_child("Folder")};
    is_template ? add_template_head(folder) : add_waylines_head(folder);
    for (std::size_t index = 0; index < flight_->waypoints.size(); ++index) {
      add_waypoint({folder.node.append_child("Placemark")}, index, is_template, actions);
    }
    std::ostringstream text;
    xml.save(text, "  ");
    return text.str();
  }

  /// The route ends above the launch point, so it lands there rather than going home.
  void add_config(Element config) const {
    config.set("flyToWaylineMode", "safely")
        .set("finishAction", "autoLand")
        .set("exitOnRCLost", "goContinue")
        .set("executeRCLostAction", "goBack")
        .set("takeOffSecurityHeight", std::clamp(stated_height_m(*flight_, 0), 2.0, 1500.0))
        .set("globalTransitionalSpeed", speed_mps_)
        .set("globalRTHHeight",
             std::clamp(flight_->return_height_m.value_or(flight_->altitude_m), 2.0, 1500.0));
    config.child("droneInfo")
        .set("droneEnumValue", model_.drone)
        .set("droneSubEnumValue", model_.variant);
    config.child("payloadInfo")
        .set("payloadEnumValue", model_.payload)
        .set("payloadSubEnumValue", 0)
        .set("payloadPositionIndex", 0);
  }

  void add_template_head(Element folder) const {
    folder.set("templateType", "waypoint").set("templateId", 0);
    folder.child("waylineCoordinateSysParam")
        .set("coordinateMode", "WGS84")
        .set("heightMode", "relativeToStartPoint")
        .set("positioningType", "GPS");
    folder.set("autoFlightSpeed", speed_mps_)
        .set("globalHeight", flight_->altitude_m)
        .set("caliFlightEnable", 0)
        .set("gimbalPitchMode", "manual");
    add_heading(folder.child("globalWaypointHeadingParam"));
    folder.set("globalWaypointTurnMode", stop_mode).set("globalUseStraightLine", 1);
  }

  void add_waylines_head(Element folder) const {
    double length_m = 0;
    for (const double leg_m : leg_lengths_m(*flight_)) {
      length_m += leg_m;
    }
    folder.set("templateId", 0)
        .set("executeHeightMode", "relativeToStartPoint")
        .set("waylineId", 0)
        .set("distance", std::round(length_m))
        .set("duration",
             std::round(flight_->waypoints.back().time_s - flight_->waypoints.front().time_s))
        .set("autoFlightSpeed", speed_mps_);
  }

  static void add_heading(Element heading) {
    heading.set("waypointHeadingMode", "followWayline")
        .set("waypointHeadingAngle", 0)
        .set("waypointPoiPoint", "0.000000,0.000000,0.000000")
        .set("waypointHeadingPoiIndex", 0);
  }

  void add_waypoint(Element mark, std::size_t index, bool is_template, WpmlActions& actions) const {
    const field::Waypoint& waypoint = flight_->waypoints[index];
    mark.node.append_child("Point").append_child("coordinates").text() =
        fmt::format("{:.8f},{:.8f}", waypoint.position.lon, waypoint.position.lat).c_str();
    mark.set("index", index);
    const double height_m = stated_height_m(*flight_, index);
    const double speed_mps = speed_from_mps(plan_->survey, *flight_, index);
    if (is_template) {
      mark.set("ellipsoidHeight", height_m)
          .set("height", height_m)
          .set("useGlobalHeight", height_m == flight_->altitude_m ? 1 : 0)
          .set("useGlobalSpeed", speed_mps == speed_mps_ ? 1 : 0)
          .set("useGlobalHeadingParam", 1)
          .set("useGlobalTurnParam", 0);
      if (speed_mps != speed_mps_) {
        mark.set("waypointSpeed", speed_mps);
      }
    } else {
      mark.set("executeHeight", height_m).set("waypointSpeed", speed_mps);
      add_heading(mark.child("waypointHeadingParam"));
    }
    mark.child("waypointTurnParam")
        .set("waypointTurnMode", curves_m_[index] > 0 ? pass_mode() : stop_mode)
        .set("waypointTurnDampingDist", std::floor(curves_m_[index] * 100) / 100);
    mark.set("useStraightLine", 1);
    actions.add_to(mark, index);
    mark.set("isRisky", 0);
  }

  const field::SurveyPlan* plan_;
  const field::Flight* flight_;
  DjiModel model_;
  double speed_mps_;
  std::vector<double> curves_m_;
};

}  // namespace swarmplan::detail
