#pragma once

#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "swarmplan/analysis/bounds.hpp"
#include "swarmplan/search/state/leg_clock.hpp"

namespace swarmplan::detail {

/// A node of the graph or, past those, a drone's own copy of its start or end.
using Stop = std::uint32_t;
using DroneId = std::uint32_t;
using StopLists = std::vector<std::vector<Stop>>;
inline constexpr std::uint32_t nowhere = UINT32_MAX;

struct Vehicle {
  double pace_spm = 0;     ///< 1 / speed.
  double full_turn_s = 0;  ///< For turning right round.
  double vertical_s = 0;   ///< Take-off and landing.
  double landing_s = 0;
  double budget_s = 0;
  double low_battery_from_s = 0;
  double delay_s = 0;
  DroneId peer = 0;  ///< The first drone whose legs cost the same.
  bool airborne = false;
};

/// A problem with its graph's type erased, so that the search is compiled once. Read-only, and
/// shared by all threads. It refers to the problem and the finder that it was made from.
struct SearchInstance {
  std::vector<Vehicle> vehicles;
  Stop node_count = 0;
  // By stop:
  std::vector<std::uint32_t> nodes;
  std::vector<Stop> twins;
  std::vector<Eigen::Vector3d> points;
  std::vector<double> rewards;  ///< 0 for what no drone can reach.

  std::vector<Stop> targets;   ///< The stops with a reward, one of each pair of twins.
  double servable_reward = 0;  ///< With this much in hand, only time is left to gain.
  double total_reward = 0;     ///< Of the targets.
  double horizon_s = 0;
  bool euclidean = false;    ///< Every leg is the straight line between its points.
  bool straight = false;     ///< And it takes its length times the pace.
  bool by_distance = false;  ///< Drones differ in their legs by their pace alone.
  bool turns = false;
  bool low_battery_rule = false;
  FlightModel model;

  std::function<double(DroneId, NodeId, NodeId)> leg_s;
  std::function<bool(DroneId, NodeId)> far_from_home;
  std::function<std::size_t(NodeId, std::span<Stop>)> find_neighbours;

  /// Whether times follow from lengths alone.
  [[nodiscard]] bool plain() const { return straight && !turns && !low_battery_rule; }
  [[nodiscard]] DroneId drone_count() const { return static_cast<DroneId>(vehicles.size()); }
  [[nodiscard]] std::size_t stop_count() const { return nodes.size(); }
  [[nodiscard]] Stop start(DroneId drone) const { return node_count + 2 * drone; }
  [[nodiscard]] Stop end(DroneId drone) const { return start(drone) + 1; }
  [[nodiscard]] bool is_terminal(Stop stop) const { return stop >= node_count; }
  /// Only where there are points.
  [[nodiscard, gnu::always_inline]] Heading heading(Stop from, Stop to) const {
    return nodes[from] == nodes[to] ? Heading{} : Heading::between(points[from], points[to]);
  }
};

template <Graph G>
void describe_fleet(const Problem<G>& problem, SearchInstance& instance) {
  const std::vector<FlightCosts<G>> fleet = fleet_costs(problem);
  for (DroneId drone = 0; drone < fleet.size(); ++drone) {
    const FlightCosts<G>& costs = fleet[drone];
    DroneId peer = 0;
    while (!costs.flies_like(fleet[peer])) {
      ++peer;
    }
    instance.vehicles.push_back(
        {.pace_spm = 1 / costs.speed_mps(),
         .full_turn_s = full_turn_s(problem.model, costs.speed_mps()),
         .vertical_s = costs.takeoff_s() + costs.landing_s(),
         .landing_s = costs.landing_s(),
         .budget_s = costs.budget_s() * (1 + rounding / 2),
         .low_battery_from_s = costs.low_battery_from_s() * (1 + rounding / 2),
         .delay_s = problem.fleet[drone].delay_s,
         .peer = peer,
         .airborne = problem.fleet[drone].airborne});
    instance.nodes.push_back(static_cast<std::uint32_t>(costs.start()));
    instance.nodes.push_back(static_cast<std::uint32_t>(costs.end()));
    instance.turns = costs.has_turns();
    instance.by_distance = costs.by_distance();
    instance.straight = is_euclidean<G> && costs.by_distance();
  }
  instance.euclidean = is_euclidean<G>;
  instance.model = problem.model;
  instance.low_battery_rule = problem.low_battery.has_value();
  instance.leg_s = [fleet](DroneId drone, NodeId from, NodeId to) {
    return fleet[drone].leg_s(from, to);
  };
  instance.far_from_home = [fleet](DroneId drone, NodeId node) {
    return fleet[drone].far_from_home(node);
  };
}

/// Whether some drone can fly to the node, and to nothing else, by the full flight model.
template <Graph G>
bool servable(const G& graph, const std::vector<FlightCosts<G>>& fleet, NodeId node) {
  return std::ranges::any_of(fleet, [&](const FlightCosts<G>& costs) {
    return costs.safe(costs.fly(costs.take_off(), node)) ||
           costs.safe(costs.fly(costs.take_off(), twin_of(graph, node)));
  });
}

template <Graph G>
SearchInstance make_instance(const Problem<G>& problem, const NeighbourFinder<G>& neighbours,
                             const Relaxation<G>& relaxation,
                             const std::function<bool()>& out_of_time) {
  SearchInstance instance;
  instance.node_count = static_cast<Stop>(problem.graph.size());
  instance.nodes.resize(instance.node_count);
  std::iota(instance.nodes.begin(), instance.nodes.end(), 0U);
  describe_fleet(problem, instance);
  instance.find_neighbours = [&neighbours](NodeId node, std::span<Stop> found) {
    return neighbours.find(node, found);
  };
  instance.twins.resize(instance.stop_count());
  instance.rewards.resize(instance.stop_count());
  instance.points.reserve(PlacedGraph<G> ? instance.stop_count() : 0);
  const std::vector<FlightCosts<G>> fleet = fleet_costs(problem);
  bool hurried = !PlacedGraph<G>;  // Without positions, a detour may beat the direct way.
  for (Stop stop = 0; stop < instance.stop_count(); ++stop) {
    if constexpr (PlacedGraph<G>) {
      instance.points.push_back(place_of(problem.graph, instance.nodes[stop]));
    }
    instance.twins[stop] =
        instance.is_terminal(stop) ? stop : static_cast<Stop>(twin_of(problem.graph, stop));
    if (instance.is_terminal(stop) || !relaxation.reachable(stop)) {
      continue;
    }
    instance.rewards[stop] = problem.reward(stop);
    if (instance.rewards[stop] > 0 && instance.twins[stop] >= stop) {
      hurried = hurried || (instance.targets.size() % 64 == 0 && out_of_time());
      instance.targets.push_back(stop);
      instance.total_reward += instance.rewards[stop];
      if (hurried || servable(problem.graph, fleet, stop)) {
        instance.servable_reward += instance.rewards[stop];
      }
    }
  }
  return instance;
}

}  // namespace swarmplan::detail
