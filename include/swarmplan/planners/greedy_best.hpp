#pragma once

#include <utility>
#include <vector>

#include "swarmplan/planners/round_robin.hpp"

namespace swarmplan {
namespace detail {

template <Graph G>
class GreedyPath {
 public:
  explicit GreedyPath(const FlightCosts<G>& costs) : costs_(costs), path_(costs.take_off()) {}

  bool grow(FreeNodes<G>& free) {
    const NodeId nearest = free.nearest_from(path_.last, costs_);
    if (nearest == no_node) {
      return false;
    }
    const PathEnd longer = costs_.fly(path_, nearest);
    if (!costs_.safe(longer)) {
      return false;
    }
    path_ = longer;
    visits_.push_back(nearest);
    free.take(nearest);
    return true;
  }

  std::vector<NodeId> finish() { return std::move(visits_); }

 private:
  FlightCosts<G> costs_;
  PathEnd path_;
  std::vector<NodeId> visits_;
};

}  // namespace detail

/// GB, the paper's Algorithm 2: in turn, each drone flies on to its nearest free node for as long
/// as it could still get home from there.
struct GreedyBest {
  template <Graph G>
  Plan<typename G::Scalar> operator()(const Problem<G>& problem) const {
    validate(problem);
    return detail::round_robin<detail::GreedyPath<G>>(problem, detail::FreeNodes(problem));
  }
};

inline constexpr GreedyBest greedy_best{};

}  // namespace swarmplan
