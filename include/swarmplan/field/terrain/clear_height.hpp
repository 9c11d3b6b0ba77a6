#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/model/graph.hpp"

namespace swarmplan::detail {

/// The least height that keeps a radius from all ground, anywhere within some reach of a point:
/// along a heading, or all round if that is zero. It errs upwards. Voids are passed over.
class ClearHeight {
 public:
  ClearHeight(const HeightGrid& ground, double radius_m, const Vec2& point, const Vec2& heading,
              double reach_m)
      : terrain_(&ground.terrain),
        radius_m_(radius_m),
        reach_m_(reach_m),
        centre_(ground.cell_of(point)),
        along_((ground.cell_of(point + heading) - centre_) * ground.terrain.cell_m),
        last_(ground.last_cell()) {}

  /// Takes each square of ground to be as high as its highest corner.
  [[nodiscard]] double roughly() const {
    double height_m = -infinity;
    for_each_square(
        [&](const Square& square) { height_m = std::max(height_m, bound_m(square, height_m)); });
    return height_m;
  }

  /// Closely, which beside a wall is far lower; or `enough_m`, if that is higher.
  [[nodiscard]] double at_least(double enough_m) const {
    double height_m = enough_m;
    for_each_square([&](const Square& square) {
      if (const double most_m = bound_m(square, height_m); most_m > height_m) {
        height_m = std::max(height_m, std::fmin(most_m, over_samples_m(square)));
      }
    });
    return height_m;
  }

 private:
  static constexpr double widest_square_m = 10;

  /// A cell, or a part of a wide one. Its corners run from the south-west, row by row.
  struct Square {
    Vec2 offset;  ///< Of the first corner, in metres.
    double side_m;
    std::array<double, 4> heights_m;
  };

  template <class Visit>
  void for_each_square(Visit visit) const {
    const double cell_m = terrain_->cell_m;
    const double parts = std::ceil(cell_m / widest_square_m - 1e-9);
    const double side_m = cell_m / parts;
    const double reach = (radius_m_ + reach_m_) / side_m;
    const Eigen::Array2d low = (centre_.array() * parts - reach).floor().max(0).min(1e9);
    const Eigen::Array2d high =
        (centre_.array() * parts + reach).floor().min(last_.array() * parts - 1).max(-1);
    const auto read = [&](std::size_t column, std::size_t row) {
      return static_cast<double>(terrain_->heights_m[row * terrain_->columns + column]);
    };
    const std::size_t rows = terrain_->rows();
    const auto corner = [&](long column, long row) {
      return parts == 1
                 ? read(static_cast<std::size_t>(column), static_cast<std::size_t>(row))
                 : bilinear(Vec2(static_cast<double>(column), static_cast<double>(row)) / parts,
                            terrain_->columns, rows, read);
    };
    const auto first = static_cast<long>(low.x());
    for (auto row = static_cast<long>(low.y());
         row <= static_cast<long>(high.y()) && low.x() <= high.x(); ++row) {
      std::array heights_m{0.0, corner(first, row), 0.0, corner(first, row + 1)};
      for (long column = first; column <= static_cast<long>(high.x()); ++column) {
        heights_m = {heights_m[1], corner(column + 1, row), heights_m[3],
                     corner(column + 1, row + 1)};
        visit(Square{
            side_m * Vec2(static_cast<double>(column), static_cast<double>(row)) - cell_m * centre_,
            side_m, heights_m});
      }
    }
  }

  /// From the places that are within reach.
  [[nodiscard]] double away_m(const Vec2& offset) const {
    return along_.isZero()
               ? offset.norm() - reach_m_
               : (offset - std::clamp(along_.dot(offset), -reach_m_, reach_m_) * along_).norm();
  }

  static double over_m(double ground_m, double away_m, double radius_m) {
    const double beside_m = std::max(0.0, away_m);
    return beside_m < radius_m ? ground_m + std::sqrt(radius_m * radius_m - beside_m * beside_m)
                               : -infinity;
  }

  /// What the square can ask at most, if that may be over `known_m`.
  [[nodiscard]] double bound_m(const Square& square, double known_m) const {
    double highest_m = -infinity;
    for (const double height_m : square.heights_m) {
      highest_m = height_m > highest_m ? height_m : highest_m;
    }
    const Vec2 half = Vec2::Constant(square.side_m / 2);
    return highest_m + radius_m_ <= known_m
               ? -infinity
               : over_m(highest_m, away_m(square.offset + half) - half.norm(), radius_m_);
  }

  /// The samples are so close that no ground between them is nearer by more than the slack. NaN
  /// beside a void.
  [[nodiscard]] double over_samples_m(const Square& square) const {
    constexpr double slack_m = 1;
    constexpr double most_steps = 24;
    const auto [lowest_m, highest_m] = std::ranges::minmax(square.heights_m);
    const double steps = std::ceil(std::hypot(square.side_m, highest_m - lowest_m) /
                                   std::sqrt(2 * slack_m * radius_m_));
    if (std::isnan(square.heights_m[0] + square.heights_m[1] + square.heights_m[2] +
                   square.heights_m[3]) ||
        steps > most_steps) {
      return unknown_m;
    }
    double height_m = -infinity;
    for (int row = 0; row <= static_cast<int>(steps); ++row) {
      for (int column = 0; column <= static_cast<int>(steps); ++column) {
        const Vec2 share = Vec2(column, row) / steps;
        const double ground_m = bilinear(
            share, 2, 2, [&](std::size_t x, std::size_t y) { return square.heights_m[2 * y + x]; });
        height_m = std::max(
            height_m,
            over_m(ground_m, away_m(square.offset + square.side_m * share), radius_m_ + slack_m));
      }
    }
    return height_m;
  }

  const field::Terrain* terrain_;
  double radius_m_;
  double reach_m_;
  Vec2 centre_;  ///< In cells.
  Vec2 along_;   ///< The heading, turned as the grid is.
  Vec2 last_;
};

}  // namespace swarmplan::detail
