#pragma once

#include "swarmplan/io/areas/feature_builder.hpp"
#include "swarmplan/io/json/json_field.hpp"

namespace swarmplan::detail {

/// `[latitude, longitude]`, as in QGroundControl's files and our own.
inline field::LatLon lat_lon_from(const JsonField& pair) {
  const field::LatLon position{pair.at(0).number(), pair.at(1).number()};
  if (std::abs(position.lat) > 90 || std::abs(position.lon) > 180) {
    require_position(pair.path(), position);
  }
  return position;
}

inline field::Circle circle_from(const JsonField& circle, const char* centre, const char* radius) {
  require_between(circle[radius].path(), circle[radius].number(), 0.01, limits::survey_radius_m);
  return {lat_lon_from(circle[centre]), circle[radius].number()};
}

/// The surveys and the fence of a QGroundControl `.plan`.
inline io::Features read_qgc_plan(const JsonField& root) {
  using Role = io::Feature::Role;
  io::Features features;
  VertexCount vertices;
  const auto add = [&](Role role) -> field::Region& { return add_unnamed(features, role); };
  const auto ring_from = [&](const JsonField& ring) {
    return tidy(ring.map([&](const JsonField& pair) {
      vertices.add();
      return lat_lon_from(pair);
    }));
  };
  const auto each = [](const JsonField& parent, const char* key, const auto& read) {
    for (std::size_t index = 0; parent.has(key) && index < parent[key].size(); ++index) {
      read(parent[key].at(index));
    }
  };
  const auto role_of = [](const JsonField& item) {
    return item["inclusion"].flag() ? Role::fence : Role::exclusion;
  };
  if (root.has("mission")) {
    each(root["mission"], "items", [&](const JsonField& item) {
      if (lower_case(item.text("complexItemType")) == "survey") {
        add(Role::survey).polygons.push_back({ring_from(item["polygon"])});
      }
    });
  }
  if (root.has("geoFence")) {
    const JsonField fence = root["geoFence"];
    if (fence.has("polygon") && fence["polygon"].size() > 0) {  // The first version of the format.
      add(Role::fence).polygons.push_back({ring_from(fence["polygon"])});
    }
    each(fence, "polygons", [&](const JsonField& item) {
      add(role_of(item)).polygons.push_back({ring_from(item["polygon"])});
    });
    each(fence, "circles", [&](const JsonField& item) {
      vertices.add();
      add(role_of(item)).circles.push_back(circle_from(item["circle"], "center", "radius"));
    });
  }
  return features;
}

}  // namespace swarmplan::detail
