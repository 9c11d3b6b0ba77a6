#pragma once

// The flight model restated with angles, as the manual gives it, to check plans without the
// library's own cost code.

#include <cmath>
#include <optional>
#include <vector>

#include "swarmplan/model/plan.hpp"
#include "swarmplan/model/problem.hpp"

namespace swarmplan::test {

inline double reference_leg_s(const Wind& wind, const Eigen::Vector2d& leg, double speed) {
  const double off_wind = std::atan2(leg.y(), leg.x()) - std::atan2(wind.north_mps, wind.east_mps);
  const double across = wind.speed_mps() * std::sin(off_wind);
  const double along = wind.speed_mps() * std::cos(off_wind);
  return leg.norm() / std::min(speed, along + std::sqrt(speed * speed - across * across));
}

/// The share of a full stop and start that the turn between two legs costs.
inline double reference_turn_share(const Eigen::Vector2d& before, const Eigen::Vector2d& after) {
  if (before.isZero(0) || after.isZero(0)) {
    return before == after ? 0 : 0.5;
  }
  return std::abs(
      std::sin((std::atan2(after.y(), after.x()) - std::atan2(before.y(), before.x())) / 2));
}

/// A tour's time; none if it breaks the battery or the low-battery rule.
template <Graph G>
std::optional<double> reference_tour_s(const Problem<G>& problem, std::size_t index,
                                       std::vector<NodeId> nodes) {
  const auto& drone = problem.fleet[index];
  const FlightModel& model = problem.model;
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  const auto over = [&](double seconds, double share) {
    return seconds > drone.flight_time_s * (drone.battery - share) * (1 + 1e-9);
  };
  double seconds = model.climb_mps && !drone.airborne ? drone.altitude_m / *model.climb_mps : 0;
  for (std::size_t place = 1; place < nodes.size(); ++place) {
    if constexpr (PlacedGraph<G>) {
      const auto leg = [&](std::size_t to) -> Eigen::Vector2d {
        return problem.graph.position(nodes[to]) - problem.graph.position(nodes[to - 1]);
      };
      seconds += reference_leg_s(model.wind, leg(place), drone.speed_mps);
      if (place > 1 && model.acceleration_mps2) {
        seconds += drone.speed_mps / *model.acceleration_mps2 *
                   reference_turn_share(leg(place - 1), leg(place));
      }
    } else {
      seconds += problem.graph.distance(nodes[place - 1], nodes[place]) / drone.speed_mps;
    }
    if (problem.low_battery && over(seconds, problem.low_battery->battery) &&
        problem.graph.distance(nodes[place], drone.landing()) > problem.low_battery->radius_m) {
      return std::nullopt;
    }
  }
  seconds += model.descent_mps ? drone.altitude_m / *model.descent_mps : 0;
  return over(seconds, model.reserve) ? std::nullopt : std::optional(seconds);
}

/// Whether every tour begins and ends where it must, is safe, and states its own time.
template <Graph G>
bool flyable(const Problem<G>& problem, const Plan<>& plan) {
  bool good = plan.tours.size() == problem.fleet.size();
  for (std::size_t index = 0; good && index < plan.tours.size(); ++index) {
    const Tour<>& tour = plan.tours[index];
    const Drone<>& drone = problem.fleet[index];
    if (tour.nodes.empty()) {
      good = !drone.airborne && tour.time_s == 0;
    } else {
      const auto seconds = reference_tour_s(problem, index, tour.nodes);
      good = tour.nodes.front() == drone.start && tour.nodes.back() == drone.landing() && seconds &&
             std::abs(*seconds - tour.time_s) < 1e-6;
    }
  }
  return good;
}

}  // namespace swarmplan::test
