#pragma once

#include <array>
#include <pugixml.hpp>
#include <sstream>

#include "swarmplan/io/missions/dji_limits.hpp"
#include "swarmplan/io/storage/zip.hpp"

namespace swarmplan::detail {

/// DJI's numbers for an aircraft and its usual camera.
struct DjiModel {
  std::string_view name;
  int drone;
  int variant;
  int payload;
};

inline constexpr std::array<DjiModel, 9> dji_models{{{"m3e", 77, 0, 66},
                                                     {"m3t", 77, 1, 67},
                                                     {"m3m", 77, 2, 68},
                                                     {"m30", 67, 0, 52},
                                                     {"m30t", 67, 1, 53},
                                                     {"m3d", 91, 0, 80},
                                                     {"m3td", 91, 1, 81},
                                                     {"m300", 60, 0, 43},
                                                     {"m350", 89, 0, 43}}};

inline DjiModel dji_model_named(std::string_view name) {
  std::string known;
  for (const DjiModel& model : dji_models) {
    if (model.name == lower_case(name)) {
      return model;
    }
    known += fmt::format("{}{}", known.empty() ? "" : ", ", model.name);
  }
  refuse("the DJI model is '{}'; it must be one of {}", excerpt(name), known);
}

/// A DJI Pilot 2 route: the editable template and the waylines that are flown, with the same
/// points.
class WpmlWriter {
 public:
  WpmlWriter(const field::Survey& survey, const field::Flight& flight, const DjiModel& model)
      : flight_(&flight),
        model_(model),
        speed_mps_(survey.fleet.at(flight.drone).speed_mps),
        curves_m_(curve_sizes_m(survey, flight)) {}

  [[nodiscard]] std::string kmz() const {
    return zipped({{"wpmz/template.kml", document(true)}, {"wpmz/waylines.wpml", document(false)}});
  }

 private:
  static constexpr const char* stop_mode = "toPointAndStopWithDiscontinuityCurvature";
  static constexpr const char* pass_mode = "toPointAndPassWithContinuityCurvature";

  /// An element under construction. `set` adds a child with a value and returns the parent.
  struct Element {
    pugi::xml_node node;

    Element child(std::string_view name) {
      return {node.append_child(fmt::format("wpml:{}", name).c_str())};
    }
    template <class Value>
    Element set(std::string_view name, const Value& value) {
      child(name).node.text() = fmt::format("{}", value).c_str();
      return *this;
    }
  };

  [[nodiscard]] std::string document(bool is_template) const {
    pugi::xml_document xml;
    pugi::xml_node declaration = xml.append_child(pugi::node_declaration);
    declaration.append_attribute("version") = "1.0";
    declaration.append_attribute("encoding") = "UTF-8";
    pugi::xml_node kml = xml.append_child("kml");
    kml.append_attribute("xmlns") = "http://www.opengis.net/kml/2.2";
    kml.append_attribute("xmlns:wpml") = "http://www.dji.com/wpmz/1.0.6";
    Element root{kml.append_child("Document")};
    add_config(root.child("missionConfig"));
    Element folder{root.node.append_child("Folder")};
    is_template ? add_template_head(folder) : add_waylines_head(folder);
    for (std::size_t index = 0; index < flight_->waypoints.size(); ++index) {
      add_waypoint({folder.node.append_child("Placemark")}, index, is_template);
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
        .set("takeOffSecurityHeight", std::min(flight_->altitude_m, 1500.0))
        .set("globalTransitionalSpeed", speed_mps_);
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

  void add_waypoint(Element mark, std::size_t index, bool is_template) const {
    const field::Waypoint& waypoint = flight_->waypoints[index];
    mark.node.append_child("Point").append_child("coordinates").text() =
        fmt::format("{:.8f},{:.8f}", waypoint.position.lon, waypoint.position.lat).c_str();
    mark.set("index", index);
    if (is_template) {
      mark.set("ellipsoidHeight", flight_->altitude_m)
          .set("height", flight_->altitude_m)
          .set("useGlobalHeight", 1)
          .set("useGlobalSpeed", 1)
          .set("useGlobalHeadingParam", 1)
          .set("useGlobalTurnParam", 0);
    } else {
      mark.set("executeHeight", flight_->altitude_m).set("waypointSpeed", speed_mps_);
      add_heading(mark.child("waypointHeadingParam"));
    }
    mark.child("waypointTurnParam")
        .set("waypointTurnMode", curves_m_[index] > 0 ? pass_mode : stop_mode)
        .set("waypointTurnDampingDist", std::floor(curves_m_[index] * 100) / 100);
    mark.set("useStraightLine", 1);
    if (waypoint.hold_s > 0) {
      Element group = mark.child("actionGroup");
      group.set("actionGroupId", 0)
          .set("actionGroupStartIndex", index)
          .set("actionGroupEndIndex", index)
          .set("actionGroupMode", "sequence");
      group.child("actionTrigger").set("actionTriggerType", "reachPoint");
      group.child("action")
          .set("actionId", 0)
          .set("actionActuatorFunc", "hover")
          .child("actionActuatorFuncParam")
          .set("hoverTime", waypoint.hold_s);
    }
    mark.set("isRisky", 0);
  }

  const field::Flight* flight_;
  DjiModel model_;
  double speed_mps_;
  std::vector<double> curves_m_;
};

}  // namespace swarmplan::detail
