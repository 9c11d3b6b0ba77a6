#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <tuple>
#include <vector>

#include "swarmplan/analysis/arrivals.hpp"
#include "swarmplan/analysis/earliness_bound.hpp"
#include "swarmplan/spatial/neighbours.hpp"

namespace swarmplan {
namespace detail {

/// No path from `origin` to each node (or back, if `inbound`) is shorter than this.
template <Graph G>
std::vector<double> least_distances_m(const G& graph, NodeId origin, bool inbound) {
  std::vector<double> metres(graph.size(), infinity);
  if constexpr (PlacedGraph<G>) {
    for (NodeId node = 0; node < metres.size(); ++node) {
      metres[node] = straight_m(graph, origin, node);
    }
  } else {
    std::vector<bool> settled(graph.size());
    metres[origin] = 0;
    for (NodeId at = origin; at != no_node;) {
      settled[at] = true;
      NodeId next = no_node;
      for (NodeId node = 0; node < metres.size(); ++node) {
        if (!settled[node]) {
          const double arc_m = inbound ? distance_m(graph, node, at) : distance_m(graph, at, node);
          metres[node] = std::min(metres[node], metres[at] + arc_m);
          next = next == no_node || metres[node] < metres[next] ? node : next;
        }
      }
      at = next;
    }
  }
  return metres;
}

/// Bounds from two relaxations: each node needs at least a round trip of its own, and each takes
/// up a least length of whichever tour holds it. Wind, turns and the low-battery rule are ignored.
/// When `out_of_time` says so the work ends early, with bounds that are weaker but still hold.
template <Graph G>
class Relaxation {
 public:
  Relaxation(const Problem<G>& problem, const NeighbourFinder<G>& neighbours,
             const std::function<bool()>& out_of_time)
      : problem_(&problem), nodes_(problem.graph.size()), drones_(problem.fleet.size()) {
    std::vector<std::vector<std::size_t>> bases(drones_.size());  // By the first drone of each.
    for (std::size_t drone = 0; drone < drones_.size(); ++drone) {
      const FlightCosts costs(problem, drone);
      std::size_t first = 0;
      while (problem.fleet[first].start != costs.start() ||
             problem.fleet[first].landing() != costs.end()) {
        ++first;
      }
      bases[first].push_back(drone);
      nodes_[costs.start()].terminal = nodes_[costs.end()].terminal = true;
      drones_[drone] = {costs.speed_mps(), costs.takeoff_s() + costs.landing_s(),
                        costs.budget_s() * (1 + rounding), problem.fleet[drone].delay_s,
                        costs.takeoff_s()};
    }
    for (std::size_t first = 0; first < bases.size(); ++first) {
      const auto& drone = problem.fleet[first];
      if (!bases[first].empty() &&
          !add_round_trips(drone.start, drone.landing(), bases[first], out_of_time)) {
        std::ranges::fill(nodes_,
                          Node{.round_trip_s = 0, .finish_s = 0, .arrival_s = 0, .terminal = true});
        return;
      }
    }
    for (NodeId node = 0; node < nodes_.size() && (node % 64 != 0 || !out_of_time()); ++node) {
      if (counts(node) && !nodes_[node].terminal) {
        std::tie(nodes_[node].share_m, nodes_[node].approach_m) = least_lengths_m(node, neighbours);
      }
    }
  }

  /// False only if no drone can visit the node.
  [[nodiscard]] bool reachable(NodeId node) const {
    return nearer_end(node, &Node::finish_s) < infinity;
  }

  /// The times are those for visiting every reachable node.
  [[nodiscard]] Bounds reachable_bounds() const {
    Bounds result{.most_reward = most_reward()};
    double work_m = 0;
    for (NodeId node = 0; node < nodes_.size(); ++node) {
      if (counts(node)) {
        work_m += nodes_[node].share_m;
        result.least_total_time_s =
            std::max(result.least_total_time_s, nearer_end(node, &Node::round_trip_s));
        result.least_makespan_s =
            std::max(result.least_makespan_s, nearer_end(node, &Node::finish_s));
      }
    }
    if (work_m > 0) {
      result.least_total_time_s = std::max(result.least_total_time_s, least_total_s(work_m));
      result.least_makespan_s = std::max(result.least_makespan_s, least_makespan_s(work_m));
    }
    return result;
  }

