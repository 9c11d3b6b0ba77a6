#pragma once

#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/io/json/position_json.hpp"

namespace swarmplan::detail {

/// Rows from the south, in whole tenths of a metre; null where a height is unknown.
inline Json terrain_json(const field::Terrain& terrain) {
  Json rows = Json::array();
  for (std::size_t cell = 0; cell < terrain.heights_m.size(); ++cell) {
    if (cell % terrain.columns == 0) {
      rows.push_back(Json::array());
    }
    const float height_m = terrain.heights_m[cell];
    rows.back().push_back(std::isnan(height_m) ? Json()
                                               : Json(std::lround(10 * stored_height_m(height_m))));
  }
  Json json{{"centre", Json::array({terrain.centre.lat, terrain.centre.lon})},
            {"cell_m", terrain.cell_m},
            {"resolution_m", terrain.resolution_m}};
  json["heights_dm"] = std::move(rows);
  return json;
}

inline field::Terrain terrain_from(const JsonField& json) {
  const JsonField rows = json["heights_dm"];
  field::Terrain terrain{lat_lon_from(json["centre"]),
                         json["cell_m"].number(),
                         rows.at(0).size(),
                         {},
                         json["resolution_m"].number()};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const JsonField row = rows.at(index);
    if (row.size() != terrain.columns) {
      row.must_be(fmt::format("a list of {} heights", terrain.columns));
    }
    for (std::size_t column = 0; column < terrain.columns; ++column) {
      const JsonField height = row.at(column);
      terrain.heights_m.push_back(static_cast<float>(
          height.value().is_null() ? unknown_m : std::clamp(height.number(), -1e9, 1e9) / 10));
    }
  }
  return terrain;
}

}  // namespace swarmplan::detail
