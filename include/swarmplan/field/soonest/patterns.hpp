#pragma once

#include <numbers>
#include <numeric>
#include <vector>

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/geometry/shape.hpp"
#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Lanes that tile the ground, in strands: each is in an order that one drone could fly.
using Pattern = std::vector<Lanes>;

inline Vec2 direction_at(double angle) { return {std::cos(angle), std::sin(angle)}; }

inline Lanes lanes_along(std::span<const Vec2> path, double swath_m) {
  Lanes lanes;
  for (std::size_t point = 1; point < path.size(); ++point) {
    if ((path[point] - path[point - 1]).norm() > LegClock::same_place_m) {
      lanes.push_back({{path[point - 1], path[point]}, swath_m});
    }
  }
  return lanes;
}

struct Spiral {
  Vec2 centre;
  double radius_m;
  std::vector<double> swaths_m;  ///< One for each arm.
  int sides;                     ///< Of an outer turn; a multiple of 4.
  double least_side_m;           ///< Inner turns have a half or a quarter as many, to keep this.
  double phase = 0;
};

/// Each side lies exactly its swath beside a parallel one, so that the arms leave no gap.
inline Pattern lay_spiral(const Spiral& spiral) {
  const double pitch_m = std::accumulate(spiral.swaths_m.begin(), spiral.swaths_m.end(), 0.0);
  const double step = 2 * std::numbers::pi / spiral.sides;
  Pattern arms;
  double inside_m = 0;
  for (const double swath_m : spiral.swaths_m) {
    // A side is the line at this distance from the centre, across the direction of its number.
    const double offset_m = inside_m + swath_m / 2;
    const auto distance_m = [&](int side) { return offset_m + pitch_m * side / spiral.sides; };
    Polyline path;
    for (int side = -4 * static_cast<int>(inside_m / pitch_m * spiral.sides / 4);
         distance_m(side) < spiral.radius_m + swath_m;) {
      int skip = 1;
      while (skip < 4 && 8 * skip <= spiral.sides && (side % (2 * skip) == 0) &&
             skip * step * distance_m(side) < spiral.least_side_m) {
        skip *= 2;
      }
      const Vec2 normal = direction_at(spiral.phase + side * step);
      const double along_m = (distance_m(side + skip) - distance_m(side) * std::cos(skip * step)) /
                             std::sin(skip * step);
      path.emplace_back(spiral.centre + distance_m(side) * normal +
                        along_m * Vec2(-normal.y(), normal.x()));
      side += skip;
    }
    arms.push_back(lanes_along(path, swath_m));
    inside_m += swath_m;
  }
  return arms;
}

/// Straight lanes to and fro, over the box round some points.
inline Pattern lay_sweep(std::span<const Vec2> points, double angle, double swath_m) {
  const TurnedFrame frame(angle);
  Span along;
  Span across;
  for (const Vec2& point : points) {
    along.include(frame.into(point).x());
    across.include(frame.into(point).y());
  }
  Lanes lanes;
  for (int pass = 0; pass * swath_m <= across.length(); ++pass) {
    const double y = across.from + (pass + 0.4) * swath_m;
    const Segment lane{frame.out_of({along.from - shortest_lane_m, y}),
                       frame.out_of({along.to + shortest_lane_m, y})};
    lanes.push_back({pass % 2 == 0 ? lane : lane.reversed(), swath_m});
  }
  return {lanes};
}

/// Rings inside and outside the outline of `core`, until they have covered `area_m2`. They are
/// dealt to the strands in turn, from the innermost.
inline Pattern lay_contours(const Shape& core, double area_m2, double swath_m,
                            std::size_t strands) {
  constexpr int most_rings_outside = 200;
  // Closed and then opened, so that what is thinner than a lane makes no ring.
  const Shape smooth = core.simplified(swath_m / 3)
                           .offset(swath_m)
                           .offset(-2 * swath_m)
                           .offset(swath_m)
                           .simplified(swath_m);
  std::vector<Shape> levels;
  for (Shape level = smooth.offset(-swath_m / 2); !level.empty(); level = level.offset(-swath_m)) {
    levels.insert(levels.begin(), level);
  }
  for (int ring = 0; !smooth.empty() && ring < most_rings_outside &&
                     (ring == 0 || levels.back().area() < area_m2);
       ++ring) {
    levels.push_back(smooth.offset((ring + 0.5) * swath_m));
  }
  Pattern pattern(strands);
  for (std::size_t level = 0; level < levels.size(); ++level) {
    Lanes& strand = pattern[level % strands];
    for (const Rings& rings : levels[level].simplified(swath_m / 20).polygons()) {
      for (Polyline ring : rings) {
        const Vec2 from = strand.empty() ? ring.front() : strand.back().to;
        std::ranges::rotate(ring, std::ranges::min_element(ring, {}, [&](const Vec2& point) {
                              return (point - from).squaredNorm();
                            }));
        ring.push_back(ring.front());
        append(strand, lanes_along(ring, swath_m));
      }
    }
  }
  return pattern;
}

}  // namespace swarmplan::detail
