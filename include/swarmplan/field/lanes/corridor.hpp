#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/timing/performance.hpp"

namespace swarmplan::detail {

/// Straightens a winding line into legs. Short legs are slow, and long ones stray from the line and
/// miss ground, so dynamic programming finds the legs with the least of both.
class Straightener {
 public:
  /// Straying by `slack_m` misses nothing, and a second is worth `m2_per_second` of ground.
  Straightener(const Polyline& line, const Performance& drone, double slack_m, double m2_per_second)
      : drone_(&drone), slack_m_(slack_m), m2_per_second_(m2_per_second), points_{line.front()} {
    const double step_m = std::max(drone.speed_mps / 2, length_m(line) / most_steps);
    for (std::size_t point = 1; point < line.size(); ++point) {
      const Segment leg{line[point - 1], line[point]};
      const int steps = static_cast<int>(std::ceil(leg.length() / step_m));
      for (int step = 1; step <= steps; ++step) {
        points_.push_back(leg.at(1.0 * step / steps));
      }
    }
  }

  [[nodiscard]] Polyline legs() const {
    std::vector<double> least_s(points_.size(), infinity);
    std::vector<std::size_t> before(points_.size());
    least_s[0] = 0;
    for (std::size_t to = 1; to < points_.size(); ++to) {
      for (std::size_t from = to - std::min(to, longest_steps); from < to; ++from) {
        if (const double seconds = least_s[from] + cost_s(from, to); seconds < least_s[to]) {
          least_s[to] = seconds;
          before[to] = from;
        }
      }
    }
    // A chord lies all inside its bend. Moved out by its mean distance, it misses less than half as
    // much.
    Polyline corners{points_.back()};
    for (std::size_t to = points_.size() - 1; to > 0; to = before[to]) {
      const Vec2 heading = Segment{points_[before[to]], points_[to]}.heading();
      const Vec2 shift = mean_offset_m(before[to], to) / 2 * Vec2(-heading.y(), heading.x());
      corners.back() += shift;
      corners.emplace_back(points_[before[to]] + shift);
    }
    std::ranges::reverse(corners);
    return corners;
  }

 private:
  static constexpr double most_steps = 10'000;
  static constexpr std::size_t longest_steps = 40;
  static constexpr double waypoint_s = 0.2;
  /// Of a leg's mean offset: what moving it takes away, when its neighbours pull on it too.
  static constexpr double mended_share = 0.8;

  /// Positive on the left.
  [[nodiscard]] double offset_m(const Segment& leg, std::size_t point) const {
    return std::copysign(leg.distance_to(points_[point]),
                         cross(leg.to - leg.from, points_[point] - leg.from));
  }

  [[nodiscard]] double mean_offset_m(std::size_t from, std::size_t to) const {
    double sum_m = 0;
    for (std::size_t point = from + 1; point < to; ++point) {
      sum_m += offset_m({points_[from], points_[to]}, point);
    }
    return sum_m / static_cast<double>(to - from);
  }

  [[nodiscard]] double cost_s(std::size_t from, std::size_t to) const {
    const Segment leg{points_[from], points_[to]};
    const double moved_m = mended_share * mean_offset_m(from, to);
    double missed_m2 = 0;
    for (std::size_t point = from + 1; point <= to; ++point) {
      missed_m2 += std::max(0.0, std::abs(offset_m(leg, point) - moved_m) - slack_m_) *
                   (points_[point] - points_[point - 1]).norm();
    }
    const double speed_mps =
        std::min(drone_->speed_mps, drone_->top_speed_mps(leg.length() + 1e-3));
    return waypoint_s + leg.length() / speed_mps + missed_m2 / m2_per_second_;
  }

  const Performance* drone_;
  double slack_m_;
  double m2_per_second_;
  Polyline points_;
};

/// Lanes that follow corridors of one width, in the order of a tour. Passes on either side are
/// outlines of the widened lines, so they also go round ends, junctions and hairpins.
/// `spare_passes` are beyond the fewest that span the width. A second is worth `rate` of what it
/// sees on a lane.
inline Lanes corridor_lanes(const std::vector<Shape>& lines, double width_m, double swath_m,
                            const Performance& drone, int spare_passes, double rate) {
  const int passes =
      std::max(1, static_cast<int>(std::ceil(width_m / swath_m - 0.002))) + spare_passes;
  const double slack_m = (passes * swath_m - width_m) / 2;
  const double hairline_m = swath_m / 300;
  Lanes lanes;
  const auto follow = [&](const Polyline& path) {
    for (std::size_t point = 1; point < path.size(); ++point) {
      lanes.push_back({{path[point - 1], path[point]}, swath_m});
    }
  };
  std::vector<Shape> middles;
  for (const Shape& line : lines) {
    const Straightener straightener(line.simplified(hairline_m).points(), drone, slack_m,
                                    rate * swath_m * drone.speed_mps * passes);
    middles.push_back(line.line(straightener.legs()).simplified(hairline_m));
    if (passes % 2 == 1) {
      follow(middles.back().points());
    }
  }
  for (int side = 1 + passes % 2; side < passes; side += 2) {
    std::vector<Shape> strips;
    strips.reserve(middles.size());
    for (const Shape& middle : middles) {
      strips.push_back(middle.offset(side * swath_m / 2));
    }
    for (Rings& rings : lines.front().union_of(strips).simplified(hairline_m).polygons()) {
      for (Polyline& ring : rings) {
        ring.push_back(ring.front());
        follow(ring);
      }
    }
  }
  return lanes;
}

}  // namespace swarmplan::detail
