#pragma once

#include "swarmplan/field/shares/share_out.hpp"
#include "swarmplan/field/soonest/batteries.hpp"

namespace swarmplan::detail {

/// Of the ground not yet seen, as much as the fleet could want: round the place last seen, or else
/// round its first launch point.
inline Shape ground_to_cover(const Site& site) {
  constexpr double ample = 3;
  const double swath_m = site.swaths_m().back();
  Shape ground = site.visible;
  if (!site.start.seen.tracks.empty()) {
    ground = ground & (ground - site.start.seen.shape(site.ground->projection))
                          .offset(-swath_m / 8)
                          .offset(swath_m / 8);
  }
  const std::optional<std::size_t> sorties = site.survey().sorties;
  const double wanted_m2 =
      sorties ? ample * swath_m * range_m(site, batteries_of(site, *sorties).searching) : infinity;
  if (ground.area() <= wanted_m2 || ground.empty()) {
    return ground;
  }
  const Shape centre = ground.point(
      site.frame().to_metres(site.survey().last_seen.value_or(site.survey().fleet.front().launch)));
  Shape near = site.ground->projection.nothing;
  for (double radius_m = swath_m + std::sqrt(wanted_m2) / 2; near.area() < wanted_m2;
       radius_m *= 1.3) {
    near = ground & centre.widened(radius_m);
  }
  return near;
}

/// What the fleet would fly if all ground were alike, planned in a hurry.
inline SharedLanes cover_plainly(const SitePointer& whole, SearchOptions options) {
  constexpr std::size_t sweeps = 1;
  constexpr std::uint64_t most_iterations = 20'000;
  Site site = *whole;
  site.visible = ground_to_cover(site);
  LaidLanes laid{std::make_shared<const Site>(std::move(site))};
  if (!whole->searchers().empty()) {
    design_lanes(laid, {.sweeps = sweeps, .limit_s = options.time_limit_s.value_or(infinity) / 2});
  }
  number_lanes(laid.loose, whole->start.last_lane_id);
  options.objective = Objective::makespan;
  options.iterations = std::min(most_iterations, options.iterations.value_or(most_iterations));
  return share_out(laid, sharing_by_search(with_effort(options, 0.5, most_iterations)));
}

}  // namespace swarmplan::detail
