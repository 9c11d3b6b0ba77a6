#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/belief/belief_grid.hpp"
#include "swarmplan/field/geometry/box.hpp"
#include "swarmplan/field/geometry/raster_shape.hpp"
#include "swarmplan/field/shares/share.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Where lanes are worth laying: the belief, blurred to a part of a swath, and discounted by the
/// time that it takes to get there. It is zero beyond the batteries.
class PromiseMap {
 public:
  PromiseMap(const Site& site, const BeliefGrid& belief, const Shares& batteries,
             double horizon_s) {
    constexpr double most_cells = 5e5;
    const Eigen::AlignedBox2d box = box_of(site.ground->area);
    cell_m_ = std::max({site.swaths_m().front() / 4, 2 * belief.lattice->step_m(),
                        std::sqrt(box.volume() / most_cells), box.sizes().maxCoeff() / 1e4});
    origin_ = box.min() - Vec2::Constant(2 * cell_m_);
    columns_ = static_cast<std::size_t>(box.sizes().x() / cell_m_) + 6;
    values_.resize(columns_ * (static_cast<std::size_t>(box.sizes().y() / cell_m_) + 6));
    belief.lattice->for_each([&](std::size_t sample, const Vec2& point) {
      among_four(point, [&](std::size_t cell, double weight) {
        values_[cell] += weight * belief.chances[sample] / (cell_m_ * cell_m_);
      });
    });
    for (std::size_t cell = 0; cell < values_.size(); ++cell) {
      values_[cell] *= values_[cell] > 0 ? discount(site, batteries, point_of(cell), horizon_s) : 0;
      if (values_[cell] > 0) {
        ranked_.push_back(cell);
      }
    }
    sort_by(ranked_, [&](std::size_t cell) { return -values_[cell]; });
  }

  [[nodiscard]] bool empty() const { return ranked_.empty(); }
  [[nodiscard]] double cell_m() const { return cell_m_; }

  /// Per square metre.
  [[nodiscard]] double at(const Vec2& point) const {
    double value = 0;
    among_four(point, [&](std::size_t cell, double weight) { value += weight * values_[cell]; });
    return value;
  }

  [[nodiscard]] double mean_along(const Segment& leg) const {
    const int count = 1 + static_cast<int>(leg.length() / cell_m_);
    double sum = 0;
    for (int probe = 0; probe < count; ++probe) {
      sum += at(leg.at((probe + 0.5) / count));
    }
    return sum / count;
  }

  /// The middles of the best cells, best first, that make up so much ground.
  [[nodiscard]] Polyline best_points(double area_m2) const {
    Polyline points;
    for (const std::size_t cell : best_cells(area_m2)) {
      points.push_back(point_of(cell));
    }
    return points;
  }

  [[nodiscard]] Shape best_ground(const Shape& maker, double area_m2) const {
    std::vector<bool> best(values_.size());
    for (const std::size_t cell : best_cells(area_m2)) {
      best[cell] = true;
    }
    return shape_of_cells(
        maker, columns_, values_.size() / columns_, 0.5001,
        [&](std::size_t column, std::size_t row) -> bool { return best[row * columns_ + column]; },
        [&](const Vec2& cell) { return Vec2(origin_ + cell_m_ * cell); });
  }

 private:
  static double discount(const Site& site, const Shares& batteries, const Vec2& point,
                         double horizon_s) {
    double most = 0;
    for (const Share& share : batteries) {
      const SiteDrone& drone = site.drones[share.drone];
      const auto time_s = [&](const Anchor& anchor) {
        return std::max(0.0, (point - anchor.point()).norm() - share.swath_m / 2) /
               drone.performance.speed_mps;
      };
      if (const double out_s = time_s(origin_of(site, share));
          out_s + time_s(drone.home) < share.budget_s) {
        most = std::max(most, 1 - (share.delay_s + out_s) / horizon_s);
      }
    }
    return most;
  }

  [[nodiscard]] std::span<const std::size_t> best_cells(double area_m2) const {
    return std::span(ranked_).first(static_cast<std::size_t>(
        std::min(1 + area_m2 / (cell_m_ * cell_m_), static_cast<double>(ranked_.size()))));
  }

  [[nodiscard]] Vec2 point_of(std::size_t cell) const {
    const std::size_t row = cell / columns_;
    return origin_ + cell_m_ * Vec2(static_cast<double>(cell % columns_), static_cast<double>(row));
  }

  /// Visits the cells round a point, each with its bilinear weight.
  template <class Visit>
  void among_four(const Vec2& point, Visit visit) const {
    const Vec2 place = (point - origin_) / cell_m_;
    const std::size_t rows = values_.size() / columns_;
    if (place.minCoeff() >= 0 && place.x() < static_cast<double>(columns_ - 1) &&
        place.y() < static_cast<double>(rows - 1)) {
      const auto column = static_cast<std::size_t>(place.x());
      const auto row = static_cast<std::size_t>(place.y());
      const double east = place.x() - static_cast<double>(column);
      const double north = place.y() - static_cast<double>(row);
      const std::size_t cell = row * columns_ + column;
      visit(cell, (1 - east) * (1 - north));
      visit(cell + 1, east * (1 - north));
      visit(cell + columns_, (1 - east) * north);
      visit(cell + columns_ + 1, east * north);
    }
  }

  double cell_m_;
  Vec2 origin_;
  std::size_t columns_;
  std::vector<double> values_;
  std::vector<std::size_t> ranked_;
};

}  // namespace swarmplan::detail
