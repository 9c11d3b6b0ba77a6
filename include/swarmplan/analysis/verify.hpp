#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "swarmplan/model/plan.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan {

/// One way in which a plan breaks its problem's rules.
struct Violation {
  enum class Kind : std::uint8_t {
    tour_count,
    unknown_node,
    wrong_start,
    wrong_end,
    over_battery,
    far_on_low_battery,
    wrong_time
  };

  Kind kind{};
  std::size_t drone = 0;
  std::string message{};
};

namespace detail {

template <Graph G>
void verify_tour(const Problem<G>& problem, std::size_t drone, const Tour<typename G::Scalar>& tour,
                 std::vector<Violation>& violations) {
  using Kind = Violation::Kind;
  const auto report = [&](Kind kind, const std::string& what) {
    violations.push_back({kind, drone, fmt::format("tours[{}] {}", drone, what)});
  };
  const FlightCosts costs(problem, drone);
  double seconds = 0;
  if (tour.nodes.empty()) {
    if (problem.fleet[drone].airborne) {
      report(Kind::wrong_end, "is empty, but the drone is in the air");
    }
  } else if (const NodeId highest = std::ranges::max(tour.nodes); highest >= problem.graph.size()) {
    report(Kind::unknown_node, fmt::format("names node {}, which does not exist", highest));
    return;
  } else {
    if (tour.nodes.front() != costs.start()) {
      report(Kind::wrong_start,
             fmt::format("begins at node {}, not {}", tour.nodes.front(), costs.start()));
    }
    if (tour.nodes.back() != costs.end()) {
      report(Kind::wrong_end,
             fmt::format("ends at node {}, not {}", tour.nodes.back(), costs.end()));
    }
    PathEnd path = costs.take_off();
    for (const NodeId node : tour.nodes) {
      path = costs.fly(path, node);
      if (costs.breaks_low_battery_rule(path)) {
        report(Kind::far_on_low_battery,
               fmt::format("is at node {}, {:.0f} m from home, on a low battery", node,
                           range_m(problem.graph, node, costs.end())));
      }
    }
    seconds = costs.land_s(path);
    if (!costs.fits(seconds)) {
      report(Kind::over_battery, fmt::format("takes {} s of {}", seconds, costs.budget_s()));
    }
  }
  if (std::isnan(tour.time_s) || std::abs(tour.time_s - seconds) > 1e-6 * (1 + seconds)) {
    report(Kind::wrong_time, fmt::format("states {} s, but takes {}", tour.time_s, seconds));
  }
}

}  // namespace detail

/// Recomputes a plan from the problem alone. No violations means that it is safe to fly.
template <Graph G>
[[nodiscard]] std::vector<Violation> verify(const Problem<G>& problem,
                                            const Plan<typename G::Scalar>& plan) {
  detail::validate_fields(problem);
  if (plan.tours.size() != problem.fleet.size()) {
    return {
        {Violation::Kind::tour_count, 0,
         fmt::format("there are {} tours for {} drones", plan.tours.size(), problem.fleet.size())}};
  }
  std::vector<Violation> violations;
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    detail::verify_tour(problem, drone, plan.tours[drone], violations);
  }
  return violations;
}

namespace detail {

/// The last gate before a plan of ours leaves the library as a file.
template <Graph G>
void require_verified(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  if (const auto violations = verify(problem, plan); !violations.empty()) {
    refuse("the plan is not safe to fly: {}", violations.front().message);
  }
}

}  // namespace detail

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION std::vector<Violation> verify(const PointProblem&, const Plan<>&);
#endif

}  // namespace swarmplan
