#pragma once

#include <optional>
#include <vector>

#include "swarmplan/model/fleet.hpp"
#include "swarmplan/model/flight_model.hpp"
#include "swarmplan/model/graph.hpp"

namespace swarmplan {

/// Every node reached with under `battery` left lies within `radius_m` of that drone's landing
/// place.
struct LowBatteryRule {
  double battery = 0.3;  ///< Share of a full battery.
  double radius_m = 0;
};

/// What to plan. It owns its data; planners only read it, so threads may share one.
template <Graph G>
struct Problem {
  using Scalar = typename G::Scalar;

  G graph;
  Fleet<Scalar> fleet{};
  std::vector<Scalar> rewards{};  ///< One per node, or none for 1 each.
  FlightModel model{};
  std::optional<LowBatteryRule> low_battery{};

  [[nodiscard]] double reward(NodeId node) const {
    return rewards.empty() ? 1.0 : static_cast<double>(rewards[node]);
  }
};

/// The usual problem: points in the plane.
using PointProblem = Problem<PointGraph<>>;

}  // namespace swarmplan
