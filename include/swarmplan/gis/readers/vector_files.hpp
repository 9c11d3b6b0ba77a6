#pragma once

#include <sstream>
#include <string>

#include "swarmplan/gis/readers/layer_reader.hpp"
#include "swarmplan/io/areas/xml.hpp"
#include "swarmplan/io/extension.hpp"

// GDAL is given copies in memory, under names of ours, and one driver for each.

namespace swarmplan::detail {

inline void read_shapefile(const GisFile& file, ItemSink& sink) {
  sink.format = "Shapefile";
  sink.has_layers = true;
  GdalSession session;
  bool has_crs = false;
  for (const std::string extension : {"shx", "dbf", "prj", "cpg"}) {
    std::optional<std::string> bytes = file.sibling(extension);
    if (bytes) {
      has_crs = has_crs || extension == "prj";
      session.put("layer." + extension, std::move(*bytes));
    } else if (extension == "shx") {
      refuse("it is a Shapefile without its .shx; keep its files together, or give their ZIP");
    } else if (extension == "dbf") {
      sink.warnings->push_back(
          fmt::format("the Shapefile '{}' has no .dbf, so its names and any radii are unknown",
                      excerpt(file.name)));
    }
  }
  const Dataset dataset =
      session.open(session.put("layer.shp", file.bytes), "ESRI Shapefile", GDAL_OF_VECTOR);
  OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), 0);
  if (layer == nullptr || (has_crs && wkt_of(OGR_L_GetSpatialRef(layer)).empty())) {
    refuse("it is damaged, or its .prj is no coordinate system on the globe");
  }
  // GDAL would stop at the shorter of the two tables, or pass over deleted rows, without a word.
  constexpr std::size_t header_bytes = 100;
  const std::size_t shapes =
      (std::max(file.sibling("shx").value_or("").size(), header_bytes) - header_bytes) / 8;
  if (std::cmp_not_equal(OGR_L_GetFeatureCount(layer, TRUE), shapes)) {
    refuse("its .shx and its .dbf differ in length, so they are not of one Shapefile");
  }
  LayerReader(session, layer, file.name, sink).run();
}

inline void read_geopackage(const GisFile& file, ItemSink& sink) {
  sink.format = "GeoPackage";
  sink.has_layers = true;
  GdalSession session;
  const Dataset dataset =
      session.open(session.put("layers.gpkg", file.bytes), "GPKG", GDAL_OF_VECTOR);
  // Either could run without end, or reach for another file.
  OGRLayerH computed = GDALDatasetExecuteSQL(
      dataset.get(),
      "SELECT name FROM sqlite_master WHERE (type = 'view' OR (type = 'table' AND rootpage = 0)) "
      "AND lower(name) IN (SELECT lower(table_name) FROM gpkg_contents)",
      nullptr, nullptr);
  const bool any_computed = computed == nullptr || OGR_L_GetFeatureCount(computed, TRUE) > 0;
  GDALDatasetReleaseResultSet(dataset.get(), computed);
  if (any_computed) {
    refuse("it has a layer that is a view or a virtual table; export it as a plain layer");
  }
  for (int index = 0; index < GDALDatasetGetLayerCount(dataset.get()); ++index) {
    if (OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), index);
        OGR_L_GetGeomType(layer) != wkbNone) {
      LayerReader(session, layer, OGR_L_GetName(layer), sink).run();
    } else if (std::string_view(OGR_L_GetName(layer)) != "layer_styles") {
      sink.warnings->push_back(fmt::format("the table '{}' of '{}' has no shapes, and is not read",
                                           excerpt(OGR_L_GetName(layer)), excerpt(file.name)));
    }
  }
}

/// GDAL reads a damaged number as far as it goes, and so would move the point.
inline void require_sound_points(const pugi::xml_document& document) {
  const pugi::xml_node damaged = document.find_node([](const pugi::xml_node& node) {
    const std::string_view name = name_of(node);
    return (name == "wpt" || name == "rtept" || name == "trkpt") &&
           (std::abs(number_in(node.attribute("lat").value()).value_or(1e3)) > 90 ||
            std::abs(number_in(node.attribute("lon").value()).value_or(1e3)) > 180);
  });
  if (!damaged.empty()) {
    refuse("a {} has lat '{}' and lon '{}', which is no position", name_of(damaged),
           excerpt(damaged.attribute("lat").value()), excerpt(damaged.attribute("lon").value()));
  }
}

/// Garmin gives a waypoint its radius deeper in its extensions than GDAL looks.
inline void hoist_radii(const pugi::xml_document& document) {
  for (const pugi::xml_node& waypoint : document.document_element().children("wpt")) {
    pugi::xml_node extensions = waypoint.child("extensions");
    const pugi::xml_node radius = extensions.find_node(
        [](const pugi::xml_node& node) { return lower_case(name_of(node)) == "proximity"; });
    if (!radius.empty()) {
      const std::string metres = text_of(radius) + "m";
      extensions.remove_children();
      extensions.append_child("radius").text() = metres.c_str();
    }
  }
}

/// GDAL knows GPX only in UTF-8, without a namespace prefix, and with its root near the start.
inline std::string plain_gpx(std::string_view text) {
  pugi::xml_document document;
  parse_xml(text, document);
  require_sound_points(document);
  const std::string_view root = document.document_element().name();
  const std::string prefix(
      root.substr(0, root.size() - name_of(document.document_element()).size()));
  static_cast<void>(document.find_node([&](pugi::xml_node node) {
    if (!prefix.empty() && std::string_view(node.name()).starts_with(prefix)) {
      node.set_name(std::string(name_of(node)).c_str());
    }
    return false;
  }));
  hoist_radii(document);
  std::ostringstream plain;
  document.save(plain, "", pugi::format_raw);
  return plain.str();
}

inline void read_gpx(const GisFile& file, ItemSink& sink) {
  sink.format = "GPX";
  GdalSession session;
  const Dataset dataset =
      session.open(session.put("tracks.gpx", plain_gpx(file.bytes)), "GPX", GDAL_OF_VECTOR);
  for (const char* name : {"tracks", "routes", "waypoints"}) {
    LayerReader(session, GDALDatasetGetLayerByName(dataset.get(), name), name, sink).run();
  }
}

inline void read_gis_file(const GisFile& file, ItemSink& sink) {
  switch (file.format) {
    case GisFile::Format::shapefile:
      read_shapefile(file, sink);
      break;
    case GisFile::Format::geopackage:
      read_geopackage(file, sink);
      break;
    case GisFile::Format::gpx:
      read_gpx(file, sink);
      break;
  }
}

}  // namespace swarmplan::detail
