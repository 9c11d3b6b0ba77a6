#pragma once

#include "swarmplan/io/areas/item_sink.hpp"
#include "swarmplan/io/json/position_json.hpp"

namespace swarmplan::detail {

/// A QGroundControl `.plan`: its surveys, corridor scans and fence, and the rest as its mission.
class QgcReader {
 public:
  static void read(const JsonField& root, ItemSink& sink) {
    sink.format = "QGroundControl plan";
    if (root.has("mission")) {
      each(root["mission"], "items", [&](const JsonField& item) { read_pattern(item, sink); });
    }
    if (root.has("geoFence")) {
      read_fence(root["geoFence"], sink);
    }
    if (root.has("mission")) {
      read_route(root["mission"], sink);
    }
    if (root.has("rallyPoints")) {
      each(root["rallyPoints"], "points", [&](const JsonField& point) {
        sink.numbered("rally point", Purpose::mission,
                      [&](Draft& draft) { draft.add_line({lat_lon_from(point)}); });
      });
    }
  }

 private:
  using Purpose = Label::Purpose;

  template <class Read>
  static void each(const JsonField& parent, const char* key, const Read& read) {
    for (std::size_t index = 0; parent.has(key) && index < parent[key].size(); ++index) {
      read(parent[key].at(index));
    }
  }

  static field::Ring ring_from(const JsonField& list, Draft& draft) {
    field::Ring ring;
    for (std::size_t index = 0; index < list.size(); ++index) {
      draft.extend(ring, [&] { return lat_lon_from(list.at(index)); });
    }
    return ring;
  }

  static void read_pattern(const JsonField& item, ItemSink& sink) {
    const std::string type = lower_case(item.text("complexItemType"));
    if (type == "survey") {
      sink.numbered("survey", Purpose::survey,
                    [&](Draft& draft) { draft.add_polygon({ring_from(item["polygon"], draft)}); });
    } else if (type == "corridorscan") {
      sink.numbered("corridor scan", Purpose::survey, [&](Draft& draft) {
        const JsonField width = item[item.has("corridorWidth") ? "corridorWidth" : "CorridorWidth"];
        require_between(width.path(), width.number(), 0.01, limits::survey_radius_m);
        draft.add_corridor({ring_from(item["polyline"], draft), width.number()});
      });
    } else if (!type.empty()) {
      sink.numbered(excerpt(item.text("complexItemType")), Purpose::mission, [&](Draft& draft) {
        draft.add_polygon(
            {item.has("polygon") ? ring_from(item["polygon"], draft) : field::Ring{}});
      });
    }
  }

  static void read_fence(const JsonField& fence, ItemSink& sink) {
    const auto add = [&](bool inclusion, const auto& read) {
      sink.numbered(inclusion ? "fence" : "exclusion",
                    inclusion ? Purpose::fence : Purpose::exclusion, read);
    };
    if (fence.has("polygon") && fence["polygon"].size() > 0) {  // The first version of the format.
      add(true, [&](Draft& draft) { draft.add_polygon({ring_from(fence["polygon"], draft)}); });
    }
    each(fence, "polygons", [&](const JsonField& item) {
      add(item["inclusion"].flag(),
          [&](Draft& draft) { draft.add_polygon({ring_from(item["polygon"], draft)}); });
    });
    each(fence, "circles", [&](const JsonField& item) {
      add(item["inclusion"].flag(), [&](Draft& draft) {
        const field::Circle circle = circle_from(item["circle"], "center", "radius");
        draft.add_circle(circle.centre, circle.radius_m);
      });
    });
  }

  static void read_route(const JsonField& mission, ItemSink& sink) {
    field::Ring route;
    each(mission, "items", [&](const JsonField& item) {
      const Json values = item.has("params") ? item["params"].value() : Json();
      if (values.is_array() && values.size() == 7 && values[4].is_number() &&
          values[5].is_number()) {
        extend_route(route, {values[4].get<double>(), values[5].get<double>()});
      }
    });
    add_route(route, sink);
  }
};

}  // namespace swarmplan::detail
