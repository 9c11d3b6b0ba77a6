#pragma once

#include <algorithm>
#include <optional>

#include "swarmplan/field/geometry/unit_square.hpp"
#include "swarmplan/field/timing/trajectory.hpp"

namespace swarmplan::detail {

/// Whether two motions break `field::Separation`, exactly. The rules for height and time leave a
/// convex set of pairs of moments, whose sideways offsets are a convex polygon.
inline bool come_too_close(const Motion& one, const Motion& other,
                           double slip_s = field::Separation::slip_s) {
  using field::Separation;
  constexpr double rounding_m = 1e-3;
  const Vec3 offset = one.from - other.from;
  const Vec3 way = one.to - one.from;
  const Vec3 other_way = other.to - other.from;
  if (std::abs(offset.z()) - std::abs(way.z()) - std::abs(other_way.z()) > Separation::height_m) {
    return false;
  }
  ClippedSquare moments;
  moments.keep_within(offset.z(), {way.z(), -other_way.z()}, Separation::height_m - rounding_m);
  moments.keep_within(one.from_s - other.from_s, {one.to_s - one.from_s, other.from_s - other.to_s},
                      slip_s);
  const auto sideways = [&](std::size_t corner) {
    const Vec2& shares = moments.corners()[corner % moments.corners().size()];
    return Vec2(ground_under(offset) + shares.x() * ground_under(way) -
                shares.y() * ground_under(other_way));
  };
  bool left = false;
  bool right = false;
  for (std::size_t corner = 0; corner < moments.corners().size(); ++corner) {
    const Segment side{sideways(corner), sideways(corner + 1)};
    if (side.distance_to(Vec2::Zero()) < Separation::sideways_m - rounding_m) {
      return true;
    }
    left = left || cross(side.from, side.to) > rounding_m;
    right = right || cross(side.from, side.to) < -rounding_m;
  }
  return left != right;  // The polygon goes right round the other drone.
}

/// The time at which the first of the motions of `one` begins that comes too close to `other`.
inline std::optional<double> first_conflict_s(const Trajectory& one, const Trajectory& other,
                                              double slip_s = field::Separation::slip_s) {
  auto first = other.begin();
  for (const Motion& motion : one) {
    while (first != other.end() && first->to_s < motion.from_s - slip_s) {
      ++first;
    }
    for (auto near = first; near != other.end() && near->from_s <= motion.to_s + slip_s; ++near) {
      if (come_too_close(motion, *near, slip_s)) {
        return motion.from_s;
      }
    }
  }
  return std::nullopt;
}

}  // namespace swarmplan::detail
