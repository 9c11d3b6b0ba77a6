#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/site/ground.hpp"
#include "swarmplan/field/site/stay_inside.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Where a flight begins or ends, and the way from there into the free space. That is one point,
/// unless the place lies in a zone, outside the fence or within the margin.
struct Anchor {
  Polyline way{Vec2::Zero()};

  [[nodiscard]] const Vec2& point() const { return way.front(); }
  [[nodiscard]] const Vec2& gate() const { return way.back(); }
};

/// Where drones may fly: inside the fence and outside the zones, by the margin.
class FreeSpace {
 public:
  FreeSpace(const Ground& ground, const field::Survey& survey)
      : shape(lay_out(ground, survey)),
        airspace(std::make_shared<const Airspace>(shape)),
        ground_(&ground),
        margin_m_(survey.margin_m) {}

  Shape shape;
  std::shared_ptr<const Airspace> airspace;

  [[nodiscard]] bool holds(const Vec2& point) const { return airspace->holds({point, point}); }

  /// The separate parts of it that hold any of the points.
  [[nodiscard]] Shape parts_with(std::span<const Vec2> points) const {
    std::vector<Shape> parts = shape.parts();
    std::erase_if(parts, [&](const Shape& part) {
      return std::ranges::none_of(
          points, [&](const Vec2& point) { return part.distance_to(point) < Ground::clearance_m; });
    });
    return shape.union_of(parts);
  }

  [[nodiscard]] std::optional<Anchor> anchor_at(const Vec2& point) const {
    return holds(point) ? Anchor{{point}} : way_into(shape, point);
  }

  /// The way from a point into some of the free space. It leaves a zone by the shortest way and
  /// crosses none, and keeps as much of the margin as there is room for.
  [[nodiscard]] std::optional<Anchor> way_into(const Shape& goal, const Vec2& point) const {
    if (goal.empty()) {
      return std::nullopt;
    }
    const Polyline direct{point, nearest_in(goal, point)};
    Polyline way{point};
    if (!ground_->permits(way)) {
      const Shape outside = ground_->space_at(least_margin_m, 0, true);
      way.push_back(nearest_in(outside, point));
      if (ground_->permits(split_at(direct, length_m(way) + 1).second)) {
        return Anchor{direct};
      }
    } else if (ground_->permits(direct)) {
      return Anchor{direct};
    }
    for (const double margin_m : {margin_m_ / 2, margin_m_ / 4, margin_m_ / 8, least_margin_m}) {
      if (const Polyline squeeze =
              way_between_zones(goal, way.back(), std::max(margin_m, least_margin_m));
          !squeeze.empty()) {
        way.insert(way.end(), squeeze.begin(), squeeze.end());
        return Anchor{way};
      }
    }
    return std::nullopt;
  }

  static Vec2 nearest_in(const Shape& space, const Vec2& point) {
    return space.gap_to(space.point(point)).from;
  }

 private:
  static constexpr double least_margin_m = 0.1;

  /// Outlines with many vertices are simplified until paths are quick to find.
  static Shape lay_out(const Ground& ground, const field::Survey& survey) {
    constexpr std::size_t comfortable_corners = 400;
    const double usual_tolerance_m =
        std::max(survey.margin_m + Ground::clearance_m, survey.swath_m / 4);
    for (double tolerance_m = 0;; tolerance_m = std::max(0.25, 2 * tolerance_m)) {
      Shape space = ground.space_at(survey.margin_m, tolerance_m);
      if (survey.stay_inside && space.vertex_count() <= limits::airspace_corners) {
        // A drone in the air needs some space, even if zones now cover the area.
        const Shape inside = InsideSpace(ground, space, tolerance_m).shape();
        space = inside.empty() ? space : inside;
      }
      const std::size_t corners = space.vertex_count();
      if (corners <=
          (2 * tolerance_m > usual_tolerance_m ? limits::airspace_corners : comfortable_corners)) {
        return space;
      }
      if (tolerance_m > 4 * usual_tolerance_m) {
        refuse(
            "the zones and fences near the area{} have {} corners even when simplified; the limit "
            "is {}",
            survey.stay_inside ? ", and its outline," : "", corners, limits::airspace_corners);
      }
    }
  }

  /// The shortest way to the goal under a narrower margin, without its start. Empty if none.
  [[nodiscard]] Polyline way_between_zones(const Shape& goal, const Vec2& point,
                                           double margin_m) const {
    constexpr double reach_m = 1500;
    constexpr std::size_t most_gates = 40;
    const Shape narrow = ground_->space_at(margin_m, 0, true) &
                         shape.point(point).offset(reach_m + goal.distance_to(point));
    if (narrow.empty() || narrow.vertex_count() > limits::airspace_corners) {
      return {};
    }
    const Vec2 entry = nearest_in(narrow, point);
    if (!ground_->permits(std::array{point, entry})) {
      return {};
    }
    Polyline gates;
    for (const Segment& edge : goal.edges()) {
      gates.push_back(edge.nearest_to(entry));
    }
    sort_by(gates, [&](const Vec2& gate) { return (gate - entry).norm(); });
    gates.resize(std::min(gates.size(), most_gates));
    const Airspace between(narrow);
    Polyline best;
    for (const Vec2& gate : gates) {
      if (Polyline way{entry}; between.route(entry, gate, way)) {
        way.push_back(gate);
        best = best.empty() || length_m(way) < length_m(best) ? way : best;
      }
    }
    return best;
  }

  const Ground* ground_;
  double margin_m_;
};

}  // namespace swarmplan::detail
