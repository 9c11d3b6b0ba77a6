#pragma once

#include <numeric>
#include <vector>

#include "swarmplan/planners/make_plan.hpp"
#include "swarmplan/spatial/free_nodes.hpp"

namespace swarmplan::detail {

/// The frame that the paper's three algorithms share. Each drone has a builder, made from its
/// costs and `arguments`. Builders take turns in fleet order to `grow`, and retire when they
/// cannot.
template <class Builder, Graph G, class... Arguments>
Plan<typename G::Scalar> round_robin(const Problem<G>& problem, FreeNodes<G> free,
                                     const Arguments&... arguments) {
  std::vector<Builder> builders;
  for (const FlightCosts<G>& costs : fleet_costs(problem)) {
    builders.emplace_back(costs, arguments...);
  }
  std::vector<std::size_t> active(builders.size());
  std::iota(active.begin(), active.end(), std::size_t{0});
  while (!active.empty()) {
    std::size_t still_active = 0;
    for (const std::size_t drone : active) {
      if (builders[drone].grow(free)) {
        active[still_active++] = drone;
      }
    }
    active.resize(still_active);
  }
  Visits visits;
  for (Builder& builder : builders) {
    visits.push_back(builder.finish());
  }
  return safe_plan(problem, visits);
}

}  // namespace swarmplan::detail
