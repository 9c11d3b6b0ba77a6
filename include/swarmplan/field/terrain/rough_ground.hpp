#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/field/timing/performance.hpp"

namespace swarmplan::detail {

/// A coarse picture of the terrain, on which choices are priced. Threads may share one.
class RoughGround {
 public:
  explicit RoughGround(const HeightGrid& ground) : grid_(&ground) {
    constexpr double finest_m = 40;
    constexpr std::size_t most_cells = 256;
    const double across_m = ground.last_cell().maxCoeff() * ground.terrain.cell_m;
    while (cells_ < most_cells && across_m / static_cast<double>(2 * cells_) >= finest_m) {
      cells_ *= 2;
    }
    step_m_ = across_m / static_cast<double>(cells_);
    scale_ = static_cast<double>(cells_) * ground.last_cell().cwiseInverse();
    sample();
    bridge_voids();
    round_off();
  }

  /// What the hills add to a level flight along a path that begins and ends at its usual height.
  /// Step by step, it follows the heights that can be reached without slowing down.
  [[nodiscard]] double extra_s(const Performance& drone, std::span<const Vec2> path) const {
    const double climb_spm = 1 / drone.climb_mps;
    const double descent_spm = 1 / drone.descent_mps;
    double usual_m = at(path.front());
    Span reached{usual_m, usual_m};
    double seconds = 0;
    const auto confine = [&](double play_m) {
      const double climb_m = std::max(0.0, usual_m - play_m - reached.to);
      const double descent_m = std::max(0.0, reached.from - usual_m - play_m);
      seconds += climb_m * climb_spm + descent_m * descent_spm;
      reached = {std::min(std::max(reached.from, usual_m - play_m), usual_m + play_m),
                 std::min(std::max(reached.to, usual_m - play_m), usual_m + play_m)};
    };
    for (std::size_t point = 1; point < path.size(); ++point) {
      const double length_m = (path[point] - path[point - 1]).norm();
      const int steps = static_cast<int>(std::ceil(length_m / step_m_));
      const double step_s = length_m / std::max(steps, 1) / drone.speed_mps;
      const Vec2 first = cell_of(path[point - 1]);
      const Vec2 stride = (cell_of(path[point]) - first) / std::max(steps, 1);
      for (int step = 1; step <= steps; ++step) {
        const double before_m = std::exchange(
            usual_m, at_cell(first.x() + step * stride.x(), first.y() + step * stride.y()));
        seconds += undulation_s_per_m * std::abs(usual_m - before_m);
        reached = {reached.from - drone.descent_mps * step_s,
                   reached.to + drone.climb_mps * step_s};
        confine(usual_play_m);
      }
    }
    confine(0);
    return seconds;
  }

  /// Averaged over both ways.
  [[nodiscard]] double extra_s(const Performance& drone, const Segment& leg) const {
    return (extra_s(drone, std::array{leg.from, leg.to}) +
            extra_s(drone, std::array{leg.to, leg.from})) /
           2;
  }

  /// The path with corners added, wherever going round a hill or a hollow is quicker than crossing
  /// it.
  [[nodiscard]] Polyline round_hills(const Performance& drone, const Airspace& airspace,
                                     const Polyline& path) const {
    constexpr int depth = 2;
    Polyline bent{path.front()};
    for (std::size_t point = 1; point < path.size(); ++point) {
      bend(drone, airspace, {path[point - 1], path[point]}, depth, bent);
    }
    return bent;
  }

 private:
  /// How far a smoothed flight is above or below its usual height, at most.
  static constexpr double usual_play_m = 25;
  /// For longer legs, changes of slope, and the battery that climbing takes.
  static constexpr double undulation_s_per_m = 0.04;

  double& node(std::size_t column, std::size_t row) {
    return heights_m_[row * (cells_ + 1) + column];
  }

  [[nodiscard]] Vec2 cell_of(const Vec2& point) const {
    return grid_->cell_of(point).cwiseProduct(scale_);
  }

  /// Beyond the grid, as at its edge. Pricing spends most of its time here.
  [[nodiscard, gnu::always_inline]] double at_cell(double x, double y) const {
    const double last = static_cast<double>(cells_) - 1e-9;
    const double east = std::min(std::max(x, 0.0), last);
    const double north = std::min(std::max(y, 0.0), last);
    const auto column = static_cast<int>(east);
    const auto row = static_cast<int>(north);
    const std::size_t low =
        static_cast<std::size_t>(row) * (cells_ + 1) + static_cast<std::size_t>(column);
    const auto along_row = [&](std::size_t west) {
      return heights_m_[west] + (east - column) * (heights_m_[west + 1] - heights_m_[west]);
    };
    return along_row(low) + (north - row) * (along_row(low + cells_ + 1) - along_row(low));
  }

  [[nodiscard]] double at(const Vec2& point) const {
    const Vec2 cell = cell_of(point);
    return at_cell(cell.x(), cell.y());
  }

