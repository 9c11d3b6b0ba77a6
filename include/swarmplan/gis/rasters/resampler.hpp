#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "swarmplan/gis/rasters/raster.hpp"
#include "swarmplan/model/graph.hpp"

namespace swarmplan::detail {

/// Fills the heights that a terrain lacks from one raster, a block at a time, so that the memory
/// does not depend on the raster.
class Resampler {
 public:
  /// Missing pixels count as `missing_m`, which may be NaN. So do those of a value in `marks`.
  Resampler(Raster& raster, double unit_m, std::vector<float> marks, double missing_m)
      : raster_(&raster), unit_m_(unit_m), marks_(std::move(marks)), missing_m_(missing_m) {}

  /// Of the pixels read: whether any is 0, whether any is -1, and the least of the others.
  bool any_zero = false;
  bool any_minus_one = false;
  double lowest_other_m = infinity;

  void fill(field::Terrain& terrain, double pixel_m) {
    constexpr double block_pixels = 256;
    constexpr double widest_block_m =
        500;  // Over which the raster's projection is as good as linear.
    const auto side = static_cast<std::size_t>(
        std::max(1.0, std::min(block_pixels * pixel_m, widest_block_m) / terrain.cell_m));
    const std::vector<float> before = terrain.heights_m;
    std::vector<float> raised(before.size(), -std::numeric_limits<float>::infinity());
    // From the north, as files are stored.
    for (std::size_t end_row = terrain.rows() - 1; end_row > 0;
         end_row -= std::min(side, end_row)) {
      for (std::size_t column = 0; column + 1 < terrain.columns; column += side) {
        fill_block(terrain,
                   {column, end_row - std::min(side, end_row),
                    std::min(side, terrain.columns - 1 - column), std::min(side, end_row)},
                   raised);
      }
    }
    for (std::size_t cell = 0; cell < before.size(); ++cell) {
      float& height_m = terrain.heights_m[cell];
      height_m = std::isnan(before[cell]) ? std::max(height_m, raised[cell]) : before[cell];
    }
  }

 private:
  /// In cells, with the heights on all four sides.
  struct Block {
    std::size_t column;
    std::size_t row;
    std::size_t columns;
    std::size_t rows;
  };

  void convert(Pixels& pixels) {
    constexpr double lowest_ground_m = -500;
    constexpr double highest_in_feet = 29'500;
    for (float& value : pixels.values) {
      any_zero = any_zero || value == 0;
      any_minus_one = any_minus_one || value == -1;
      const bool sound = value * unit_m_ > lowest_ground_m && value < highest_in_feet &&
                         std::ranges::count(marks_, value) == 0;
      lowest_other_m = sound && value != 0 && value != -1
                           ? std::min(lowest_other_m, value * unit_m_)
                           : lowest_other_m;
      value = static_cast<float>(sound ? value * unit_m_ : missing_m_);
    }
  }

  void fill_block(field::Terrain& terrain, const Block& block, std::vector<float>& raised) {
    const field::LocalFrame frame(terrain.centre);
    const auto corner = [&](std::size_t east, std::size_t north) {
      return raster_->place_of(frame.to_lat_lon(
          terrain.place_of(block.column + east * block.columns, block.row + north * block.rows)));
    };
    const std::array corners{corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)};
    Eigen::AlignedBox2d box;
    std::ranges::for_each(corners, [&](const Vec2& place) { box.extend(place); });
    std::optional<Pixels> pixels = raster_->read(box);
    if (!pixels) {
      return;
    }
    convert(*pixels);
    for (std::size_t row = 0; row <= block.rows; ++row) {
      const double north = static_cast<double>(row) / static_cast<double>(block.rows);
      const Segment line{Segment{corners[0], corners[2]}.at(north),
                         Segment{corners[1], corners[3]}.at(north)};
      for (std::size_t column = 0; column <= block.columns; ++column) {
        terrain.heights_m[(block.row + row) * terrain.columns + block.column + column] =
            static_cast<float>(pixels->between(
                line.at(static_cast<double>(column) / static_cast<double>(block.columns))));
      }
    }
    Eigen::Matrix2d to_pixels;
    to_pixels << (corners[1] - corners[0]) / static_cast<double>(block.columns),
        (corners[2] - corners[0]) / static_cast<double>(block.rows);
    raise_to_summits(terrain, block, *pixels, corners[0], to_pixels.inverse(), raised);
  }

  /// A crag or a mast between the grid's heights lifts the four round it, but none above itself.
  static void raise_to_summits(const field::Terrain& terrain, const Block& block,
                               const Pixels& pixels, const Vec2& origin,
                               const Eigen::Matrix2d& to_cells, std::vector<float>& raised) {
    constexpr double tolerance_m = 1.5;
    const auto index = [&](std::size_t column, std::size_t row) {
      return (block.row + row) * terrain.columns + block.column + column;
    };
    for (int row = 0; row < pixels.size.y(); ++row) {
      for (int column = 0; column < pixels.size.x(); ++column) {
        const Vec2 cell =
            to_cells * (Vec2(pixels.first.x() + column, pixels.first.y() + row) - origin);
        const float summit_m = pixels.at(column, row);
        const double excess_m =
            summit_m - tolerance_m -
            bilinear(cell, block.columns + 1, block.rows + 1,
                     [&](std::size_t x, std::size_t y) { return terrain.heights_m[index(x, y)]; });
        for (std::size_t round = 0; excess_m > 0 && round < 4; ++round) {
          const std::size_t node =
              index(std::min(static_cast<std::size_t>(cell.x()), block.columns - 1) + round % 2,
                    std::min(static_cast<std::size_t>(cell.y()), block.rows - 1) + round / 2);
          raised[node] =
              std::max(raised[node],
                       std::min(summit_m, terrain.heights_m[node] + static_cast<float>(excess_m)));
        }
      }
    }
  }

  Raster* raster_;
  double unit_m_;
  std::vector<float> marks_;
  double missing_m_;
};

}  // namespace swarmplan::detail
