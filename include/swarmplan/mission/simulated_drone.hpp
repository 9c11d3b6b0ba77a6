#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "swarmplan/mission/telemetry.hpp"
#include "swarmplan/model/problem.hpp"

namespace swarmplan {

/// A drone that flies the path it is given by the flight model, in simulated time.
class SimulatedDrone {
 public:
  /// Its battery runs down `drain` times as fast as the model says.
  SimulatedDrone(const PointProblem& problem, std::size_t index, double drain = 1)
      : craft_(problem.fleet.at(index)), drain_(drain), last_node_(craft_.start) {
    detail::require_positive("drain", drain);
    now_ = {.drone = index,
            .position = problem.graph.position(craft_.start),
            .battery = craft_.battery,
            .airborne = craft_.airborne};
    if (craft_.airborne) {
      now_.reached.push_back(craft_.start);
    }
  }

  /// Replaces what it was to fly. It lands at the last node.
  void follow(const std::vector<NodeId>& path) { path_.assign(path.rbegin(), path.rend()); }

  /// It stops where it is, for good.
  void lose() { lost_ = true; }
  void drop_battery(double share) { now_.battery = std::max(0.0, now_.battery - share); }

  /// Flies on under the problem's present model, and reports.
  Telemetry fly_until(double time_s, const PointProblem& problem) {
    if (!now_.airborne) {
      now_.time_s = std::clamp(craft_.delay_s, now_.time_s, std::max(time_s, now_.time_s));
    }
    while (now_.time_s < time_s && busy()) {
      if (pause_s_ > 0) {
        pause_s_ -= spend(pause_s_, time_s);
      } else {
        act(time_s, problem);
      }
    }
    now_.time_s = std::max(time_s, now_.time_s);
    Telemetry report = now_;
    now_.reached.clear();
    return report;
  }

  /// Whether it is in the air, or has a path to take off for.
  [[nodiscard]] bool busy() const { return !lost_ && !flat_ && (now_.airborne || !path_.empty()); }
  [[nodiscard]] bool lost() const { return lost_; }
  /// Whether the battery ran out in the air.
  [[nodiscard]] bool flat() const { return flat_; }
  [[nodiscard]] double last_in_air_s() const { return last_in_air_s_; }
  [[nodiscard]] double flown_s() const { return flown_s_; }

 private:
  void act(double until_s, const PointProblem& problem) {
    if (!now_.airborne) {
      now_.airborne = true;
      now_.reached.push_back(last_node_);
      pause_s_ = problem.model.takeoff_s(craft_.altitude_m);
    } else if (landing_) {
      landing_ = now_.airborne = false;
      heading_.reset();
      if (path_.size() == 1) {
        path_.clear();  // It was sent home while it was landing there.
      }
    } else if (path_.empty()) {
      landing_ = true;
      pause_s_ = problem.model.landing_s(craft_.altitude_m);
    } else {
      fly_towards(path_.back(), until_s, problem);
    }
  }

  void fly_towards(NodeId node, double until_s, const PointProblem& problem) {
    const Eigen::Vector2d leg = problem.graph.position(node) - now_.position;
    const Eigen::Vector3d heading = detail::direction({0, 0, 0}, {leg.x(), leg.y(), 0});
    const double length_m = detail::separation_m({0, 0, 0}, {leg.x(), leg.y(), 0});
    if (length_m > 0 && (!heading_ || detail::bend(*heading_, heading) > 1e-6)) {
      pause_s_ = heading_ ? problem.model.turn_s(*heading_, heading, craft_.speed_mps) : 0;
      heading_ = heading;
      return;
    }
    const double needed_s = length_m / problem.model.ground_speed_mps(heading, craft_.speed_mps);
    if (const double spent_s = spend(needed_s, until_s); spent_s < needed_s) {
      now_.position += leg * spent_s / needed_s;
      return;
    }
    now_.position = problem.graph.position(node);
    now_.reached.push_back(last_node_ = node);
    path_.pop_back();
  }

  /// Spends up to `wanted_s` in the air; returns how long the clock and the battery allowed.
  double spend(double wanted_s, double until_s) {
    const double battery_s = now_.battery * craft_.flight_time_s / drain_;
    const double seconds = std::min(wanted_s, until_s - now_.time_s);
    flat_ = seconds > battery_s + 1e-9 * craft_.flight_time_s;
    const double spent_s = flat_ ? battery_s : seconds;
    last_in_air_s_ = now_.time_s + spent_s;
    now_.time_s = spent_s < wanted_s ? until_s : now_.time_s + spent_s;
    drop_battery(spent_s > 0 ? spent_s * drain_ / craft_.flight_time_s : 0);
    flown_s_ += spent_s;
    return spent_s;
  }

  Drone<> craft_;
  double drain_;
  NodeId last_node_;
  Telemetry now_;
  std::vector<NodeId> path_;  ///< The next node last.
  std::optional<Eigen::Vector3d> heading_;
  double pause_s_ = 0;  ///< Of a climb, turn or descent.
  double flown_s_ = 0;
  double last_in_air_s_ = 0;
  bool landing_ = false;
  bool lost_ = false;
  bool flat_ = false;
};

}  // namespace swarmplan
