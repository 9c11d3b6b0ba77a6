#pragma once

#include <Eigen/Core>

#include <algorithm>

namespace swarmplan::detail {

using Vec2 = Eigen::Vector2d;

/// Positive if `other` points to the left of `one`.
inline double cross(const Vec2& one, const Vec2& other) {
  return one.x() * other.y() - one.y() * other.x();
}

struct Segment {
  Vec2 from;
  Vec2 to;

  [[nodiscard]] double length() const { return (to - from).norm(); }
  [[nodiscard]] Vec2 heading() const { return (to - from).normalized(); }
  [[nodiscard]] Vec2 at(double share) const { return from + share * (to - from); }
  [[nodiscard]] Segment reversed() const { return {to, from}; }

  /// How far along it the nearest point is.
  [[nodiscard]] double share_nearest(const Vec2& point) const {
    const double squared = (to - from).squaredNorm();
    return squared > 0 ? std::clamp((point - from).dot(to - from) / squared, 0.0, 1.0) : 0;
  }
  [[nodiscard]] Vec2 nearest_to(const Vec2& point) const { return at(share_nearest(point)); }
  [[nodiscard]] double distance_to(const Vec2& point) const {
    return (nearest_to(point) - point).norm();
  }
};

}  // namespace swarmplan::detail
