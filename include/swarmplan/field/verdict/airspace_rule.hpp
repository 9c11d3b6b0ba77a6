#pragma once

#include <optional>
#include <vector>

#include "swarmplan/field/fault.hpp"
#include "swarmplan/field/geometry/neighbourhood.hpp"
#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/start/zone_floors.hpp"

namespace swarmplan::detail {

/// Holds paths against a survey's zones and fences, by GEOS alone.
class AirspaceRule {
 public:
  using Kind = field::Fault::Kind;

  /// The paths will lie within `extent`.
  AirspaceRule(const field::Survey& survey, const Projection& projection, const Shape& extent)
      : margin_m_(survey.margin_m - rounding_m),
        world_(extent.envelope().offset(survey.margin_m + 100)),
        zones_(projection.nothing),
        fence_(world_) {
    std::vector<Shape> zones;
    const ZoneFloors floors(survey);
    const field::Circle round_world{projection.frame.origin(), world_.reach_m()};
    for (const field::Region& zone : survey.no_fly) {
      if (floors.binds(zone) && may_reach(zone, round_world)) {
        zones.push_back(projection.shape_of(zone, Projection::Bias::grow) & world_);
      }
    }
    zones_ = zones_.union_of(zones);
    for (const field::Region& fence : survey.fences) {
      fence_ = fence_ & projection.shape_of(fence, Projection::Bias::shrink);
    }
  }

  /// A drone that is in the air where it may not be can only leave, by the shortest way or
  /// straight down.
  [[nodiscard]] std::optional<Kind> broken_by(Polyline path, bool airborne) const {
    if (airborne && trespass(std::span(path).first(1))) {
      if (length_m(path) < doorstep_m) {
        return std::nullopt;
      }
      const Shape outside = fence_.offset(-doorstep_m) - zones_.offset(doorstep_m);
      if (!outside.empty()) {
        path = split_at(path, outside.distance_to(path.front()) + 8 * doorstep_m).second;
      }
    }
    if (const auto kind = trespass(path)) {
      return kind;
    }
    // The margin does not bind on the way from a start within it, or to an end within it.
    std::span<const Vec2> middle = path;
    while (!middle.empty() && within_margin(middle.first(1))) {
      middle = middle.subspan(1);
    }
    while (!middle.empty() && within_margin(middle.last(1))) {
      middle = middle.first(middle.size() - 1);
    }
    return !middle.empty() && within_margin(middle) ? std::optional(Kind::within_margin)
                                                    : std::nullopt;
  }

 private:
  static constexpr double rounding_m = 0.01;
  static constexpr double doorstep_m = 0.25;

  [[nodiscard]] Shape shape_of(std::span<const Vec2> path) const {
    return zones_.line(length_m(path) > 0 ? path : path.first(1));
  }

  [[nodiscard]] std::optional<Kind> trespass(std::span<const Vec2> path) const {
    const Shape line = shape_of(path);
    if (zones_.intersects(line)) {
      return Kind::in_zone;
    }
    // A launch point may be drawn on the fence.
    return fence_.covers(line) || fence_.offset(6 * rounding_m).covers(line)
               ? std::nullopt
               : std::optional(Kind::outside_fence);
  }

  [[nodiscard]] bool within_margin(std::span<const Vec2> path) const {
    const Shape line = shape_of(path);
    return (!zones_.empty() && zones_.distance_between_outlines(line) < margin_m_) ||
           fence_.distance_between_outlines(line) < margin_m_;
  }

  double margin_m_;
  Shape world_;
  Shape zones_;
  Shape fence_;
};

}  // namespace swarmplan::detail
