#pragma once

#include <functional>

#include "swarmplan/model/linkage.hpp"
#include "swarmplan/search/control/budget.hpp"
#include "swarmplan/search/state/solution.hpp"

namespace swarmplan::detail {

/// The one door to the engine, which knows nothing of graphs. Returns the best plan found from
/// `start`, or from `draft` if there is one. `on_step` is called on this thread.
SWARMPLAN_INLINE StopLists anneal(const SearchInstance& instance, const Bounds& bounds,
                                  const SearchOptions& options, const Budget& budget,
                                  const Solution& start, const StopLists* draft,
                                  std::function<void(const Score&)> on_step);

}  // namespace swarmplan::detail

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_CORE)
#include "swarmplan/search/control/engine.hpp"

namespace swarmplan::detail {

SWARMPLAN_INLINE StopLists anneal(const SearchInstance& instance, const Bounds& bounds,
                                  const SearchOptions& options, const Budget& budget,
                                  const Solution& start, const StopLists* draft,
                                  std::function<void(const Score&)> on_step) {
  return Engine(instance, bounds, options, std::move(on_step)).run(budget, start, draft);
}

}  // namespace swarmplan::detail
#endif
