#pragma once

#include <vector>

#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

/// What is left of the unit square under linear conditions. Its points are pairs of shares, one of
/// the way along each of two segments.
class ClippedSquare {
 public:
  [[nodiscard]] const std::vector<Vec2>& corners() const { return corners_; }
  [[nodiscard]] bool empty() const { return corners_.empty(); }

  /// Keeps the points at which `base + slope . point` is within `most` of zero.
  void keep_within(double base, const Vec2& slope, double most) {
    keep_below(base - most, slope);
    keep_below(-base - most, -slope);
  }

 private:
  void keep_below(double base, const Vec2& slope) {
    std::vector<Vec2> kept;
    for (std::size_t corner = 0; corner < corners_.size(); ++corner) {
      const Segment side{corners_[corner], corners_[(corner + 1) % corners_.size()]};
      const double from = base + slope.dot(side.from);
      const double to = base + slope.dot(side.to);
      if (from <= 0) {
        kept.push_back(side.from);
      }
      if ((from <= 0) != (to <= 0)) {
        kept.push_back(side.at(from / (from - to)));
      }
    }
    corners_ = std::move(kept);
  }

  std::vector<Vec2> corners_{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
};

}  // namespace swarmplan::detail
