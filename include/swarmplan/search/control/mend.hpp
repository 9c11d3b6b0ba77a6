#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/search/control/walker.hpp"

namespace swarmplan::detail {

/// Walks from a draft that lacks stops, as after a drone is lost, towards a plan with all of them.
/// They go in whether they fit or not, in the order of the plan `other`. The tours are then
/// squeezed back within their batteries, and shed what still overruns.
inline void mend(Walker& walker, const SearchInstance& instance, const StopLists& draft,
                 const Solution& other, Budget& budget) {
  Score aim = other.score;
  aim.reward = instance.servable_reward;
  const auto whole = [&] { return walker.best().score().has_reward(aim.reward); };
  const auto add = [&](const std::vector<Stop>& stops) {
    if (budget.spent() < tuning::mending::add_until) {
      walker.add(stops);
    }
  };
  walker.load(draft);
  walker.set_temperature(tuning::mending::adding_heat, 0, true, aim);
  std::ranges::for_each(other.visits, add);
  add(instance.targets);
  walker.regroup(std::min(tuning::mending::coarse_share * budget.expected_iterations(),
                          tuning::coarse::most_iterations),
                 tuning::coarse::hot, budget);

  const double last = budget.iterations() + tuning::mending::squeezing_per_target *
                                                static_cast<double>(instance.targets.size());
  while (!whole() && budget.spent() < tuning::mending::squeeze_until &&
         budget.iterations() < last) {
    walker.advance(tuning::mending::squeezing_heat, 0, true, aim, budget);
  }
  if (whole()) {
    return;
  }
  if (instance.plain()) {
    StopLists tours = walker.visits();
    for (DroneId drone = 0; drone < tours.size(); ++drone) {
      shed(instance, drone, tours[drone]);
    }
    walker.go_to(tours);
  }
  walker.load(walker.best().visits());
}

}  // namespace swarmplan::detail
