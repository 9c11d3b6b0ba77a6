#pragma once

#include <map>
#include <utility>
#include <vector>

#include "swarmplan/field/geometry/shape.hpp"

namespace swarmplan::detail {

/// The cells of a raster for which `holds(column, row)`, as a shape. `point_of` places a column and
/// a row, and each cell reaches `reach` from there on every side.
template <class Predicate, class Place>
Shape shape_of_cells(const Shape& maker, std::size_t columns, std::size_t rows, double reach,
                     Predicate holds, Place point_of) {
  using Run = std::pair<std::size_t, std::size_t>;
  const auto at = [&](std::size_t column, std::size_t row, double east, double north) {
    return point_of(
        Vec2(static_cast<double>(column) + east * reach, static_cast<double>(row) + north * reach));
  };
  std::vector<Shape> boxes;
  std::map<Run, std::size_t> open;  // Like runs in rows one after another make one box.
  for (std::size_t row = 0; row <= rows; ++row) {
    std::map<Run, std::size_t> still_open;
    for (std::size_t column = 0; row < rows && column < columns; ++column) {
      const std::size_t first = column;
      while (column < columns && holds(column, row)) {
        ++column;
      }
      if (column > first) {
        const auto below = open.extract({first, column - 1});
        still_open[{first, column - 1}] = below ? below.mapped() : row;
      }
    }
    for (const auto& [run, first_row] : std::exchange(open, std::move(still_open))) {
      boxes.push_back(
          maker.polygon({at(run.first, first_row, -1, -1), at(run.second, first_row, 1, -1),
                         at(run.second, row - 1, 1, 1), at(run.first, row - 1, -1, 1)}));
    }
  }
  return maker.union_of(boxes);
}

}  // namespace swarmplan::detail