  [[nodiscard]] double most_earliness(double horizon_s) const {
    std::vector<Errand> errands;
    for (NodeId node = 0; node < nodes_.size(); ++node) {
      if (counts(node)) {
        errands.push_back(
            {problem_->reward(node), nearer_end(node, &Node::arrival_s), nodes_[node].approach_m});
      }
    }
    std::vector<Shift> shifts;
    shifts.reserve(drones_.size());
    for (const Worker& worker : drones_) {
      shifts.push_back({worker.delay_s + worker.takeoff_s, worker.speed_mps});
    }
    return detail::most_earliness(std::move(errands), std::move(shifts), horizon_s);
  }

  /// The bounds for all nodes, given those for the reachable ones.
  [[nodiscard]] Bounds for_all_nodes(Bounds result) const {
    bool coverable = result.least_makespan_s < infinity;
    for (NodeId node = 0; node < nodes_.size() && coverable; ++node) {
      coverable = problem_->reward(node) == 0 || reachable(node);
    }
    if (!coverable) {
      result.least_total_time_s = result.least_makespan_s = infinity;
    }
    return result;
  }

 private:
  struct Node {
    double round_trip_s = infinity;
    double finish_s = infinity;
    double arrival_s = infinity;
    double to_terminal_m = infinity;
    double share_m = 0;
    double approach_m = 0;
    bool terminal = false;
  };
  struct Worker {
    double speed_mps = 0;
    double fixed_s = 0;  ///< Spent by any flight that visits a node, beyond the nodes' shares.
    double budget_s = 0;
    double delay_s = 0;
    double takeoff_s = 0;
  };

  [[nodiscard]] double nearer_end(NodeId node, double Node::* field) const {
    return std::min(nodes_[node].*field, nodes_[twin_of(problem_->graph, node)].*field);
  }

  [[nodiscard]] bool counts(NodeId node) const {
    return problem_->reward(node) > 0 && reachable(node) && twin_of(problem_->graph, node) >= node;
  }

  bool add_round_trips(NodeId start, NodeId end, const std::vector<std::size_t>& drones,
                       const std::function<bool()>& out_of_time) {
    if (out_of_time()) {
      return false;
    }
    const std::vector<double> out_m = least_distances_m(problem_->graph, start, false);
    const std::vector<double> back_m = least_distances_m(problem_->graph, end, true);
    double first_leg_m = infinity;
    double last_leg_m = infinity;
    for (NodeId node = 0; node < nodes_.size(); ++node) {
      Node& entry = nodes_[node];
      entry.to_terminal_m = std::min({entry.to_terminal_m, out_m[node], back_m[node]});
      if (!entry.terminal && problem_->reward(node) > 0) {
        first_leg_m = std::min(first_leg_m, out_m[node]);
        last_leg_m = std::min(last_leg_m, back_m[node]);
      }
    }
    for (const std::size_t drone : drones) {
      const Worker& worker = drones_[drone];
      for (NodeId node = 0; node < nodes_.size(); ++node) {
        const double seconds = worker.fixed_s + (out_m[node] + back_m[node]) / worker.speed_mps;
        if (seconds <= worker.budget_s) {
          nodes_[node].round_trip_s = std::min(nodes_[node].round_trip_s, seconds);
          nodes_[node].finish_s = std::min(nodes_[node].finish_s, seconds + worker.delay_s);
          nodes_[node].arrival_s =
              std::min(nodes_[node].arrival_s,
                       worker.delay_s + worker.takeoff_s + out_m[node] / worker.speed_mps);
        }
      }
      if constexpr (!LanedGraph<G>) {
        drones_[drone].fixed_s +=
            (PlacedGraph<G> ? (first_leg_m + last_leg_m) / 2 : last_leg_m) / worker.speed_mps;
      }
      if (out_of_time()) {
        return false;
      }
    }
    return true;
  }

