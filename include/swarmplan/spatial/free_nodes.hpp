#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "swarmplan/model/flight_costs.hpp"
#include "swarmplan/spatial/kd_tree.hpp"

namespace swarmplan::detail {

/// The nodes that no drone has yet taken. `nearest` gives exactly what a scan of them all would:
/// the cheapest leg, turns aside, with ties to the lowest index.
template <Graph G>
class FreeNodes {
 public:
  /// All nodes but the fleet's starts and ends.
  explicit FreeNodes(const Problem<G>& problem)
      : graph_(&problem.graph), index_(make_index(problem.graph)), taken_(problem.graph.size()) {
    for (const auto& drone : problem.fleet) {
      take(drone.start);
      take(drone.landing());
    }
  }

  [[nodiscard]] bool contains(NodeId node) const { return !taken_[node]; }

  void take(NodeId node) {
    remove(node);
    if constexpr (LanedGraph<G>) {
      remove(graph_->twin(node));
    }
  }

  /// The free node that is cheapest to fly to from `from`, or `no_node`.
  [[nodiscard]] NodeId nearest_from(NodeId from, const FlightCosts<G>& costs) const {
    return nearest(from, costs, [&](NodeId node) { return effort_m(costs, from, node); });
  }

  /// The free node that is cheapest to fly from to `to`, or `no_node`.
  [[nodiscard]] NodeId nearest_to(NodeId to, const FlightCosts<G>& costs) const {
    return nearest(to, costs, [&](NodeId node) { return effort_m(costs, node, to); });
  }

  /// A leg's time as the distance flown in still air: never less than the straight line.
  [[nodiscard]] double effort_m(const FlightCosts<G>& costs, NodeId from, NodeId to) const {
    return costs.by_distance() ? distance_m(*graph_, from, to)
                               : costs.leg_s(from, to) * costs.speed_mps();
  }

 private:
  struct Best {
    NodeId node = no_node;
    double metres = infinity;

    void offer(NodeId candidate, double candidate_m) {
      if (candidate_m < metres || (candidate_m == metres && candidate < node && node != no_node)) {
        node = candidate;
        metres = candidate_m;
      }
    }
  };

  template <class Tree, class Effort>
  struct Query {
    /// Widens the radius, so that rounding never hides a tie.
    static constexpr double slack = 1 + 1e-5;

    typename Tree::Point origin;
    Effort effort;
    bool nearest_only;  ///< The effort is the straight line, so no farther node can be cheaper.
    double squared_radius = infinity;
    NodeId highest_node = no_node;
    Best best{};

    void offer(NodeId node) {
      best.offer(node, effort(node));
      if (!nearest_only) {
        squared_radius = best.metres * best.metres * slack;
      }
      highest_node = best.metres == 0 ? best.node : no_node;
    }
  };

  template <class Effort>
  [[nodiscard]] NodeId nearest(NodeId origin, const FlightCosts<G>& costs, Effort effort) const {
    if constexpr (PlacedGraph<G>) {
      using Tree = KdTreeOf<G>;
      Query<Tree, Effort> query{Tree::point_of(*graph_, origin), effort,
                                is_euclidean<G> && costs.by_distance()};
      index_.search(origin, query);
      return query.best.node;
    } else {
      Best best;
      for (NodeId node = 0; node < taken_.size(); ++node) {
        if (!taken_[node]) {
          best.offer(node, effort(node));
        }
      }
      return best.node;
    }
  }

  void remove(NodeId node) {
    taken_[node] = true;
    if constexpr (PlacedGraph<G>) {
      index_.remove(node);
    }
  }

  const G* graph_;
  IndexOf<G> index_;
  std::vector<bool> taken_;
};

}  // namespace swarmplan::detail
