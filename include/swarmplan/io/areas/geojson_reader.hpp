#pragma once

#include <optional>

#include "swarmplan/io/areas/crs.hpp"
#include "swarmplan/io/areas/feature_builder.hpp"
#include "swarmplan/io/json/json_field.hpp"

namespace swarmplan::detail {

class GeoJsonReader {
 public:
  explicit GeoJsonReader(const JsonField& root) {
    if (root.has("Shape") && !root.has("type")) {
      refuse("it is CalTopo's JSON of 2016, which is not GeoJSON; export it again");
    }
    if (root.has("crs")) {
      use_crs(root["crs"]);
    }
    read_object(root);
  }

  io::Features features;

 private:
  void use_crs(const JsonField& crs) {
    std::string name;
    if (crs.value().is_string()) {
      name = crs.text();
    } else if (const JsonField properties = crs["properties"]; properties.has("code")) {
      name = fmt::format("EPSG:{}", properties["code"].whole());
    } else {
      name = properties["name"].text();
    }
    if (!name.ends_with("CRS84") && !name.ends_with(":4326")) {
      converter_.emplace(name);
    }
  }

  void read_object(const JsonField& object) {
    if (object.has("features")) {
      const JsonField list = object["features"];
      for (std::size_t index = 0; index < list.size(); ++index) {
        read_object(list.at(index));
      }
      return;
    }
    FeatureBuilder builder(name_of(object));
    if (object.has("geometry")) {
      read_geometry(object["geometry"], builder);
    } else if (object.text("type") != "Feature" && !object.has("properties")) {
      read_geometry(object, builder);
    }
    builder.finish(features);
  }

  static std::string name_of(const JsonField& feature) {
    for (const char* key : {"title", "name", "Name", "NAME", "letter"}) {
      if (feature.has("properties") && !feature["properties"].text(key).empty()) {
        return feature["properties"].text(key);
      }
    }
    return "";
  }

  void read_geometry(const JsonField& geometry, FeatureBuilder& builder) {
    const std::string type = geometry["type"].text();
    if (type.ends_with("Point")) {
      return;
    }
    const bool collection = type == "GeometryCollection";
    if (!collection && !type.ends_with("Polygon") && !type.ends_with("LineString")) {
      geometry["type"].must_be("a GeoJSON type, such as Polygon");
    }
    const JsonField parts = geometry[collection ? "geometries" : "coordinates"];
    const auto read_part = [&](const JsonField& part) {
      if (collection) {
        read_geometry(part, builder);
      } else if (type.ends_with("Polygon")) {
        builder.add_polygon(part.map([&](const JsonField& ring) { return ring_from(ring); }));
      } else {
        builder.add_line(ring_from(part));
      }
    };
    if (!collection && !type.starts_with("Multi")) {
      read_part(parts);
      return;
    }
    for (std::size_t index = 0; index < parts.size(); ++index) {
      read_part(parts.at(index));
    }
  }

  field::Ring ring_from(const JsonField& ring) {
    return ring.map([&](const JsonField& point) {
      vertices_.add();
      const double east = point.at(0).number();
      const double north = point.at(1).number();
      if (!converter_ && std::max(std::abs(east), std::abs(north)) > 360) {
        refuse(
            "{} is [{}, {}], which looks like metres, but the file has no crs; export it in "
            "WGS 84, or with its crs",
            point.path(), east, north);
      }
      field::LatLon position = converter_ ? (*converter_)(east, north) : field::LatLon{north, east};
      position.lon = std::remainder(position.lon, 360);  // Web maps run on past 180.
      if (std::abs(position.lat) > 90 || !std::isfinite(position.lat + position.lon)) {
        require_position(point.path(), position);
      }
      return position;
    });
  }

  std::optional<CrsConverter> converter_;
  VertexCount vertices_;
};

}  // namespace swarmplan::detail
