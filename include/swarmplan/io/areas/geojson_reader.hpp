#pragma once

#include <optional>

#include "swarmplan/io/areas/crs.hpp"
#include "swarmplan/io/areas/zone_labels.hpp"

namespace swarmplan::detail {

/// GeoJSON; ED-318, which extends it; and ED-269, which borrows its geometries.
class GeoJsonReader {
 public:
  static void read(const JsonField& root, ItemSink& sink) {
    constexpr std::string_view wanted = "it again as GeoJSON";
    if (root.has("Shape") && !root.has("type")) {
      refuse_format("CalTopo's JSON of 2016", wanted);
    }
    if (root.text("type") == "Topology" || root.has("spatialReference")) {
      refuse_format(root.has("spatialReference") ? "Esri JSON" : "TopoJSON", wanted);
    }
    if (root.has("drones")) {
      refuse_format("a problem, a fleet or a state", "an area, or give a problem to `solve`");
    }
    sink.format = "GeoJSON";
    GeoJsonReader reader(sink);
    if (root.has("crs")) {
      reader.use_crs(root["crs"]);
    }
    reader.read_object(root);
  }

 private:
  explicit GeoJsonReader(ItemSink& sink) : sink_(&sink) {}

  /// These organise a map, and are not on it.
  static bool is_caltopo_furniture(const std::string& kind) {
    return kind == "Folder" || kind == "ConfiguredLayer" || kind == "OperationalPeriod";
  }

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
    if (object.value().is_array()) {
      for (std::size_t index = 0; index < object.size(); ++index) {
        read_object(object.at(index));
      }
    } else if (object.has("features") || object.has("UASZoneList")) {
      read_object(object[object.has("features") ? "features" : "UASZoneList"]);
    } else if (object.has("geometry")) {
      read_volumes(object.has("properties") ? object["properties"] : object, object["geometry"]);
    } else if (!object.has("properties")) {
      sink_->feature([&](Draft& draft) {
        read_label(object, draft);
        if (object.text("type") != "Feature") {
          read_geometry(object, draft);
        }
      });
    } else if (!is_caltopo_furniture(object["properties"].text("class"))) {
      sink_->feature([&](Draft& draft) { read_label(object["properties"], draft); });
    }
  }

  /// Parts with heights of their own are features of their own.
  void read_volumes(const JsonField& properties, const JsonField& geometry) {
    const auto has_layer = [](const Json& part) { return part.contains("layer"); };
    const bool layered = geometry.has("geometries") && geometry["geometries"].value().is_array() &&
                         std::ranges::any_of(geometry["geometries"].value(), has_layer);
    if (const JsonField list = layered ? geometry["geometries"] : geometry;
        list.value().is_array() && list.size() > 0) {
      for (std::size_t index = 0; index < list.size(); ++index) {
        read_volumes(properties, list.at(index));
      }
      return;
    }
    sink_->feature([&](Draft& draft) {
      read_label(properties, draft);
      read_band(properties, ed269_band, draft.label);
      if (geometry.has("horizontalProjection")) {
        sink_->format = "ED-269";
        read_band(geometry, ed269_band, draft.label);
        read_geometry(geometry["horizontalProjection"], draft);
        return;
      }
      if (geometry.has("layer")) {
        sink_->format = "ED-318";
        read_band(geometry["layer"], ed318_band, draft.label);
      }
      read_geometry(geometry, draft);
    });
  }

  void read_geometry(const JsonField& geometry, Draft& draft) {
    const std::string type = geometry["type"].text();
    if (type == "GeometryCollection") {
      const JsonField parts = geometry["geometries"];
      for (std::size_t index = 0; index < parts.size(); ++index) {
        read_geometry(parts.at(index), draft);
      }
    } else if (type == "Circle" ||
               (type == "Point" && (geometry.has("extent") || geometry.has("radius")))) {
      const field::LatLon centre =
          position_from(geometry[geometry.has("center") ? "center" : "coordinates"]);
      const JsonField extent = geometry.has("extent") ? geometry["extent"] : geometry;
      draft.add_circle(centre, radius_in("radius", words_at(extent, "radius")).value_or(0));
    } else if (type.starts_with("Multi")) {
      const JsonField parts = geometry["coordinates"];
      for (std::size_t index = 0; index < parts.size(); ++index) {
        read_part(geometry, parts.at(index), draft);
      }
    } else {
      read_part(geometry, geometry.has("coordinates") ? geometry["coordinates"] : geometry, draft);
    }
  }

  void read_part(const JsonField& geometry, const JsonField& part, Draft& draft) {
    const std::string type = geometry["type"].text();
    if (geometry.has("extent")) {
      geometry["extent"].must_be("that of a Point");
    } else if (type.ends_with("Polygon")) {
      draft.add_polygon(part.map([&](const JsonField& ring) { return ring_from(ring, draft); }));
    } else if (type.ends_with("LineString")) {
      draft.add_line(ring_from(part, draft));
    } else if (type.ends_with("Point")) {
      field::Ring point;
      draft.extend(point, [&] { return position_from(part); });
      draft.add_points(point);
    } else {
      geometry["type"].must_be("a GeoJSON type, such as Polygon");
    }
  }

  field::Ring ring_from(const JsonField& list, Draft& draft) {
    field::Ring ring;
    for (std::size_t index = 0; index < list.size(); ++index) {
      draft.extend(ring, [&] { return position_from(list.at(index)); });
    }
    return ring;
  }

  field::LatLon position_from(const JsonField& point) {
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
  }

  ItemSink* sink_;

  std::optional<CrsConverter> converter_;
};

}  // namespace swarmplan::detail