  void sample() {
    for (std::size_t row = 0; row <= cells_; ++row) {
      for (std::size_t column = 0; column <= cells_; ++column) {
        double sum_m = 0;
        for (const Vec2& shift :
             {Vec2(-0.3, -0.3), Vec2(0.3, -0.3), Vec2(0.3, 0.3), Vec2(-0.3, 0.3)}) {
          const Vec2 cell = (Vec2(static_cast<double>(column), static_cast<double>(row)) + shift)
                                .cwiseQuotient(scale_);
          sum_m += grid_->at_cell(cell.cwiseMax(0).cwiseMin(grid_->last_cell()));
        }
        heights_m_.push_back(sum_m / 4);
      }
    }
  }

  /// Nobody flies there; each takes the height of some known ground near it.
  void bridge_voids() {
    std::vector<std::size_t> known;
    for (std::size_t cell = 0; cell < heights_m_.size(); ++cell) {
      if (!std::isnan(heights_m_[cell])) {
        known.push_back(cell);
      }
    }
    for (std::size_t next = 0; next < known.size(); ++next) {
      const std::size_t cell = known[next];
      for (const std::size_t other : {cell - 1, cell + 1, cell - cells_ - 1, cell + cells_ + 1}) {
        if (other < heights_m_.size() && std::isnan(heights_m_[other])) {
          heights_m_[other] = heights_m_[cell];
          known.push_back(other);
        }
      }
    }
    std::ranges::replace_if(heights_m_, [](double height_m) { return std::isnan(height_m); }, 0);
  }

  /// The search magnifies the least change of a price. So that another datum, which adds a smooth
  /// surface, changes none, each height is kept as its rounded rise above the coarser grid round
  /// it.
  void round_off() {
    constexpr double finest_rounding_m = 1.5;
    const std::vector<double> exact_m = heights_m_;
    const auto exact = [&](std::size_t column, std::size_t row) {
      return exact_m[row * (cells_ + 1) + column];
    };
    const auto rounded = [&](double rise_m, std::size_t gap) {
      const double rounding_m = finest_rounding_m * std::sqrt(static_cast<double>(gap));
      return rounding_m * std::round(rise_m / rounding_m);
    };
    for (const std::size_t row : {std::size_t{0}, cells_}) {
      for (const std::size_t column : {std::size_t{0}, cells_}) {
        node(column, row) = rounded(exact(column, row) - exact(0, 0), 2 * cells_);
      }
    }
    for (std::size_t gap = cells_ / 2; gap > 0; gap /= 2) {
      for (std::size_t row = 0; row <= cells_; row += gap) {
        for (std::size_t column = 0; column <= cells_; column += gap) {
          const std::size_t east = column / gap % 2 * gap;
          const std::size_t north = row / gap % 2 * gap;
          const auto between = [&](auto read) {
            return (read(column - east, row - north) + read(column + east, row - north) +
                    read(column - east, row + north) + read(column + east, row + north)) /
                   4;
          };
          node(column, row) = between([&](std::size_t x, std::size_t y) { return node(x, y); }) +
                              rounded(exact(column, row) - between(exact), gap);
        }
      }
    }
  }

  /// Appends the leg's end, after the corners that make it quicker.
  void bend(const Performance& drone, const Airspace& airspace, const Segment& leg, int depth,
            Polyline& bent) const {
    constexpr double worthwhile_s = 12;
    const auto price_s = [&](std::span<const Vec2> path) {
      return length_m(path) / drone.speed_mps + extra_s(drone, path);
    };
    const double rise_m = at(leg.to) - at(leg.from);
    const double ideal_s = std::max({leg.length() / drone.speed_mps, rise_m / drone.climb_mps,
                                     -rise_m / drone.descent_mps}) +
                           undulation_s_per_m * std::abs(rise_m);
    double least_s = depth > 0 ? price_s(std::array{leg.from, leg.to}) - worthwhile_s : 0;
    std::optional<Vec2> best;
    const Vec2 side((leg.from - leg.to).y(), (leg.to - leg.from).x());
    for (const double aside : {0.1, -0.1, 0.2, -0.2, 0.35, -0.35, 0.55, -0.55, 0.8, -0.8}) {
      for (const double along : {0.3, 0.7}) {
        const std::array path{leg.from, Vec2(leg.at(along) + aside * side), leg.to};
        if (std::max(ideal_s, length_m(path) / drone.speed_mps) >= least_s) {
          continue;
        }
        if (const double seconds = price_s(path); seconds < least_s &&
                                                  airspace.holds({path[1], path[0]}) &&
                                                  airspace.clear({path[1], path[2]})) {
          least_s = seconds;
          best = path[1];
        }
      }
    }
    if (best) {
      bend(drone, airspace, {leg.from, *best}, depth - 1, bent);
      bend(drone, airspace, {*best, leg.to}, depth - 1, bent);
    } else {
      bent.push_back(leg.to);
    }
  }

  const HeightGrid* grid_;
  std::size_t cells_ = 1;  ///< On each side; a power of two.
  double step_m_ = 0;
  Vec2 scale_;
  std::vector<double> heights_m_;
};

}  // namespace swarmplan::detail
