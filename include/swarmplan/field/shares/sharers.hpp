#pragma once

#include <algorithm>
#include <functional>

#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/field/shares/territories.hpp"
#include "swarmplan/mission/replan.hpp"

// The ways of deciding who flies which lane.

namespace swarmplan::detail {

/// Gives the shares their lanes, and returns those left. `in_reach` is a good single tour.
using Sharer =
    std::function<Lanes(const Site&, const Routing&, const std::vector<NodeId>& in_reach, Shares&)>;

inline Sharer sharing_by(LanePlanner planner) {
  return [planner = std::move(planner)](const Site&, const Routing& routing,
                                        const std::vector<NodeId>&, Shares& shares) {
    const Plan<> plan = planner(routing.problem);
    require_verified(routing.problem, plan);
    return routing.assign(visits_of(plan), shares);
  };
}

/// A share of the options' limits. Without any, a number of iterations, so that the same survey
/// gives the same plan.
inline SearchOptions with_effort(SearchOptions options, double share,
                                 std::uint64_t usual_iterations) {
  if (options.time_limit_s) {
    *options.time_limit_s *= share;
  }
  if (options.iterations || !options.time_limit_s) {
    options.iterations = static_cast<std::uint64_t>(
        std::min(1e18, share * static_cast<double>(options.iterations.value_or(usual_iterations))));
  }
  return options;
}

/// Searches freely, and then with each drone kept to a strip of its own, which is preferred unless
/// it is clearly slower.
inline Sharer sharing_by_search(SearchOptions asked) {
  return [options = std::move(asked)](const Site& site, const Routing& routing,
                                      const std::vector<NodeId>& in_reach, Shares& shares) {
    constexpr std::uint64_t usual_iterations = 100'000;
    constexpr double tolerated_ratio = 1.025;
    const bool several = site.searchers().size() > 1;
    SearchOptions half = with_effort(options, several ? 0.5 : 1, usual_iterations);
    half.warm_start = split_tour(routing.problem, in_reach);
    const Plan<> free = search(routing.problem, half);
    const Lanes left = routing.assign(visits_of(free), shares);
    if (!several) {
      return left;
    }
    std::optional<Territories> apart = left.empty() ? territories_for(site, shares) : std::nullopt;
    if (apart) {
      half.warm_start = apart->routing.visits;
      const Plan<> kept = search(apart->routing.problem, half);
      const double kept_s = score_of(apart->routing.problem, kept).time_s(options.objective);
      if (kept_s <= tolerated_ratio * score_of(routing.problem, free).time_s(options.objective) &&
          apart->routing.assign(visits_of(kept), apart->shares).empty()) {
        shares = std::move(apart->shares);
      }
      return left;
    }
    half.warm_start = visits_of(free);
    return routing.assign(visits_of(search(routing.problem, half)), shares);
  };
}

/// Changes no more of the shares than pays.
inline Sharer sharing_by_replan(const SearchOptions& options) {
  return [options](const Site&, const Routing& routing, const std::vector<NodeId>&,
                   Shares& shares) {
    constexpr std::uint64_t usual_iterations = 3000;
    return routing.assign(
        visits_of(replan(routing.problem, routing.visits, with_effort(options, 1, usual_iterations))
                      .plan),
        shares);
  };
}

}  // namespace swarmplan::detail
