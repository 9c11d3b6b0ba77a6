#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/site/ground.hpp"

namespace swarmplan::detail {

/// Cuts a space down to the area, with passages that join the area's parts and the drones' places.
class InsideSpace {
 public:
  /// The area's outline is simplified by the tolerance, and drawn in by as much.
  InsideSpace(const Ground& ground, const Shape& space, double tolerance_m)
      : space_(space),
        outside_(space),
        inside_(space &
                ground.area.simplified(tolerance_m).offset(Ground::clearance_m / 2 - tolerance_m)) {
    if (inside_.empty()) {
      return;
    }
    join_parts();
    for (const Vec2& place : to_metres(ground.projection.frame, ground.places)) {
      const Shape gate = space.point(space.gap_to(space.point(place)).from);
      if (const Shape goal = inside_ & part_with(gate);
          !goal.empty() && ground.area.distance_to(place) > on_edge_m) {
        add_passage(gate.gap_to(goal), room_for_spots_m);
      }
    }
  }

  [[nodiscard]] Shape shape() const { return inside_ | (space_ & space_.union_of(passages_)); }

 private:
  static constexpr double on_edge_m = 0.02;
  static constexpr double room_for_spots_m = 20;
  static constexpr double room_to_pass_m = 2;

  [[nodiscard]] Shape part_with(const Shape& shape) const {
    for (const Shape& part : space_.parts()) {
      if (part.gap_to(shape).length() < on_edge_m) {
        return part;
      }
    }
    return space_.union_of({});
  }

  void add_passage(const Segment& gap, double half_width_m) {
    if (Polyline way{gap.from}; outside_.route(gap.from, gap.to, way)) {
      way.push_back(gap.to);
      passages_.push_back(
          space_.line(gap.length() > 0 ? way : Polyline{gap.from}).offset(half_width_m));
    }
  }

  /// Prim's algorithm, in each part of the space.
  void join_parts() {
    for (const Shape& room : space_.parts()) {
      std::vector<Shape> apart = (inside_ & room).parts();
      std::vector<Segment> gaps(apart.size(), {Vec2::Zero(), Vec2::Constant(infinity)});
      for (std::size_t next = 0; apart.size() > 1;) {
        const Shape joined = apart[next];
        apart.erase(apart.begin() + static_cast<std::ptrdiff_t>(next));
        gaps.erase(gaps.begin() + static_cast<std::ptrdiff_t>(next));
        for (std::size_t part = 0; part < apart.size(); ++part) {
          gaps[part] =
              std::ranges::min(gaps[part], joined.gap_to(apart[part]), {}, &Segment::length);
        }
        next = static_cast<std::size_t>(std::ranges::min_element(gaps, {}, &Segment::length) -
                                        gaps.begin());
        add_passage(gaps[next], room_to_pass_m);
      }
    }
  }

  Shape space_;
  Airspace outside_;
  Shape inside_;
  std::vector<Shape> passages_;
};

}  // namespace swarmplan::detail
