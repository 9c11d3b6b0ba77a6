#pragma once

#include <utility>
#include <vector>

#include "swarmplan/planners/round_robin.hpp"

namespace swarmplan {
namespace detail {

template <Graph G>
class PathPair {
 public:
  explicit PathPair(const FlightCosts<G>& costs)
      : costs_(costs), out_(costs.take_off()), back_{no_node, costs.end(), costs.landing_s()} {}

  bool grow(FreeNodes<G>& free) { return grow_outbound(free) && grow_return(free); }

  std::vector<NodeId> finish() {
    outbound_.insert(outbound_.end(), return_.rbegin(), return_.rend());
    return std::move(outbound_);
  }

 private:
  bool grow_outbound(FreeNodes<G>& free) {
    const NodeId nearest = free.nearest_from(out_.last, costs_);
    if (nearest == no_node) {
      return false;
    }
    const PathEnd longer = costs_.fly(out_, nearest);
    if (!joins(longer, back_) || costs_.breaks_low_battery_rule(longer)) {
      return false;
    }
    out_ = longer;
    outbound_.push_back(nearest);
    free.take(nearest);
    return true;
  }

  /// The return path grows backwards from the landing, so its legs are priced the other way round.
  bool grow_return(FreeNodes<G>& free) {
    const NodeId nearest = free.nearest_to(back_.last, costs_);
    if (nearest == no_node) {
      return false;
    }
    const PathEnd longer{back_.last, nearest,
                         back_.seconds + costs_.leg_s(nearest, back_.last) +
                             costs_.turn_s(nearest, back_.last, back_.before)};
    if (!joins(out_, longer)) {
      return false;
    }
    back_ = longer;
    return_.push_back(nearest);
    free.take(nearest);
    return true;
  }

  [[nodiscard]] bool joins(const PathEnd& out, const PathEnd& back) const {
    return costs_.fits(costs_.fly(out, back.last).seconds +
                       costs_.turn_s(out.last, back.last, back.before) + back.seconds);
  }

  FlightCosts<G> costs_;
  PathEnd out_;
  PathEnd back_;
  std::vector<NodeId> outbound_;
  std::vector<NodeId> return_;
};

}  // namespace detail

/// DP, the paper's Algorithm 3: each drone grows an outbound and a return path to their nearest
/// free nodes for as long as the two can still be joined.
struct DualPath {
  template <Graph G>
  Plan<typename G::Scalar> operator()(const Problem<G>& problem) const {
    validate(problem);
    return detail::round_robin<detail::PathPair<G>>(problem, detail::FreeNodes(problem));
  }
};

inline constexpr DualPath dual_path{};

}  // namespace swarmplan
