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

/// The shares with each drone kept to a strip of its own, unless that takes longer than `limit_s`.
/// The strips are first kept narrow, and then given more room.
inline std::optional<Shares> kept_apart(const Site& site, const Shares& shares,
                                        SearchOptions options, double limit_s) {
  std::optional<Territories> apart = territories_for(site, shares);
  if (!apart) {
    return std::nullopt;
  }
  options.warm_start = apart->routing.visits;
  for (const double overlap_swaths : {1.2, 2.2}) {
    apart->confine(overlap_swaths * site.swaths_m().front());
    const Plan<> plan = search(apart->routing.problem, options);
    options.warm_start = visits_of(plan);
    if (score_of(apart->routing.problem, plan).time_s(options.objective) <= limit_s &&
        apart->routing.assign(*options.warm_start, apart->shares).empty()) {
      return apart->shares;
    }
  }
  return std::nullopt;
}

/// Searches freely, and then for a plan that keeps the drones to their own parts of the area, which
/// is preferred unless it is clearly slower.
inline Sharer sharing_by_search(SearchOptions asked) {
  return [options = std::move(asked)](const Site& site, const Routing& routing,
                                      const std::vector<NodeId>& in_reach, Shares& shares) {
    constexpr std::uint64_t usual_iterations = 100'000;
    constexpr double free_share = 0.4;
    constexpr double tolerated_ratio = 1.03;
    const bool several = site.searchers().size() > 1;
    SearchOptions first = with_effort(options, several ? free_share : 1, usual_iterations);
    first.warm_start = split_tour(routing.problem, in_reach);
    const Plan<> free = search(routing.problem, first);
    Lanes left = routing.assign(visits_of(free), shares);
    if (several && left.empty()) {
      const double limit_s =
          tolerated_ratio * score_of(routing.problem, free).time_s(options.objective);
      shares = kept_apart(site, shares,
                          with_effort(options, (1 - free_share) / 2, usual_iterations), limit_s)
                   .value_or(shares);
    } else if (several) {
      SearchOptions rest = with_effort(options, 1 - free_share, usual_iterations);
      rest.warm_start = visits_of(free);
      left = routing.assign(visits_of(search(routing.problem, rest)), shares);
    }
    return left;
  };
}

/// The shares as they stand, with the loose lanes dealt out in their order to those that have none.
inline Visits with_loose_dealt(const Routing& routing) {
  LaneProblem idle = routing.problem;
  std::size_t first_loose = 0;
  for (std::size_t share = 0; share < routing.visits.size(); ++share) {
    first_loose += routing.visits[share].size();
    idle.graph.flyers[share].budget_s *= routing.visits[share].empty() ? 1 : 0;
  }
  std::vector<NodeId> loose;
  for (std::size_t lane = first_loose; lane < routing.lane_count(); ++lane) {
    loose.push_back(2 * lane);
  }
  Visits visits = deal_out(idle, loose, infinity);
  for (std::size_t share = 0; share < visits.size(); ++share) {
    visits[share] = visits[share].empty() ? routing.visits[share] : visits[share];
  }
  return visits;
}

/// Changes no more of the shares than pays, unless there is work for a further flight.
inline Sharer sharing_by_replan(const SearchOptions& options) {
  return
      [options](const Site&, const Routing& routing, const std::vector<NodeId>&, Shares& shares) {
        constexpr std::uint64_t usual_iterations = 3000;
        SearchOptions limited = with_effort(options, 1, usual_iterations);
        limited.warm_start = with_loose_dealt(routing);
        const bool further_flights = *limited.warm_start != routing.visits;
        return routing.assign(
            visits_of(further_flights ? search(routing.problem, limited)
                                      : replan(routing.problem, routing.visits, limited).plan),
            shares);
      };
}

}  // namespace swarmplan::detail
