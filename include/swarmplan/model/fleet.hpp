#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include "swarmplan/model/graph.hpp"

namespace swarmplan {

template <std::floating_point S = double>
struct Drone {
  S flight_time_s = 0;          ///< On a full battery.
  S speed_mps = 10;             ///< Airspeed, and the most that it flies over the ground.
  NodeId start = 0;             ///< Where its tour begins.
  std::optional<NodeId> end{};  ///< Where it lands; the start if not given.
  S altitude_m = 0;             ///< Climbed at take-off and descended at landing.
  S battery = 1;                ///< Share of a full battery that it begins with.
  S delay_s = 0;                ///< Wait before take-off: counts in the makespan, uses no battery.
  bool airborne = false;        ///< Already flying: it does not climb, and must reach its end.

  [[nodiscard]] NodeId landing() const { return end.value_or(start); }
};

template <std::floating_point S = double>
using Fleet = std::vector<Drone<S>>;

}  // namespace swarmplan
