#pragma once

#include <map>
#include <string>

#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/io/text/labels.hpp"

namespace swarmplan::detail {

/// The areas, each with what the plan finds there. Its `probability` is the one after the plan, so
/// the file serves as the area of the next.
inline std::string detection_geojson(const field::Survey& survey, const field::Outlook& outlook) {
  const Projection projection(middle_of(survey.areas));
  const auto rounded = [](double chance) { return std::round(1e5 * chance) / 1e5; };
  const auto ring_json = [](const field::Ring& ring) {
    Json points = Json::array();
    for (std::size_t point = 0; point <= ring.size(); ++point) {
      points.push_back({ring[point % ring.size()].lon, ring[point % ring.size()].lat});
    }
    return points;
  };
  Json features = Json::array();
  for (std::size_t index = 0; index < outlook.areas.size(); ++index) {
    Json parts = Json::array();
    for (const field::Polygon& polygon :
         projection.polygons_of(projection.shape_of(survey.areas.at(index)))) {
      parts.push_back(Json::array({ring_json(polygon.outer)}));
      std::ranges::transform(polygon.holes, std::back_inserter(parts.back()), ring_json);
    }
    const field::AreaOutlook& area = outlook.areas[index];
    const Json geometry{{"type", parts.size() == 1 ? "Polygon" : "MultiPolygon"},
                        {"coordinates", parts.size() == 1 ? parts[0] : parts}};
    const Json properties{
        {"title", survey.areas[index].name},
        {"description",
         fmt::format("POA {}, POD {}, cumulative POD {}, POA afterwards {}",
                     percent_text(area.probability), percent_text(area.detection),
                     percent_text(area.overall_detection), percent_text(area.probability_after))},
        {"probability_before", rounded(area.probability)},
        {"detection", rounded(area.detection)},
        {"overall_detection", rounded(area.overall_detection)},
        {"probability", rounded(area.probability_after)}};
    features.push_back({{"type", "Feature"}, {"geometry", geometry}, {"properties", properties}});
  }
  return json_text({{"type", "FeatureCollection"}, {"features", features}});
}

/// Every number has a point, or GDAL might take them all for whole ones.
inline std::string esri_grid(const field::ProbabilityMap& map) {
  std::string text =
      fmt::format("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\ncellsize {}\n", map.columns,
                  map.rows(), map.corner().x(), map.corner().y(), map.cell_m);
  for (std::size_t row = map.rows(); row-- > 0;) {
    for (const float chance : std::span(map.chances).subspan(row * map.columns, map.columns)) {
      text += chance > 0 ? fmt::format("{:.4e} ", chance) : "0.0 ";
    }
    text.back() = '\n';
  }
  return text;
}

inline std::string esri_projection(field::LatLon centre) {
  return fmt::format(
      R"(PROJCS["Local_Azimuthal_Equidistant",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],)"
      R"(PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Azimuthal_Equidistant"],PARAMETER["False_Easting",0.0],)"
      R"(PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",{:.10f}],PARAMETER["Latitude_Of_Origin",{:.10f}],UNIT["Meter",1.0]])",
      centre.lon, centre.lat);
}

/// By their names in a plan's folder.
inline std::map<std::string, std::string> belief_files(const field::Survey& survey,
                                                       const field::Outlook& outlook) {
  return {{"areas-after.geojson", detection_geojson(survey, outlook)},
          {"belief-after.asc", esri_grid(outlook.after)},
          {"belief-after.prj", esri_projection(outlook.after.centre)}};
}

}  // namespace swarmplan::detail