  /// The least length of a tour that a node takes up, and the shortest leg into it. Both are a
  /// lane's
  /// length or, without positions, the shortest arc in. Otherwise the first is half the two
  /// shortest edges, where a terminal may serve for both.
  [[nodiscard]] std::pair<double, double> least_lengths_m(
      NodeId node, const NeighbourFinder<G>& neighbours) const {
    const G& graph = problem_->graph;
    double least_m = infinity;  // NOLINT(misc-const-correctness): some graphs change it
    if constexpr (LanedGraph<G>) {
      least_m = straight_m(graph, node, graph.twin(node));
    } else if constexpr (PlacedGraph<G>) {
      std::array<std::uint32_t, 2> nearest{};
      const std::size_t found = neighbours.find(node, nearest);
      const auto edge_m = [&](std::size_t rank) {
        return std::min(nodes_[node].to_terminal_m,
                        rank < found ? straight_m(graph, node, nearest[rank]) : infinity);
      };
      return {(edge_m(0) + edge_m(1)) / 2, edge_m(0)};
    } else {
      for (NodeId from = 0; from < graph.size(); ++from) {
        least_m = std::min(least_m, from == node ? infinity : distance_m(graph, from, node));
      }
    }
    return {least_m, least_m};
  }

  /// How much length the fleet can fly and still land by `deadline_s`.
  [[nodiscard]] double capacity_m(double deadline_s) const {
    double metres = 0;
    for (const Worker& worker : drones_) {
      const double seconds = std::min(worker.budget_s, deadline_s - worker.delay_s);
      metres += worker.speed_mps * std::max(0.0, seconds - worker.fixed_s);
    }
    return metres;
  }

  /// A fractional knapsack, solved by selection rather than sorting to stay linear in time.
  [[nodiscard]] double most_reward() const {
    std::vector<std::pair<double, double>> items;  // Metres per reward, and the reward.
    bool whole_numbers = true;
    for (NodeId node = 0; node < nodes_.size(); ++node) {
      if (const double reward = problem_->reward(node); counts(node)) {
        items.emplace_back(nodes_[node].share_m / reward, reward);
        whole_numbers = whole_numbers && reward == std::floor(reward);
      }
    }
    double room_m = capacity_m(infinity);
    double total = 0;
    for (auto first = items.begin(), last = items.end(); first != last;) {
      const auto middle = first + (last - first - 1) / 2;
      std::nth_element(first, middle, last);
      double metres = 0;
      double reward = 0;
      for (auto item = first; item <= middle; ++item) {
        metres += item->first * item->second;
        reward += item->second;
      }
      if (metres <= room_m) {
        room_m -= metres;
        total += reward;
        first = middle + 1;
      } else if (last - first > 1) {
        last = middle + 1;
      } else {
        total += reward * room_m / metres;
        break;
      }
    }
    return whole_numbers ? std::floor(total + 1e-6) : total;
  }

  [[nodiscard]] double least_total_s(double work_m) const {
    double fixed_s = infinity;
    double speed_mps = 0;
    for (const Worker& worker : drones_) {
      fixed_s = std::min(fixed_s, worker.fixed_s);
      speed_mps = std::max(speed_mps, worker.speed_mps);
    }
    return fixed_s + work_m / speed_mps;
  }

  [[nodiscard]] double least_makespan_s(double work_m) const {
    if (capacity_m(infinity) < work_m) {
      return infinity;
    }
    double enough_s = 1;
    while (capacity_m(enough_s) < work_m) {
      enough_s *= 2;
    }
    double too_little_s = 0;
    for (int halving = 0; halving < 50; ++halving) {
      const double middle_s = (too_little_s + enough_s) / 2;
      (capacity_m(middle_s) < work_m ? too_little_s : enough_s) = middle_s;
    }
    return too_little_s;
  }

  const Problem<G>* problem_;
  std::vector<Node> nodes_;
  std::vector<Worker> drones_;
};

template <Graph G>
NeighbourFinder<G> rewarded_neighbours(const Problem<G>& problem) {
  return NeighbourFinder(problem.graph, [&](NodeId node) { return problem.reward(node) > 0; });
}

}  // namespace detail

/// The most reward and earliness that any plan can gain, and the least time in which one can visit
/// everything. The horizon is as for `metrics`.
template <Graph G>
[[nodiscard]] Bounds bounds(const Problem<G>& problem, std::optional<double> horizon_s) {
  validate(problem);
  const detail::Relaxation relaxation(problem, detail::rewarded_neighbours(problem),
                                      [] { return false; });
  Bounds result = relaxation.for_all_nodes(relaxation.reachable_bounds());
  result.most_earliness = relaxation.most_earliness(detail::horizon_s(problem, horizon_s));
  return result;
}

template <Graph G>
[[nodiscard]] Bounds bounds(const Problem<G>& problem) {
  return bounds(problem, std::nullopt);
}

}  // namespace swarmplan
