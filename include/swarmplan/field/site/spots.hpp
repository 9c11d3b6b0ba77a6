#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "swarmplan/field/site/free_space.hpp"

namespace swarmplan::detail {

/// Gives each drone a place of its own to take off from and land on.
class SpotLayout {
 public:
  SpotLayout(const Ground& ground, const FreeSpace& free, const field::Survey& survey)
      : ground_(&ground), free_(&free), survey_(&survey) {}

  /// Takes the point itself, if no other spot is too near.
  bool claim(const Vec2& point, double spacing_m = field::Separation::spots_m) {
    const bool clear = std::ranges::none_of(
        taken_, [&](const Vec2& spot) { return (spot - point).norm() < spacing_m - 1e-3; });
    if (clear) {
      taken_.push_back(point);
    }
    return clear;
  }

  /// A spot beside a launch point that is taken. Spots make a row across the way to the area, so
  /// that drones do not come and go over one another's.
  std::optional<Vec2> claim_beside(const Vec2& launch, double spacing_m) {
    for (const double step_m : {spacing_m, field::Separation::spots_m}) {
      for (const Vec2& spot : lattice_round(launch, step_m)) {
        if (serves(launch, spot) && claim(spot, step_m)) {
          return spot;
        }
      }
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Polyline lattice_round(const Vec2& launch, double step_m) const {
    constexpr double row_preference = 3.1;
    const Vec2 to_area = ground_->area.centroid() - launch;
    const Vec2 ahead = to_area.norm() > 1 ? to_area.normalized() : Vec2(0, 1);
    const int reach = 4 + static_cast<int>(2 * std::sqrt(survey_->fleet.size()));
    Polyline steps;
    for (int row = -reach; row <= reach; ++row) {
      for (int place = -reach; place <= reach; ++place) {
        steps.emplace_back(place, row);
      }
    }
    sort_by(steps,
            [&](const Vec2& step) { return std::hypot(step.x(), row_preference * step.y()); });
    for (Vec2& step : steps) {
      step = launch + step_m * (step.x() * Vec2(ahead.y(), -ahead.x()) + step.y() * ahead).eval();
    }
    return steps;
  }

  /// No nearer a zone or fence than the margin, unless the launch point is too.
  [[nodiscard]] bool serves(const Vec2& launch, const Vec2& spot) const {
    if (free_->holds(launch)) {
      return free_->airspace->holds({launch, spot}) && ground_->has_height_at(spot);
    }
    if (!ground_->permits(std::array{launch, spot}) || ground_->objection_to_spot(*survey_, spot)) {
      return false;
    }
    const std::optional<Anchor> old = free_->anchor_at(launch);
    const std::optional<Anchor> own = free_->anchor_at(spot);
    return old && own && free_->airspace->connects(old->gate(), own->gate());
  }

  const Ground* ground_;
  const FreeSpace* free_;
  const field::Survey* survey_;
  Polyline taken_;
};

}  // namespace swarmplan::detail
