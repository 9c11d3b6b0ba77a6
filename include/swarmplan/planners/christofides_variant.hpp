#pragma once

#include <algorithm>
#include <queue>
#include <tuple>
#include <vector>

#include "swarmplan/matching/blossom.hpp"
#include "swarmplan/matching/wattenhofer.hpp"
#include "swarmplan/planners/christofides_tour.hpp"
#include "swarmplan/planners/round_robin.hpp"

namespace swarmplan {
namespace detail {

template <Graph G, Matcher M>
class GrowingTree {
 public:
  GrowingTree(const FlightCosts<G>& costs, const G& graph, const M& matcher)
      : costs_(costs), graph_(&graph), matcher_(&matcher), tree_{{costs.start(), 0}} {
    if constexpr (requires { M::ratio(graph.size()); }) {
      const double ratio = M::ratio(graph.size());
      threshold_s_ = flying_budget_s() / (1 + ratio);
      exact_and_metric_ = ratio == 1 && is_euclidean<G> && costs.by_distance() &&
                          !costs.has_turns() && costs.start() == costs.end();
    }
  }

  bool grow(FreeNodes<G>& free) {
    const Arc arc = cheapest_arc(free);
    if (arc.to == no_node) {
      return false;
    }
    const double arc_s = costs_.leg_s(arc.from, arc.to);
    tree_.push_back({arc.to, arc.from_place});
    tree_s_ += arc_s;
    matching_bound_s_ += arc_s;
    if (tree_s_ > threshold_s_ && !surely_fits() && !tour_fits()) {
      tree_.pop_back();
      return false;
    }
    free.take(arc.to);
    return true;
  }

  /// The threshold proves nothing under wind, turns or non-metric costs, so the tree may have to
  /// give back its newest nodes.
  std::vector<NodeId> finish() {
    for (; tree_.size() > 1; tree_.pop_back()) {
      if (tour_size_ == tree_.size() || tour_fits()) {
        return visits_;
      }
    }
    return {};
  }

 private:
  struct Arc {
    double effort_m = 0;
    NodeId to = no_node;
    NodeId from = no_node;
    std::size_t from_place = 0;

    bool operator<(const Arc& other) const {
      return std::tie(other.effort_m, other.to, other.from) < std::tie(effort_m, to, from);
    }
  };

  [[nodiscard]] double flying_budget_s() const {
    return costs_.budget_s() - costs_.takeoff_s() - costs_.landing_s();
  }

  /// The heap holds one arc out of each tree node; an arc is renewed when its head has been taken.
  Arc cheapest_arc(const FreeNodes<G>& free) {
    const auto renew = [&](std::size_t place) {
      const NodeId from = tree_[place].node;
      if (const NodeId to = free.nearest_from(from, costs_); to != no_node) {
        arcs_.push({free.effort_m(costs_, from, to), to, from, place});
      }
    };
    renew(tree_.size() - 1);
    while (!arcs_.empty() && !free.contains(arcs_.top().to)) {
      const std::size_t place = arcs_.top().from_place;
      arcs_.pop();
      renew(place);
    }
    return arcs_.empty() ? Arc{} : arcs_.top();
  }

  /// A new arc raises the best matching by no more than its own cost, and shortcuts only save. So
  /// the last matching bounds this tour, and most checks are known to pass without being run.
  [[nodiscard]] bool surely_fits() const {
    return exact_and_metric_ && tree_s_ + matching_bound_s_ <= flying_budget_s();
  }

  bool tour_fits() {
    ChristofidesTour tour = christofides_tour(*graph_, costs_, tree_, *matcher_);
    matching_bound_s_ = tour.matching_s;
    if (!costs_.fits(costs_.tour_s(tour.visits))) {
      return false;
    }
    visits_ = std::move(tour.visits);
    tour_size_ = tree_.size();
    return true;
  }

  FlightCosts<G> costs_;
  const G* graph_;
  const M* matcher_;
  std::vector<Branch> tree_;
  std::priority_queue<Arc> arcs_;
  double tree_s_ = 0;
  double threshold_s_ = 0;
  double matching_bound_s_ = 0;
  bool exact_and_metric_ = false;
  std::vector<NodeId> visits_;  ///< The last tour that fitted,
  std::size_t tour_size_ = 0;   ///< and the size of the tree then.
};

}  // namespace detail

/// CV, the paper's Algorithm 1: in turn, each drone adds the cheapest arc to its tree for as long
/// as the tree's Christofides tour fits its battery.
template <Matcher M>
struct ChristofidesVariant {
  M matcher{};

  template <Graph G>
  Plan<typename G::Scalar> operator()(const Problem<G>& problem) const {
    validate(problem);
    if (problem.graph.size() > limits::christofides_nodes) {
      detail::refuse("nodes has {} entries; the limit for CV is {}, so use GB, DP or search",
                     problem.graph.size(), limits::christofides_nodes);
    }
    return detail::round_robin<detail::GrowingTree<G, M>>(problem, detail::FreeNodes(problem),
                                                          problem.graph, matcher);
  }
};

inline constexpr ChristofidesVariant<BlossomMatcher> cv_opt{};
inline constexpr ChristofidesVariant<WattenhoferMatcher> cv_ax{};

}  // namespace swarmplan
