#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/model/plan.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan {

/// For each drone, the nodes that it visits between its start and its end.
using Visits = std::vector<std::vector<NodeId>>;

/// A plan's visits, for a warm start.
template <class S>
Visits visits_of(const Plan<S>& plan) {
  Visits visits;
  for (const auto& tour : plan.tours) {
    visits.push_back(tour.nodes.size() > 2
                         ? std::vector(tour.nodes.begin() + 1, tour.nodes.end() - 1)
                         : std::vector<NodeId>{});
  }
  return visits;
}

namespace detail {

/// The tour through all of `visits`, or an empty one if that breaks a rule.
template <Graph G>
Tour<typename G::Scalar> whole_tour(const FlightCosts<G>& costs, std::span<const NodeId> visits) {
  Tour<typename G::Scalar> tour;
  tour.nodes.reserve(visits.size() + 2);
  tour.nodes.push_back(costs.start());
  PathEnd path = costs.take_off();
  for (const NodeId node : visits) {
    path = costs.fly(path, node);
    if (costs.breaks_low_battery_rule(path)) {
      return {};
    }
    if (node != tour.nodes.back()) {
      tour.nodes.push_back(node);
    }
  }
  if (tour.nodes.size() == 1 || tour.nodes.back() != costs.end()) {
    tour.nodes.push_back(costs.end());
  }
  const double seconds = costs.land_s(path);
  tour.time_s = static_cast<typename G::Scalar>(seconds);
  if (!costs.fits(seconds)) {
    return {};
  }
  return tour;
}

/// The tour through `visits`, less any node from which the drone could not safely land.
template <Graph G>
Tour<typename G::Scalar> safe_tour(const FlightCosts<G>& costs, std::span<const NodeId> visits) {
  if (auto tour = whole_tour(costs, visits); !tour.nodes.empty()) {
    return tour;
  }
  std::vector<NodeId> kept;
  PathEnd path = costs.take_off();
  for (const NodeId node : visits) {
    if (const PathEnd next = costs.fly(path, node); costs.safe(next)) {
      path = next;
      kept.push_back(node);
    }
  }
  return whole_tour(costs, kept);
}

/// Grounds each drone that would fly from its start straight to its end and gain nothing by it.
template <Graph G>
void ground_idle_drones(const Problem<G>& problem, const Visits& visits,
                        Plan<typename G::Scalar>& plan) {
  const auto direct = [](const auto& tour) { return tour.nodes.size() == 2; };
  if (std::ranges::none_of(plan.tours, direct)) {
    return;
  }
  std::vector<std::size_t> visitors(problem.graph.size());
  std::vector<std::size_t> idle;
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    for (const NodeId node : plan.tours[drone].nodes) {
      ++visitors[node];
    }
    if (direct(plan.tours[drone]) && !problem.fleet[drone].airborne) {
      idle.push_back(drone);
    }
  }
  // Where only one is needed, it is the one that was asked to go, or else the quickest.
  const auto less_dispensable = [&](std::size_t one, std::size_t other) {
    const auto ends_s = [&](std::size_t drone) {
      return plan.tours[drone].time_s + problem.fleet[drone].delay_s;
    };
    return visits[one].empty() == visits[other].empty() ? ends_s(one) <= ends_s(other)
                                                        : visits[other].empty();
  };
  while (!idle.empty()) {
    auto next = idle.begin();
    for (auto other = next + 1; other != idle.end(); ++other) {
      next = less_dispensable(*next, *other) ? other : next;
    }
    const std::size_t drone = *next;
    idle.erase(next);
    const auto& nodes = plan.tours[drone].nodes;
    const std::size_t own_visits = nodes.front() == nodes.back() ? 2 : 1;
    const bool gains = std::ranges::any_of(nodes, [&](NodeId node) {
      return visitors[node] == own_visits && problem.reward(node) > 0;
    });
    if (!gains || FlightCosts(problem, drone).budget_s() <= 0) {
      --visitors[nodes.front()];
      --visitors[nodes.back()];
      plan.tours[drone] = {};
    }
  }
}

/// `make_plan` for a problem and visits that are known to be well formed.
template <Graph G>
Plan<typename G::Scalar> safe_plan(const Problem<G>& problem, const Visits& visits) {
  Plan<typename G::Scalar> plan;
  for (std::size_t drone = 0; drone < visits.size(); ++drone) {
    plan.tours.push_back(safe_tour(FlightCosts(problem, drone), visits[drone]));
  }
  ground_idle_drones(problem, visits, plan);
  return plan;
}

/// Drops the visits that gain nothing: nodes without a reward, and a drone's own start and end.
/// Returns whether there was any.
template <Graph G>
bool drop_worthless(const Problem<G>& problem, Visits& visits) {
  std::size_t dropped = 0;
  for (std::size_t index = 0; index < visits.size(); ++index) {
    const auto& drone = problem.fleet[index];
    dropped += std::erase_if(visits[index], [&](NodeId node) {
      return problem.reward(node) == 0 || node == drone.start || node == drone.landing();
    });
  }
  return dropped > 0;
}

template <Graph G>
void validate_visits(std::string_view field, const Problem<G>& problem, const Visits& visits) {
  if (visits.size() != problem.fleet.size()) {
    refuse("{} has {} tours; it needs one for each of {} drones", field, visits.size(),
           problem.fleet.size());
  }
  for (std::size_t drone = 0; drone < visits.size(); ++drone) {
    for (const NodeId node : visits[drone]) {
      if (node >= problem.graph.size()) {
        require_node(fmt::format("a node of {}[{}]", field, drone), node, problem.graph.size());
      }
    }
  }
}

}  // namespace detail

/// The last step of every planner, yours too: adds the starts and ends, times the tours, and drops
/// any visit that would break a battery or the low-battery rule. The result always passes `verify`.
template <Graph G>
Plan<typename G::Scalar> make_plan(const Problem<G>& problem, const Visits& visits) {
  validate(problem);
  detail::validate_visits("visits", problem, visits);
  return detail::safe_plan(problem, visits);
}

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION Plan<> detail::safe_plan(const PointProblem&, const Visits&);
#endif

}  // namespace swarmplan
