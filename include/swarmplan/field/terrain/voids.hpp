#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "swarmplan/field/terrain.hpp"

namespace swarmplan::detail {

/// Fills a terrain's small voids: with a smooth surface between their rims, raised towards the
/// middle, since a void may hide a knoll.
class VoidFiller {
 public:
  explicit VoidFiller(field::Terrain& terrain)
      : terrain_(&terrain), depths_m_(terrain.heights_m.size()) {}

  /// Returns the ground filled, in square metres.
  double run() {
    if (std::ranges::none_of(terrain_->heights_m,
                             [](float height_m) { return std::isnan(height_m); })) {
      return 0;
    }
    measure_depths();
    std::vector<bool> found(depths_m_.size());
    std::size_t filled = 0;
    for (std::size_t first = 0; first < depths_m_.size(); ++first) {
      if (depths_m_[first] > 0 && !found[first]) {
        const std::vector<std::size_t> cells = void_at(first, found);
        if (std::ranges::all_of(cells, [&](std::size_t cell) {
              return depths_m_[cell] <= deepest_m && !on_edge(cell);
            })) {
          fill(cells);
          filled += cells.size();
        }
      }
    }
    return static_cast<double>(filled) * terrain_->cell_m * terrain_->cell_m;
  }

 private:
  /// From its rim, in a void that is small. One missing height of SRTM's 90 m grid makes about
  /// this.
  static constexpr double deepest_m = 75;
  static constexpr double rise_per_m = 0.6;

  [[nodiscard]] bool on_edge(std::size_t cell) const {
    const std::size_t columns = terrain_->columns;
    return cell < columns || cell + columns >= depths_m_.size() || cell % columns == 0 ||
           cell % columns == columns - 1;
  }

  /// At the grid's edge, the cell stands in for a neighbour that is not there.
  [[nodiscard]] std::array<std::size_t, 4> neighbours(std::size_t cell) const {
    const std::size_t columns = terrain_->columns;
    return {cell % columns > 0 ? cell - 1 : cell, cell >= columns ? cell - columns : cell,
            cell % columns + 1 < columns ? cell + 1 : cell,
            cell + columns < depths_m_.size() ? cell + columns : cell};
  }

  /// Along rows and columns, in one pass each way.
  void measure_depths() {
    std::ranges::transform(terrain_->heights_m, depths_m_.begin(),
                           [](float height_m) { return std::isnan(height_m) ? 1e9F : 0; });
    const auto relax = [&](std::size_t cell) {
      for (const std::size_t other : neighbours(cell)) {
        depths_m_[cell] =
            std::min(depths_m_[cell], depths_m_[other] + static_cast<float>(terrain_->cell_m));
      }
    };
    for (std::size_t cell = 0; cell < depths_m_.size(); ++cell) {
      relax(cell);
    }
    for (std::size_t cell = depths_m_.size(); cell-- > 0;) {
      relax(cell);
    }
  }

  std::vector<std::size_t> void_at(std::size_t first, std::vector<bool>& found) const {
    std::vector cells{first};
    found[first] = true;
    for (std::size_t next = 0; next < cells.size(); ++next) {
      for (const std::size_t other : neighbours(cells[next])) {
        if (depths_m_[other] > 0 && !found[other]) {
          found[other] = true;
          cells.push_back(other);
        }
      }
    }
    return cells;
  }

  void fill(const std::vector<std::size_t>& cells) {
    std::vector<float>& heights_m = terrain_->heights_m;
    const double across = std::min(40.0, 1 + deepest_m / terrain_->cell_m);
    for (int pass = 0; pass < static_cast<int>(3 * across * across); ++pass) {
      for (const std::size_t cell : cells) {
        float sum_m = 0;
        float count = 0;
        for (const std::size_t other : neighbours(cell)) {
          sum_m += std::isnan(heights_m[other]) ? 0 : heights_m[other];
          count += std::isnan(heights_m[other]) ? 0.0F : 1.0F;
        }
        heights_m[cell] = count > 0 ? sum_m / count : heights_m[cell];
      }
    }
    for (const std::size_t cell : cells) {
      heights_m[cell] += static_cast<float>(rise_per_m) * depths_m_[cell];
    }
  }

  field::Terrain* terrain_;
  std::vector<float> depths_m_;
};

inline field::Terrain with_small_voids_filled(field::Terrain terrain) {
  VoidFiller(terrain).run();
  return terrain;
}

}  // namespace swarmplan::detail
