#pragma once

#include <set>
#include <utility>
#include <vector>

#include "swarmplan/field/soonest/patterns.hpp"
#include "swarmplan/field/soonest/promise_map.hpp"

namespace swarmplan::detail {

/// Finds runs along thin ridges of the belief, such as paths and streams.
class RidgeTracer {
 public:
  RidgeTracer(const PromiseMap& promise, double swath_m) : promise_(&promise), swath_m_(swath_m) {}

  /// Of those that pass through any of the points, the highest first.
  Pattern trace(std::span<const Vec2> points) {
    constexpr int directions = 8;
    constexpr std::size_t most_points = 60'000;
    std::vector<std::pair<double, Segment>> seeds;
    for (const Vec2& point : points.first(std::min(points.size(), most_points))) {
      std::pair best(0.0, Segment{point, point});
      for (int direction = 0; direction < directions; ++direction) {
        const Vec2 half = stride_m() / 2 * direction_at(std::numbers::pi * direction / directions);
        if (const double height = height_of({point - half, point + half}); height > best.first) {
          best = {height, {point - half, point + half}};
        }
      }
      if (best.first > 0) {
        seeds.push_back(best);
      }
    }
    sort_by(seeds, [](const auto& seed) { return -seed.first; });
    Pattern ridges;
    for (const auto& [height, seed] : seeds) {
      if (!taken(seed.at(0.5))) {
        Polyline path{seed.to, seed.from};
        take(seed);
        extend(path);
        std::ranges::reverse(path);
        extend(path);
        ridges.push_back(lanes_along(path, swath_m_));
      }
    }
    return ridges;
  }

 private:
  using Cell = std::pair<long, long>;

  [[nodiscard]] double stride_m() const { return 1.5 * std::max(swath_m_, promise_->cell_m()); }

  /// Above the higher of its flanks; 0 unless it stands well clear of both.
  [[nodiscard]] double height_of(const Segment& leg) const {
    constexpr double least_ratio = 1.4;
    const Vec2 side = std::max(0.6 * swath_m_, 2 * promise_->cell_m()) *
                      Vec2(-leg.heading().y(), leg.heading().x());
    const auto mean = [&](const Vec2& shift) {
      return promise_->at(leg.at(0.1) + shift) + promise_->at(leg.at(0.5) + shift) +
             promise_->at(leg.at(0.9) + shift);
    };
    const double crest = mean(Vec2::Zero());
    const double flank = std::max(mean(side), mean(-side));
    return crest > least_ratio * flank ? crest - flank : 0;
  }

  void extend(Polyline& path) {
    constexpr double turn_step = 0.15;
    constexpr int most_steps = 5;
    for (;;) {
      const Vec2 from = path.back();
      const Vec2 heading = from - path[path.size() - 2];
      std::pair best(0.0, from);
      for (int step = -most_steps; step <= most_steps; ++step) {
        const Vec2 to = from + stride_m() * direction_at(std::atan2(heading.y(), heading.x()) +
                                                         step * turn_step);
        // Straight on is favoured: it needs no waypoint.
        if (const double height = height_of({from, to}) * (step == 0 ? 1.15 : 1);
            height > best.first) {
          best = {height, to};
        }
      }
      if (best.first == 0 || taken(best.second)) {
        return;
      }
      take({from, best.second});
      path.push_back(best.second);
    }
  }

  [[nodiscard]] Cell cell_of(const Vec2& point) const {
    return {std::lround(5 * point.x() / stride_m()), std::lround(5 * point.y() / stride_m())};
  }
  [[nodiscard]] bool taken(const Vec2& point) const { return taken_.contains(cell_of(point)); }

  void take(const Segment& leg) {
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const auto [column, row] = cell_of(leg.at(share));
      for (long east = -2; east <= 2; ++east) {
        for (long north = -2; north <= 2; ++north) {
          taken_.emplace(column + east, row + north);
        }
      }
    }
  }

  const PromiseMap* promise_;
  double swath_m_;
  std::set<Cell> taken_;
};

}  // namespace swarmplan::detail
