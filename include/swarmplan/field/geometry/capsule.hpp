#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "swarmplan/field/geometry/scanline.hpp"

namespace swarmplan::detail {

/// `std::ceil`, which is slow where a processor may lack an instruction for it.
inline std::int64_t rounded_up(double value) {
  const auto whole = static_cast<std::int64_t>(value);
  return whole + static_cast<std::int64_t>(static_cast<double>(whole) < value);
}

/// The ground within a radius of a leg, row by row.
class Capsule {
 public:
  /// The leg has some length.
  Capsule(const Segment& leg, double radius_m)
      : leg_(leg.from.y() <= leg.to.y() ? leg : leg.reversed()),
        radius_m_(radius_m),
        right_(radius_m * Vec2(leg_.heading().y(), -leg_.heading().x())),
        per_height_(1 / std::abs(leg_.to.y() - leg_.from.y())) {}

  [[nodiscard]] Span heights() const {
    return {leg_.from.y() - radius_m_, leg_.to.y() + radius_m_};
  }

  /// For a `y` within its heights.
  [[nodiscard, gnu::always_inline]] Span span_at(double y) const {
    return {edge_at(y, -1), edge_at(y, 1)};
  }

 private:
  /// An edge is a straight side, or past either end of that a half circle.
  [[nodiscard, gnu::always_inline]] double edge_at(double y, double side) const {
    const double share = (y - leg_.from.y() - side * right_.y()) * per_height_;
    if (share >= 0 && share <= 1) {
      return leg_.from.x() + share * (leg_.to.x() - leg_.from.x()) + side * right_.x();
    }
    const Vec2& end = share < 0 ? leg_.from : leg_.to;
    const double squared = radius_m_ * radius_m_ - (y - end.y()) * (y - end.y());
    return end.x() + side * std::sqrt(std::max(0.0, squared));
  }

  Segment leg_;  ///< Upwards.
  double radius_m_;
  Vec2 right_;
  double per_height_;
};

}  // namespace swarmplan::detail
