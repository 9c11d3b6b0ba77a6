#pragma once

#include <cmath>
#include <optional>
#include <string_view>

#include "swarmplan/model/error.hpp"
#include "swarmplan/model/flight_costs.hpp"
#include "swarmplan/model/limits.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan {
namespace detail {

inline void require_node(std::string_view field, NodeId node, std::size_t count) {
  if (node >= count) {
    refuse("{} is {}; there are only {} nodes, numbered from 0", field, node, count);
  }
}

template <Graph G>
void validate_graph(const G& graph) {
  const std::size_t count = graph.size();
  if (count > limits::nodes) {
    refuse("nodes has {} entries; the limit is {}", count, limits::nodes);
  }
  for (NodeId node = 0; node < count; ++node) {
    if constexpr (PlacedGraph<G>) {
      for (int axis = 0; axis < dimension_of<G>; ++axis) {
        const double value = graph.position(node)[axis];
        if (std::isnan(value) || std::abs(value) > limits::coordinate_m) {
          require_between(fmt::format("nodes[{}][{}]", node, axis), value, -limits::coordinate_m,
                          limits::coordinate_m);
        }
      }
    } else {
      for (NodeId to = 0; to < count; ++to) {
        if (const double metres = distance_m(graph, node, to); std::isnan(metres) || metres < 0) {
          refuse("distances[{}][{}] is {}; it must be 0 or more", node, to, metres);
        }
      }
    }
  }
}

inline void validate_model(const FlightModel& model) {
  require_non_negative("wind speed", model.wind.speed_mps());
  require_positive("model.acceleration_mps2", model.acceleration_mps2.value_or(1));
  require_positive("model.climb_mps", model.climb_mps.value_or(1));
  require_positive("model.descent_mps", model.descent_mps.value_or(1));
  require_between("model.reserve", model.reserve, 0, 1);
}

inline void require_faster_than_wind(double speed_mps, const Wind& wind) {
  // The factor catches a wind whose speed was rounded down on its way through sine and cosine.
  if (wind.speed_mps() >= speed_mps * (1 - 1e-9)) {
    refuse("speed_mps is {}; it must be above the wind speed, {:.6g} m/s", speed_mps,
           wind.speed_mps());
  }
}

/// Messages begin with the field's name, for the caller to put the drone's index before.
template <class S>
void validate_drone(const Drone<S>& drone, std::size_t node_count, const Wind& wind) {
  require_non_negative("flight_time_s", drone.flight_time_s);
  require_positive("speed_mps", drone.speed_mps);
  require_node("start", drone.start, node_count);
  require_node("end", drone.landing(), node_count);
  require_non_negative("altitude_m", drone.altitude_m);
  require_between("battery", drone.battery, 0, 1);
  require_non_negative("delay_s", drone.delay_s);
  require_faster_than_wind(drone.speed_mps, wind);
}

/// Everything that `validate` checks, but for the way home of airborne drones.
template <Graph G>
void validate_fields(const Problem<G>& problem) {
  const std::size_t count = problem.graph.size();
  validate_graph(problem.graph);
  validate_model(problem.model);
  if (!PlacedGraph<G> && (!problem.model.wind.calm() || problem.model.acceleration_mps2)) {
    refuse("model has wind or turn costs, which need a graph with positions");
  }
  if (!problem.rewards.empty() && problem.rewards.size() != count) {
    refuse("rewards has {} entries; it needs one for each of {} nodes", problem.rewards.size(),
           count);
  }
  for (NodeId node = 0; node < problem.rewards.size(); ++node) {
    if (!std::isfinite(problem.rewards[node]) || problem.rewards[node] < 0) {
      require_non_negative(fmt::format("rewards[{}]", node), problem.rewards[node]);
    }
  }
  if (problem.low_battery) {
    require_between("low_battery.battery", problem.low_battery->battery, 0, 1);
    require_non_negative("low_battery.radius_m", problem.low_battery->radius_m);
  }
  if (problem.fleet.size() > limits::drones) {
    refuse("drones has {} entries; the limit is {}", problem.fleet.size(), limits::drones);
  }
  for (std::size_t index = 0; index < problem.fleet.size(); ++index) {
    try {
      validate_drone(problem.fleet[index], count, problem.model.wind);
    } catch (const InputError& error) {
      refuse("drones[{}].{}", index, error.what());
    }
  }
}

}  // namespace detail

/// Throws InputError if the problem is malformed. Every planner calls it first.
template <Graph G>
void validate(const Problem<G>& problem) {
  detail::validate_fields(problem);
  for (std::size_t index = 0; index < problem.fleet.size(); ++index) {
    const detail::FlightCosts costs(problem, index);
    if (problem.fleet[index].airborne && !costs.fits(costs.tour_s({}))) {
      detail::refuse(
          "drones[{}] is airborne and needs {:.1f} s to land, but may use {:.1f} s; replan() "
          "sends such a drone home",
          index, costs.tour_s({}), costs.budget_s());
    }
  }
}

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION void detail::validate_fields(const PointProblem&);
SWARMPLAN_INSTANTIATION void validate(const PointProblem&);
#endif

}  // namespace swarmplan
