#pragma once

#include <algorithm>
#include <concepts>
#include <limits>
#include <optional>
#include <vector>

#include "swarmplan/model/graph.hpp"

namespace swarmplan {

template <std::floating_point S = double>
struct Tour {
  std::vector<NodeId> nodes{};  ///< From start to end; empty if the drone stays on the ground.
  S time_s = 0;                 ///< Battery seconds, take-off and landing included.

  bool operator==(const Tour&) const = default;
};

/// What no plan for the problem can beat.
struct Bounds {
  double most_reward = 0;
  /// The two times hold for plans that visit every node with a reward; infinite if none can.
  double least_total_time_s = 0;
  double least_makespan_s = 0;
  double most_earliness = std::numeric_limits<double>::infinity();  ///< See `Metrics`.
};

template <std::floating_point S = double>
struct Plan {
  std::vector<Tour<S>> tours{};    ///< One per drone, in fleet order.
  std::optional<Bounds> bounds{};  ///< Set by `search`; `bounds(problem)` gives them for any plan.
};

}  // namespace swarmplan
