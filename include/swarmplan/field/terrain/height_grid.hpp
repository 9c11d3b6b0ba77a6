#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "swarmplan/field/terrain.hpp"
#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

inline constexpr double unknown_m = std::numeric_limits<double>::quiet_NaN();

/// The height among four, by `read(column, row)`; NaN outside the grid, or beside a void.
template <class Read>
double bilinear(const Vec2& cell, std::size_t columns, std::size_t rows, Read read) {
  const auto last_column = static_cast<double>(columns - 1);
  const auto last_row = static_cast<double>(rows - 1);
  const bool inside =
      cell.x() >= 0 && cell.y() >= 0 && cell.x() <= last_column && cell.y() <= last_row;
  if (!inside) {
    return unknown_m;
  }
  const std::size_t column = std::min(static_cast<std::size_t>(cell.x()), columns - 2);
  const std::size_t row = std::min(static_cast<std::size_t>(cell.y()), rows - 2);
  const double east = cell.x() - static_cast<double>(column);
  const double north = cell.y() - static_cast<double>(row);
  return (1 - north) * ((1 - east) * read(column, row) + east * read(column + 1, row)) +
         north * ((1 - east) * read(column, row + 1) + east * read(column + 1, row + 1));
}

/// A terrain's heights, at the metres of some frame near it.
class HeightGrid {
 public:
  HeightGrid(field::Terrain heights, const field::LocalFrame& frame)
      : terrain(std::move(heights)), rows_(terrain.rows()) {
    constexpr double probe_m = 1000;
    const field::LocalFrame own(terrain.centre);
    origin_ = frame.to_metres(terrain.centre);
    east_ = (frame.to_metres(own.to_lat_lon({probe_m, 0})) - origin_).normalized();
    middle_ = -terrain.place_of(0, 0) / terrain.cell_m;
  }

  field::Terrain terrain;

  /// Column and row, with fractions.
  [[nodiscard]] Vec2 cell_of(const Vec2& point) const {
    return middle_ +
           Vec2(east_.dot(point - origin_), cross(east_, point - origin_)) / terrain.cell_m;
  }
  [[nodiscard]] Vec2 point_of(const Vec2& cell) const {
    const Vec2 metres = (cell - middle_) * terrain.cell_m;
    return origin_ + metres.x() * east_ + metres.y() * Vec2(-east_.y(), east_.x());
  }
  [[nodiscard]] Vec2 last_cell() const { return 2 * middle_; }

  [[nodiscard]] double at_cell(const Vec2& cell) const {
    return bilinear(cell, terrain.columns, rows_, [&](std::size_t column, std::size_t row) {
      return static_cast<double>(terrain.heights_m[row * terrain.columns + column]);
    });
  }
  [[nodiscard]] double at(const Vec2& point) const { return at_cell(cell_of(point)); }

 private:
  std::size_t rows_;
  Vec2 origin_;
  Vec2 east_;
  Vec2 middle_;
};

/// Heights are stored to a tenth of a metre.
inline double stored_height_m(float height_m) {
  return std::round(10 * static_cast<double>(height_m)) / 10;
}

/// The ground at a launch spot, from the heights as they are stored, so that a plan that is read
/// back has the same. A void is not filled: all of a mission's heights hang on this one.
inline double spot_height_m(const field::Terrain& terrain, field::LatLon spot) {
  const Vec2 cell =
      (field::LocalFrame(terrain.centre).to_metres(spot) - terrain.place_of(0, 0)) / terrain.cell_m;
  return bilinear(cell, terrain.columns, terrain.rows(), [&](std::size_t column, std::size_t row) {
    return stored_height_m(terrain.heights_m[row * terrain.columns + column]);
  });
}

}  // namespace swarmplan::detail
