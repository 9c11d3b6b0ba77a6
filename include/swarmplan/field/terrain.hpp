#pragma once

#include <cstddef>
#include <vector>

#include "swarmplan/field/geo.hpp"

namespace swarmplan::field {

/// Heights of the ground on a square grid, with straight slopes between them. Any datum serves.
/// Small voids are filled on the safe side. Flights keep out of large ones, and inside the grid.
struct Terrain {
  LatLon centre{};  ///< The grid's middle. Its rows run east in the `LocalFrame` of this point.
  double cell_m = 10;
  std::size_t columns = 0;
  std::vector<float> heights_m{};  ///< Row after row, from the south-west. NaN where unknown.
  double resolution_m = 0;         ///< Of the data, if that was coarser than the grid.

  [[nodiscard]] std::size_t rows() const { return columns == 0 ? 0 : heights_m.size() / columns; }

  /// Of a height, from the centre.
  [[nodiscard]] Eigen::Vector2d place_of(std::size_t column, std::size_t row) const {
    return cell_m *
           Eigen::Vector2d(static_cast<double>(column) - static_cast<double>(columns - 1) / 2,
                           static_cast<double>(row) - static_cast<double>(rows() - 1) / 2);
  }
};

}  // namespace swarmplan::field
