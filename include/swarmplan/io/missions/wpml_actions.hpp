#pragma once

#include <pugixml.hpp>

#include "swarmplan/io/missions/aircraft_types.hpp"

namespace swarmplan::detail {

/// An element under construction. `set` adds a child with a value and returns the parent.
struct WpmlElement {
  pugi::xml_node node;

  WpmlElement child(std::string_view name) {
    return {node.append_child(fmt::format("wpml:{}", name).c_str())};
  }
  template <class Value>
  WpmlElement set(std::string_view name, const Value& value) {
    child(name).node.text() = fmt::format("{}", value).c_str();
    return *this;
  }
};

/// What a DJI aircraft does at its waypoints: it holds, and works the camera.
class WpmlActions {
 public:
  WpmlActions(const field::Survey& survey, const field::Flight& flight)
      : survey_(&survey), flight_(&flight) {}

  void add_to(WpmlElement mark, std::size_t index) {
    const std::size_t last = flight_->waypoints.size() - 1;
    const bool video = survey_->camera == field::Camera::video;
    if (index == 0 && survey_->camera != field::Camera::off) {
      const WpmlElement group = on_arrival(mark, index);
      aim_down(action(group, 0, "gimbalRotate"));
      if (video) {
        use_camera(action(group, 1, "startRecord"));
      } else {
        WpmlElement photos = begin_group(mark, 0, last);
        photos.child("actionTrigger")
            .set("actionTriggerType", "multipleDistance")
            .set("actionTriggerParam", photo_spacing_m(*survey_, *flight_));
        use_camera(action(photos, 0, "takePhoto"));
      }
    }
    if (const double hold_s = flight_->waypoints[index].hold_s; hold_s > 0) {
      action(on_arrival(mark, index), 0, "hover").set("hoverTime", hold_s);
    }
    if (index == last && video) {
      action(on_arrival(mark, index), 0, "stopRecord").set("payloadPositionIndex", 0);
    }
  }

 private:
  WpmlElement begin_group(WpmlElement mark, std::size_t first, std::size_t last) {
    return mark.child("actionGroup")
        .set("actionGroupId", groups_++)
        .set("actionGroupStartIndex", first)
        .set("actionGroupEndIndex", last)
        .set("actionGroupMode", "sequence");
  }

  WpmlElement on_arrival(WpmlElement mark, std::size_t index) {
    WpmlElement group = begin_group(mark, index, index);
    group.child("actionTrigger").set("actionTriggerType", "reachPoint");
    return group;
  }

  /// Returns the element for its parameters.
  static WpmlElement action(WpmlElement group, int number, std::string_view name) {
    return group.child("action")
        .set("actionId", number)
        .set("actionActuatorFunc", name)
        .child("actionActuatorFuncParam");
  }

  static void aim_down(WpmlElement parameters) {
    parameters.set("gimbalHeadingYawBase", "north")
        .set("gimbalRotateMode", "absoluteAngle")
        .set("gimbalPitchRotateEnable", 1)
        .set("gimbalPitchRotateAngle", -90)
        .set("gimbalRollRotateEnable", 0)
        .set("gimbalRollRotateAngle", 0)
        .set("gimbalYawRotateEnable", 0)
        .set("gimbalYawRotateAngle", 0)
        .set("gimbalRotateTimeEnable", 0)
        .set("gimbalRotateTime", 0)
        .set("payloadPositionIndex", 0);
  }

  static void use_camera(WpmlElement parameters) {
    parameters.set("fileSuffix", "search")
        .set("payloadPositionIndex", 0)
        .set("useGlobalPayloadLensIndex", 1);
  }

  const field::Survey* survey_;
  const field::Flight* flight_;
  int groups_ = 0;
};

}  // namespace swarmplan::detail
