#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/planners/make_plan.hpp"

namespace swarmplan {

/// The fleet with `count` flights per drone: entry `sortie * drones + drone`. Each later flight has
/// a full battery, begins where the drone lands, and is delayed as if those before it used all of
/// theirs. A search for the least makespan therefore fills the early flights first.
template <Graph G>
Fleet<typename G::Scalar> with_sorties(const Problem<G>& problem, std::size_t count,
                                       double swap_s) {
  detail::require_non_negative("swap_s", swap_s);
  const std::size_t drones = problem.fleet.size();
  if (count == 0 || count > limits::drones / std::max<std::size_t>(drones, 1)) {
    detail::refuse("sorties is {} for {} drones; there must be from 1 to {} flights in all", count,
                   drones, limits::drones);
  }
  auto fleet = problem.fleet;
  while (fleet.size() < count * drones) {
    auto next = fleet[fleet.size() - drones];
    const double usable = std::max(0.0, next.battery - problem.model.reserve);
    next.delay_s += static_cast<typename G::Scalar>(next.flight_time_s * usable + swap_s);
    next.start = next.landing();
    next.battery = 1;
    next.airborne = false;
    fleet.push_back(next);
  }
  return fleet;
}

namespace detail {

/// Deals a sequence of nodes out to the fleet in order, each drone taking a run for as long as it
/// can land by the deadline. What a drone cannot fly even on its own is left for the next.
template <Graph G>
Visits deal_out(const Problem<G>& problem, std::vector<NodeId>& order, double deadline_s) {
  Visits visits(problem.fleet.size());
  for (std::size_t drone = 0; drone < visits.size() && !order.empty(); ++drone) {
    const FlightCosts costs(problem, drone);
    const auto allowed = [&](const PathEnd& path) {
      return costs.safe(path) && costs.land_s(path) + problem.fleet[drone].delay_s <= deadline_s;
    };
    const auto first = std::ranges::find_if(
        order, [&](NodeId node) { return allowed(costs.fly(costs.take_off(), node)); });
    auto last = first;
    for (PathEnd path = costs.take_off(); last != order.end(); ++last) {
      if (path = costs.fly(path, *last); !allowed(path)) {
        break;
      }
    }
    visits[drone].assign(first, last);
    order.erase(first, last);
  }
  return visits;
}

/// Cuts one long tour into the fleet's tours, with the last landing as early as that allows.
template <Graph G>
Visits split_tour(const Problem<G>& problem, const std::vector<NodeId>& order) {
  std::vector<NodeId> left = order;
  Visits best = deal_out(problem, left, infinity);
  const std::size_t fewest_left = left.size();
  double early_s = 0;
  double late_s = 0;
  for (std::size_t drone = 0; drone < best.size(); ++drone) {
    if (!best[drone].empty()) {
      late_s = std::max(
          late_s, problem.fleet[drone].delay_s + FlightCosts(problem, drone).tour_s(best[drone]));
    }
  }
  for (int halving = 0; halving < 10 && fewest_left == 0; ++halving) {
    const double deadline_s = (early_s + late_s) / 2;
    left = order;
    Visits visits = deal_out(problem, left, deadline_s);
    (left.empty() ? late_s : early_s) = deadline_s;
    if (left.empty()) {
      best = std::move(visits);
    }
  }
  return best;
}

}  // namespace detail
}  // namespace swarmplan
