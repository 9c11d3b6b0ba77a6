#pragma once

#include <ogr_api.h>

#include <optional>
#include <string>

#include "swarmplan/gis/readers/gdal.hpp"
#include "swarmplan/io/areas/crs.hpp"
#include "swarmplan/io/areas/item_sink.hpp"

namespace swarmplan::detail {

/// Gives each feature of one of GDAL's layers to the sink.
class LayerReader {
 public:
  LayerReader(GdalSession& session, OGRLayerH layer, std::string name, ItemSink& sink)
      : session_(&session), layer_(layer), name_(std::move(name)), sink_(&sink) {
    if (const std::string wkt = wkt_of(OGR_L_GetSpatialRef(layer)); !wkt.empty()) {
      converter_.emplace(wkt);
    }
    session.require_no_complaint();
  }

  void run() {
    while (const Owned<OGRFeatureH, OGR_F_Destroy> feature{OGR_L_GetNextFeature(layer_)}) {
      sink_->feature([&](Draft& draft) {
        read_fields(feature.get(), draft);
        session_->require_no_complaint();
        if (OGRGeometryH drawn = OGR_F_GetGeometryRef(feature.get())) {
          constexpr double arc_step_degrees = 0.5;
          const Owned<OGRGeometryH, OGR_G_DestroyGeometry> straight(
              OGR_G_GetLinearGeometry(drawn, arc_step_degrees, nullptr));
          read_geometry(straight ? straight.get() : drawn, draft);
        }
      });
    }
    session_->require_no_complaint();
    if (!converter_) {
      sink_->warnings->push_back(fmt::format(
          "the layer '{}' states no coordinate system, and is taken to be in degrees on WGS 84",
          excerpt(name_)));
    }
  }

 private:
  void read_fields(OGRFeatureH feature, Draft& draft) const {
    draft.label.layer = name_;
    for (int index = 0; index < OGR_F_GetFieldCount(feature); ++index) {
      const std::string title =
          lower_case(OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, index)));
      const std::string value = OGR_F_GetFieldAsString(feature, index);
      if (draft.label.name.empty() && (title == "name" || title == "title" || title == "label")) {
        draft.label.name =
            to_utf8(value, "UTF-8").value_or(to_utf8(value, "WINDOWS-1252").value_or(""));
      }
      draft.note_property(title, value);
    }
  }

  void read_geometry(OGRGeometryH geometry, Draft& draft) const {
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    std::vector<field::Ring> rings;
    for (int part = 0; part < OGR_G_GetGeometryCount(geometry); ++part) {
      if (type == wkbPolygon || type == wkbTriangle) {
        rings.push_back(ring_of(OGR_G_GetGeometryRef(geometry, part), draft));
      } else {
        read_geometry(OGR_G_GetGeometryRef(geometry, part), draft);
      }
    }
    if (!rings.empty()) {
      draft.add_polygon(std::move(rings));
    } else if (type == wkbPoint || type == wkbLineString) {
      draft.add_line(ring_of(geometry, draft));
    }
  }

  field::Ring ring_of(OGRGeometryH line, Draft& draft) const {
    field::Ring ring;
    for (int point = 0; point < OGR_G_GetPointCount(line) && OGR_G_IsEmpty(line) == 0; ++point) {
      draft.extend(ring, [&] {
        const double east = OGR_G_GetX(line, point);
        const double north = OGR_G_GetY(line, point);
        if (!converter_ && std::max(std::abs(east), std::abs(north)) > 360) {
          refuse(
              "{}, {} looks like metres, but it has no coordinate system; a Shapefile needs its "
              ".prj beside it",
              east, north);
        }
        field::LatLon position =
            converter_ ? (*converter_)(east, north) : field::LatLon{north, east};
        position.lon = std::remainder(position.lon, 360);
        require_position("a point", position);
        return position;
      });
    }
    return ring;
  }

  GdalSession* session_;
  OGRLayerH layer_;
  std::string name_;
  ItemSink* sink_;
  std::optional<CrsConverter> converter_;
};

}  // namespace swarmplan::detail
