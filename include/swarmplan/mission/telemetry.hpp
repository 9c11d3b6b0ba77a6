#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <vector>

#include "swarmplan/model/graph.hpp"

namespace swarmplan {

/// One report from one drone.
struct Telemetry {
  std::size_t drone = 0;
  double time_s = 0;  ///< When it was measured, on the mission's clock.
  Eigen::Vector2d position = Eigen::Vector2d::Zero();
  double battery = 1;  ///< Share of a full one.
  bool airborne = true;
  std::vector<NodeId> reached{};  ///< Nodes searched since the last report, if the drone knows.
};

namespace detail {

/// Learns how many times faster than the model a battery runs down.
class DrainEstimate {
 public:
  /// `used_s` is the battery used over `flown_s` of flight, in the model's seconds.
  void add(double flown_s, double used_s, double flight_time_s) {
    const double unexplained_s = std::abs(used_s - flown_s) - 2 * flown_s;
    if (unexplained_s > 0.03 * flight_time_s) {
      return;  // A sudden drop, or a new battery, says nothing about the rate.
    }
    flown_s_ += flown_s;
    used_s_ += used_s;
    // The model counts as 2% of a flight's evidence, so that a coarse gauge does not jolt it.
    const double prior_s = 0.02 * flight_time_s + 1e-9;
    value_ = (used_s_ + prior_s) / (flown_s_ + prior_s);
  }

  /// Never under 1: a battery that does better than its model earns nothing.
  [[nodiscard]] double value() const { return value_ > 1 + 1e-9 ? value_ : 1; }

 private:
  double flown_s_ = 0;
  double used_s_ = 0;
  double value_ = 1;
};

}  // namespace detail
}  // namespace swarmplan
