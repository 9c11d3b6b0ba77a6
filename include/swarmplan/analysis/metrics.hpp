#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "swarmplan/analysis/arrivals.hpp"

namespace swarmplan {

struct Metrics {
  std::size_t nodes_visited = 0;  ///< Starts and ends of the tours included.
  double coverage = 0;            ///< Share of all nodes.
  double reward = 0;
  double total_time_s = 0;
  double makespan_s = 0;  ///< When the last drone lands.
  /// From each node between a tour's start and end to that drone's landing place.
  double mean_distance_m = 0;
  /// From the first node reached with under 30% of a full battery to the landing place: the mean
  /// over the drones that get so low, if any does.
  std::optional<double> distance_at_30_percent_m{};
  std::optional<double> distance_at_25_percent_m{};
  std::vector<NodeId> left_out{};  ///< Nodes with a reward that no tour visits.
  /// The first arrivals at the visited nodes, weighted by their rewards. None if those are all 0.
  std::optional<double> mean_time_to_find_s{};
  /// The sum of reward x (horizon - first arrival), over the nodes reached before the horizon.
  double earliness = 0;
};

namespace detail {

class Mean {
 public:
  void add(std::optional<double> value) {
    sum_ += value.value_or(0);
    count_ += value ? 1 : 0;
  }
  [[nodiscard]] std::optional<double> value() const {
    return count_ > 0 ? std::optional(sum_ / count_) : std::nullopt;
  }

 private:
  double sum_ = 0;
  double count_ = 0;
};

template <Graph G>
std::optional<double> distance_at_battery_m(const G& graph, const FlightCosts<G>& costs,
                                            std::span<const NodeId> tour, double share) {
  PathEnd path = costs.take_off();
  for (const NodeId node : tour) {
    path = costs.fly(path, node);
    if (path.seconds > costs.time_until_s(share)) {
      return range_m(graph, node, costs.end());
    }
  }
  return std::nullopt;
}

/// The counts, the reward and the times; the rest of the metrics is left at zero.
template <Graph G>
Metrics tally(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  Metrics result;
  std::vector<bool> visited(problem.graph.size());
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    const auto& tour = plan.tours[drone];
    for (const NodeId node : tour.nodes) {
      visited[node] = visited[twin_of(problem.graph, node)] = true;
    }
    result.total_time_s += tour.time_s;
    if (!tour.nodes.empty()) {
      result.makespan_s =
          std::max<double>(result.makespan_s, problem.fleet[drone].delay_s + tour.time_s);
    }
  }
  double count = 0;
  for (NodeId node = 0; node < visited.size(); ++node) {
    if (twin_of(problem.graph, node) < node) {
      continue;
    }
    ++count;
    if (visited[node]) {
      ++result.nodes_visited;
      result.reward += problem.reward(node);
    } else if (problem.reward(node) > 0) {
      result.left_out.push_back(node);
    }
  }
  result.coverage = count > 0 ? static_cast<double>(result.nodes_visited) / count : 0;
  return result;
}

template <Graph G>
void validate_shape(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  if (plan.tours.size() != problem.fleet.size()) {
    refuse("tours has {} entries; it needs one for each of {} drones", plan.tours.size(),
           problem.fleet.size());
  }
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    if (const auto& nodes = plan.tours[drone].nodes; !nodes.empty()) {
      require_node(fmt::format("a node of tours[{}]", drone), std::ranges::max(nodes),
                   problem.graph.size());
    }
  }
}

}  // namespace detail

/// The paper's measures, with the total time, the makespan and how soon the nodes are reached. Tour
/// times are taken as stated. Without a horizon, it is the latest that any drone could land.
template <Graph G>
[[nodiscard]] Metrics metrics(const Problem<G>& problem, const Plan<typename G::Scalar>& plan,
                              std::optional<double> horizon_s) {
  detail::validate_fields(problem);
  detail::validate_shape(problem, plan);
  detail::Mean distance;
  detail::Mean at_30;
  detail::Mean at_25;
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    const detail::FlightCosts costs(problem, drone);
    const std::vector<NodeId>& nodes = plan.tours[drone].nodes;
    for (std::size_t place = 1; place + 1 < nodes.size(); ++place) {
      distance.add(detail::range_m(problem.graph, nodes[place], costs.end()));
    }
    at_30.add(detail::distance_at_battery_m(problem.graph, costs, nodes, 0.30));
    at_25.add(detail::distance_at_battery_m(problem.graph, costs, nodes, 0.25));
  }
  Metrics result = detail::tally(problem, plan);
  result.mean_distance_m = distance.value().value_or(0);
  result.distance_at_30_percent_m = at_30.value();
  result.distance_at_25_percent_m = at_25.value();
  const detail::Finds finds =
      detail::finds_of(problem, plan, detail::horizon_s(problem, horizon_s));
  result.earliness = finds.earliness;
  if (result.reward > 0) {
    result.mean_time_to_find_s = finds.arrivals / result.reward;
  }
  return result;
}

template <Graph G>
[[nodiscard]] Metrics metrics(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  return metrics(problem, plan, std::nullopt);
}

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION Metrics metrics(const PointProblem&, const Plan<>&, std::optional<double>);
#endif

}  // namespace swarmplan
