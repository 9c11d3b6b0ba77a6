#pragma once

#include <vector>

#include "swarmplan/field/belief/believe.hpp"
#include "swarmplan/field/belief/finds.hpp"
#include "swarmplan/field/geometry/box.hpp"

namespace swarmplan::detail {

/// On a grid that is coarse enough to store and to draw.
inline field::ProbabilityMap map_of(const BeliefGrid& belief, const Site& site) {
  constexpr double most_cells_across = 300;
  constexpr int probes_across = 4;
  // The frame's origin is the map's centre, so that their axes agree.
  const Eigen::AlignedBox2d box = box_of(site.ground->area);
  const Vec2 size = 2 * box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs());
  const double cell_m = std::max(3 * belief.lattice->step_m(), size.maxCoeff() / most_cells_across);
  field::ProbabilityMap map{site.frame().origin(), cell_m,
                            static_cast<std::size_t>(std::ceil(size.x() / cell_m))};
  map.chances.resize(map.columns * static_cast<std::size_t>(std::ceil(size.y() / cell_m)));
  for (std::size_t cell = 0; cell < map.chances.size(); ++cell) {
    const std::size_t row = cell / map.columns;
    const Vec2 low = map.corner() + cell_m * Vec2(static_cast<double>(cell % map.columns),
                                                  static_cast<double>(row));
    for (int north = 0; north < probes_across; ++north) {
      for (int east = 0; east < probes_across; ++east) {
        const auto sample =
            belief.lattice->sample_at(low + cell_m / probes_across * Vec2(east + 0.5, north + 0.5));
        map.chances[cell] += sample ? belief.chances[*sample] : 0;
      }
    }
  }
  const double sum = std::accumulate(map.chances.begin(), map.chances.end(), 0.0);
  const double scale = sum > 0 ? belief.inside() / sum : 0;
  for (float& chance : map.chances) {
    chance = static_cast<float>(chance * scale);
  }
  map.elsewhere = belief.elsewhere;
  return map;
}

/// Flies a timetable over the belief, and takes out what it finds. `plan` is that timetable on the
/// globe.
inline field::FindingCurve fly_over(BeliefGrid& belief, const Timetable& timetable,
                                    const field::SurveyPlan& plan) {
  const Site& site = *timetable.site;
  std::vector<Find> finds;
  belief.with_hidden(hidden_from(site, with_flights({}, plan, site.frame())),
                     [&] { finds = finds_of(belief, timetable.flights, site.survey().detection); });
  return curve_of(finds, timetable.makespan_s());
}

inline field::Outlook outlook_of(const BeliefGrid& before, const Timetable& timetable,
                                 const field::SurveyPlan& plan) {
  const Site& site = *timetable.site;
  BeliefGrid left = before;
  field::Outlook outlook{.found = fly_over(left, timetable, plan), .before = map_of(before, site)};
  BeliefGrid after = left;
  after.normalise();
  outlook.after = map_of(after, site);

  const BeliefGrid prior = prior_of(site);
  BeliefGrid never_found = prior;
  count_the_past(never_found, site, {});
  fly_over(never_found, timetable, plan);
  for (const Shape& area : area_shapes(site)) {
    const auto taken = [&](const BeliefGrid& from, const BeliefGrid& to) {
      const double chance = from.within(area);
      return chance > 0 ? std::max(0.0, 1 - to.within(area) / chance) : 0;
    };
    const double detection = taken(before, left);
    outlook.areas.push_back({before.within(area), detection,
                             prior.within(area) > 0 ? taken(prior, never_found) : detection,
                             after.within(area)});
  }
  return outlook;
}

}  // namespace swarmplan::detail
