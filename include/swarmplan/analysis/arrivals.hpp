#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "swarmplan/model/plan.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan::detail {

/// The one that was asked for, or else the latest that any drone could land.
template <Graph G>
double horizon_s(const Problem<G>& problem, std::optional<double> asked_s) {
  if (asked_s) {
    require_non_negative("horizon_s", *asked_s);
    return *asked_s;
  }
  double latest_s = 0;
  for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
    if (const double budget_s = FlightCosts(problem, drone).budget_s(); budget_s > 0) {
      latest_s = std::max(latest_s, problem.fleet[drone].delay_s + budget_s);
    }
  }
  return latest_s;
}

/// Sums of the rewards, each times a time.
struct Finds {
  double arrivals = 0;   ///< Of the visited nodes, times the first arrival.
  double earliness = 0;  ///< Times how long before the horizon that is.
  double waiting = 0;    ///< Of all nodes, times the arrival or the horizon, whichever comes first.
};

template <Graph G>
Finds finds_of(const Problem<G>& problem, const Plan<typename G::Scalar>& plan, double horizon_s) {
  std::vector<double> arrivals_s(problem.graph.size(), infinity);
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    const FlightCosts costs(problem, drone);
    PathEnd path = costs.take_off();
    for (const NodeId node : plan.tours[drone].nodes) {
      path = costs.fly(path, node);
      double& first_s = arrivals_s[std::min(node, twin_of(problem.graph, node))];
      first_s = std::min(first_s, problem.fleet[drone].delay_s + path.seconds);
    }
  }
  Finds finds;
  for (NodeId node = 0; node < arrivals_s.size(); ++node) {
    const double reward = twin_of(problem.graph, node) < node ? 0 : problem.reward(node);
    finds.arrivals += arrivals_s[node] < infinity ? reward * arrivals_s[node] : 0;
    finds.earliness += reward * std::max(0.0, horizon_s - arrivals_s[node]);
    finds.waiting += reward * std::min(horizon_s, arrivals_s[node]);
  }
  return finds;
}

}  // namespace swarmplan::detail
