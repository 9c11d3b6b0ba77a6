#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "swarmplan/model/validate.hpp"

namespace swarmplan {

enum class DroneStatus : std::uint8_t {
  ready,  ///< On the ground, and may take off.
  flying,
  returning,  ///< Recalled: it flies home and searches no more.
  out         ///< Lost, or on the ground for good.
};

template <class Point = Eigen::Vector2d>
struct DroneState {
  DroneStatus status = DroneStatus::ready;
  Point position = Point::Zero();  ///< Read only if it is in the air.
  double battery = 1;              ///< Share of a full one.
  double drain = 1;                ///< How many times faster than the model the battery runs down.

  [[nodiscard]] bool airborne() const {
    return status == DroneStatus::flying || status == DroneStatus::returning;
  }
};

/// A mission under way.
template <class Point = Eigen::Vector2d>
struct FleetState {
  std::vector<DroneState<Point>> drones{};  ///< In fleet order.
  std::vector<NodeId> searched{};
};

/// What is left of a problem. Searched nodes lose their reward. Drone k's position becomes node
/// n + k, and is its start if it is in the air. Any planner can be run on the result.
template <class S, int Dim>
Problem<PointGraph<S, Dim>> remaining_problem(const Problem<PointGraph<S, Dim>>& problem,
                                              const FleetState<Eigen::Matrix<S, Dim, 1>>& state) {
  detail::validate_fields(problem);
  const std::size_t count = problem.graph.size();
  if (state.drones.size() != problem.fleet.size()) {
    detail::refuse("state.drones has {} entries; it needs one for each of {} drones",
                   state.drones.size(), problem.fleet.size());
  }
  Problem<PointGraph<S, Dim>> rest = problem;
  std::vector<Eigen::Matrix<S, Dim, 1>> points;
  rest.rewards.assign(count + problem.fleet.size(), 0);
  for (NodeId node = 0; node < count; ++node) {
    points.push_back(problem.graph.position(node));
    rest.rewards[node] = static_cast<S>(problem.reward(node));
  }
  for (const NodeId node : state.searched) {
    detail::require_node("a node of state.searched", node, count);
    rest.rewards[node] = 0;
  }
  for (std::size_t index = 0; index < state.drones.size(); ++index) {
    const auto& now = state.drones[index];
    Drone<S>& drone = rest.fleet[index];
    detail::require_between(fmt::format("state.drones[{}].battery", index), now.battery, 0, 1);
    detail::require_positive(fmt::format("state.drones[{}].drain", index), now.drain);
    if (now.airborne() && !std::isfinite(now.position.sum())) {
      detail::refuse("state.drones[{}].position is ({}, {})", index, now.position.x(),
                     now.position.y());
    }
    points.push_back(now.airborne() ? now.position : problem.graph.position(drone.start));
    drone.end = drone.landing();
    drone.airborne = now.airborne();
    drone.start = drone.airborne ? count + index : drone.start;
    drone.delay_s = drone.airborne ? 0 : drone.delay_s;
    drone.battery = static_cast<S>(now.status == DroneStatus::out ? 0 : now.battery);
    drone.flight_time_s = static_cast<S>(drone.flight_time_s / now.drain);
  }
  rest.graph = PointGraph<S, Dim>(std::move(points));
  return rest;
}

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION PointProblem remaining_problem(const PointProblem&, const FleetState<>&);
#endif

}  // namespace swarmplan
