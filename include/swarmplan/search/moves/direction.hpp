#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/planners/make_plan.hpp"

namespace swarmplan::detail {

/// Turns round each tour that costs the same either way, if that leaves the drone nearer home when
/// its battery runs low. If it never does, the way that is nearer home late in the flight is taken.
template <Graph G>
void fly_far_part_first(const Problem<G>& problem, Plan<typename G::Scalar>& plan) {
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    auto& tour = plan.tours[drone];
    const FlightCosts costs(problem, drone);
    if (tour.nodes.size() < 3 || costs.start() != costs.end()) {
      continue;
    }
    std::vector<NodeId> backwards(tour.nodes.rbegin() + 1, tour.nodes.rend() - 1);
    for (NodeId& node : backwards) {
      node = twin_of(problem.graph, node);
    }
    auto reversed = whole_tour(costs, backwards);
    const auto risk = [&](const std::vector<NodeId>& nodes) {
      const double low_share = 0.3;
      const double late_share =
          1 - (1 - low_share) * tour.time_s / problem.fleet[drone].flight_time_s;
      return std::pair(distance_at_battery_m(problem.graph, costs, nodes, low_share),
                       distance_at_battery_m(problem.graph, costs, nodes,
                                             late_share - 1 + problem.fleet[drone].battery));
    };
    if (!reversed.nodes.empty() && std::abs(reversed.time_s - tour.time_s) <= 1e-12 * tour.time_s &&
        risk(reversed.nodes) < risk(tour.nodes)) {
      tour.nodes = std::move(reversed.nodes);
    }
  }
}

}  // namespace swarmplan::detail
