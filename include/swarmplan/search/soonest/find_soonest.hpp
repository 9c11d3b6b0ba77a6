#pragma once

#include <deque>
#include <functional>

#include "swarmplan/search/control/side_by_side.hpp"
#include "swarmplan/search/soonest/soonest_walk.hpp"

namespace swarmplan::detail {

/// The threads explore apart, and then all refine the best plan. `on_step` is called on this
/// thread.
inline StopLists find_soonest(const SearchInstance& instance, const SearchOptions& options,
                              Budget budget, const StopLists& start,
                              std::function<void(const Score&)> on_step) {
  std::stop_source abandon;
  budget.also_stop_on(abandon.get_token());
  Random seeds(options.seed);
  std::deque<SoonestWalk> walks;
  while (walks.size() < options.threads && (walks.empty() || budget.spent() < 1)) {
    walks.emplace_back(instance, budget, seeds.bits());
  }
  walks.front().on_step = std::move(on_step);
  StopLists best = start;
  for (const auto stage : {&SoonestWalk::explore, &SoonestWalk::refine}) {
    side_by_side(walks.size(), abandon, [&](std::size_t thread) { (walks[thread].*stage)(best); });
    best = std::ranges::min_element(walks,
                                    [](const SoonestWalk& one, const SoonestWalk& other) {
                                      return one.best().score.beats(other.best().score,
                                                                    Objective::soonest);
                                    })
               ->best()
               .visits;
  }
  return best;
}

}  // namespace swarmplan::detail
