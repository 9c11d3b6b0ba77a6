#pragma once

#include <algorithm>
#include <vector>

#include "support/plan_checks.hpp"

namespace swarmplan::test {

/// For each set of nodes, as a bit mask: the least times in which the fleet visits exactly those.
struct Optima {
  std::vector<double> total_time_s;
  std::vector<double> makespan_s;
};

/// One drone's quickest tour for each set of nodes, by trying every order.
template <Graph G>
std::vector<double> quickest_tours_s(const Problem<G>& problem, std::size_t index) {
  const auto& drone = problem.fleet[index];
  const std::size_t terminals =
      (std::size_t{1} << drone.start) | (std::size_t{1} << drone.landing());
  std::vector<double> quickest(std::size_t{1} << problem.graph.size(), detail::infinity);
  for (std::size_t set = terminals; set < quickest.size(); set = (set + 1) | terminals) {
    std::vector<NodeId> tour{drone.start};
    for (NodeId node = 0; node < problem.graph.size(); ++node) {
      if ((((set & ~terminals) >> node) & 1U) != 0) {
        tour.push_back(node);
      }
    }
    tour.push_back(drone.landing());
    for (bool more = true; more; more = std::next_permutation(tour.begin() + 1, tour.end() - 1)) {
      quickest[set] = std::min(quickest[set],
                               reference_tour_s(problem, index, tour).value_or(detail::infinity));
    }
  }
  return quickest;
}

template <Graph G>
Optima brute_force(const Problem<G>& problem) {
  const std::vector<double> none(std::size_t{1} << problem.graph.size(), detail::infinity);
  Optima best{none, none};
  best.total_time_s[0] = best.makespan_s[0] = 0;
  for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
    const std::vector<double> tours_s = quickest_tours_s(problem, drone);
    const Optima before = best;
    for (std::size_t done = 0; done < none.size(); ++done) {
      for (std::size_t set = 0; set < none.size(); ++set) {
        double& total_s = best.total_time_s[done | set];
        double& makespan_s = best.makespan_s[done | set];
        total_s = std::min(total_s, before.total_time_s[done] + tours_s[set]);
        makespan_s = std::min(makespan_s, std::max(before.makespan_s[done],
                                                   problem.fleet[drone].delay_s + tours_s[set]));
      }
    }
  }
  return best;
}

/// The most reward, and the least of `times_s` with that much.
template <Graph G>
std::pair<double, double> optimum(const Problem<G>& problem, const std::vector<double>& times_s) {
  std::pair best(0.0, -0.0);
  for (std::size_t set = 0; set < times_s.size(); ++set) {
    double reward = 0;
    for (NodeId node = 0; node < problem.graph.size(); ++node) {
      reward += ((set >> node) & 1U) != 0 ? problem.reward(node) : 0;
    }
    best = times_s[set] < detail::infinity ? std::max(best, {reward, -times_s[set]}) : best;
  }
  return {best.first, -best.second};
}

}  // namespace swarmplan::test
