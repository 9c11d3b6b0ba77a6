#pragma once

#include <span>
#include <vector>

#include "swarmplan/model/problem.hpp"

namespace swarmplan::detail {

/// Sums taken in different orders differ in their last bits; this much is no overrun.
inline constexpr double rounding = 1e-10;

/// A path under way: its last two nodes, and the battery seconds on reaching the last.
struct PathEnd {
  NodeId before = no_node;
  NodeId last = no_node;
  double seconds = 0;
};

/// The flight model applied to one drone on one graph: every planner asks this for its costs.
/// It refers to the problem, which must outlive it.
template <Graph G>
class FlightCosts {
 public:
  FlightCosts(const Problem<G>& problem, std::size_t drone)
      : problem_(&problem),
        index_(drone),
        drone_(&problem.fleet[drone]),
        speed_mps_(drone_->speed_mps),
        by_distance_(!LanedGraph<G> && problem.model.wind.calm() && !has_slopes(problem.model)),
        turns_(!LanedGraph<G> && problem.model.acceleration_mps2.has_value()) {}

  [[nodiscard]] NodeId start() const { return drone_->start; }
  [[nodiscard]] NodeId end() const { return drone_->landing(); }
  [[nodiscard]] double speed_mps() const { return speed_mps_; }
  /// Whether a leg takes distance / speed.
  [[nodiscard]] bool by_distance() const { return by_distance_; }
  /// Whether every leg takes the two drones the same time.
  [[nodiscard]] bool flies_like(const FlightCosts& other) const {
    if constexpr (LanedGraph<G>) {
      return problem_->graph.fly_alike(index_, other.index_);
    }
    return speed_mps_ == other.speed_mps_;
  }
  /// Whether `turn_s` is ever above 0.
  [[nodiscard]] bool has_turns() const { return turns_; }

  [[nodiscard]] double takeoff_s() const {
    if constexpr (LanedGraph<G>) {
      return problem_->graph.flyers.at(index_).takeoff_s;
    }
    return drone_->airborne ? 0 : problem_->model.takeoff_s(drone_->altitude_m);
  }
  [[nodiscard]] double landing_s() const {
    if constexpr (LanedGraph<G>) {
      return problem_->graph.flyers.at(index_).landing_s;
    }
    return problem_->model.landing_s(drone_->altitude_m);
  }

  /// Seconds of flight until the battery is down to `share` of a full one.
  [[nodiscard]] double time_until_s(double share) const {
    return static_cast<double>(drone_->flight_time_s) * (drone_->battery - share);
  }
  [[nodiscard]] double budget_s() const {
    if constexpr (LanedGraph<G>) {
      return problem_->graph.flyers.at(index_).budget_s;
    }
    return time_until_s(problem_->model.reserve);
  }
  [[nodiscard]] bool fits(double seconds) const { return seconds <= budget_s() * (1 + rounding); }

  [[nodiscard]] double leg_s(NodeId from, NodeId to) const {
    return by_distance_ ? distance_m(problem_->graph, from, to) / speed_mps_
                        : modelled_leg_s(from, to);
  }

  /// At `at`. A leg of no length between two different nodes counts as a stop.
  [[nodiscard]] double turn_s(NodeId from, NodeId at, NodeId to) const {
    if constexpr (PlacedGraph<G>) {
      if (turns_ && from != no_node && to != no_node && from != at && at != to) {
        return problem_->model.turn_s(heading(from, at), heading(at, to), speed_mps_);
      }
    }
    return 0;
  }

  [[nodiscard]] PathEnd take_off() const { return {no_node, start(), takeoff_s()}; }

  [[nodiscard]] PathEnd fly(const PathEnd& path, NodeId to) const {
    if (to == path.last) {
      return path;
    }
    return {path.last, to,
            path.seconds + turn_s(path.before, path.last, to) + leg_s(path.last, to)};
  }

  /// The whole tour's time, if the path goes straight on to the landing.
  [[nodiscard]] double land_s(const PathEnd& path) const {
    return fly(path, end()).seconds + landing_s();
  }

  /// The time of a tour that flies from the start through `nodes` to the end.
  [[nodiscard]] double tour_s(std::span<const NodeId> nodes) const {
    PathEnd path = take_off();
    for (const NodeId node : nodes) {
      path = fly(path, node);
    }
    return land_s(path);
  }

  /// Whether the low-battery rule limits when this drone may be at `node`.
  [[nodiscard]] bool far_from_home(NodeId node) const {
    const auto& rule = problem_->low_battery;
    return rule && range_m(problem_->graph, node, end()) > rule->radius_m;
  }

  /// When the low-battery rule begins to bind.
  [[nodiscard]] double low_battery_from_s() const {
    return problem_->low_battery ? time_until_s(problem_->low_battery->battery) : infinity;
  }

  [[nodiscard]] bool breaks_low_battery_rule(const PathEnd& path) const {
    return path.before != no_node && path.seconds > low_battery_from_s() * (1 + rounding) &&
           far_from_home(path.last);
  }

  /// Whether the path keeps the low-battery rule at its last node, and can still land.
  [[nodiscard]] bool safe(const PathEnd& path) const {
    return !breaks_low_battery_rule(path) && fits(land_s(path));
  }

 private:
  /// Whether a leg can be slowed by its climb or descent.
  static bool has_slopes(const FlightModel& model) {
    if constexpr (PlacedGraph<G>) {
      return dimension_of<G> == 3 && (model.climb_mps || model.descent_mps);
    }
    return false;
  }

  [[nodiscard]] Eigen::Vector3d heading(NodeId from, NodeId to) const {
    return direction(place_of(problem_->graph, from), place_of(problem_->graph, to));
  }

  [[nodiscard]] double modelled_leg_s(NodeId from, NodeId to) const {
    const G& graph = problem_->graph;
    if (from == to) {
      return 0;
    }
    if constexpr (LanedGraph<G>) {
      return graph.leg_s(index_, from, to);
    } else if constexpr (PlacedGraph<G>) {
      const FlightModel& model = problem_->model;
      const double rise_m = place_of(graph, to).z() - place_of(graph, from).z();
      return std::max(
          {distance_m(graph, from, to) / model.ground_speed_mps(heading(from, to), speed_mps_),
           model.takeoff_s(rise_m), model.landing_s(-rise_m)});
    } else {
      return distance_m(graph, from, to) / speed_mps_;
    }
  }

  const Problem<G>* problem_;
  std::size_t index_;
  const Drone<typename G::Scalar>* drone_;
  double speed_mps_;
  bool by_distance_;
  bool turns_;
};

template <Graph G>
std::vector<FlightCosts<G>> fleet_costs(const Problem<G>& problem) {
  std::vector<FlightCosts<G>> costs;
  costs.reserve(problem.fleet.size());
  for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
    costs.emplace_back(problem, drone);
  }
  return costs;
}

}  // namespace swarmplan::detail
