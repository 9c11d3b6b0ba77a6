#pragma once

#include <string>
#include <vector>

#include "swarmplan/field/shares/routing.hpp"
#include "swarmplan/mission/sorties.hpp"
#include "swarmplan/search/state/instance.hpp"

namespace swarmplan::detail {

/// What it takes some drones to fly some lanes in their order, on full batteries.
class Demand {
 public:
  Demand(const Site& site, const std::vector<std::size_t>& drones, const Lanes& lanes)
      : drones_(drones), routing_(site, fresh_shares(site, drones), lanes) {
    const auto fleet = fleet_costs(routing_.problem);
    for (NodeId node = 0; node < 2 * routing_.lane_count(); node += 2) {
      if (servable(routing_.problem.graph, fleet, node)) {
        in_reach.push_back(node);
      } else {
        out_of_reach_m += routing_.problem.graph.lane(node).length();
      }
    }
    std::vector<NodeId> left = in_reach;
    for (std::size_t dealt = 1; !left.empty() && dealt > 0;) {
      dealt = 0;
      for (const std::vector<NodeId>& tour : deal_out(routing_.problem, left, infinity)) {
        dealt += tour.empty() ? 0U : 1U;
      }
      flights += dealt;
      rounds += dealt > 0 ? 1 : 0;
    }
  }

  std::size_t flights = 0;
  std::size_t rounds = 0;        ///< Flights per drone.
  std::vector<NodeId> in_reach;  ///< The lanes that some drone can fly, as nodes, in their order.
  double out_of_reach_m = 0;

  /// Says by how much the nearest lane is out of reach.
  [[nodiscard]] std::string why_none_is_in_reach(const Site& site) const {
    const LaneProblem& problem = routing_.problem;
    double least_lack_s = infinity;
    std::string message =
        "no part of the area can be reached: zones, fences and margins cut it off";
    for (std::size_t index = 0; index < drones_.size(); ++index) {
      const FlightCosts costs(problem, index);
      for (NodeId node = 0; node < 2 * routing_.lane_count(); ++node) {
        const double needed_s = costs.tour_s(std::array{node});
        if (const double lack_s = needed_s - costs.budget_s(); lack_s < least_lack_s) {
          least_lack_s = lack_s;
          message = fmt::format(
              "nothing is in reach: the nearest lane is {:.0f} m from the launch point, and to fly "
              "it '{}' needs {:.0f} s, {:.0f} s more than the {:.0f} s that a flight may use",
              straight_m(problem.graph, costs.start(), node), site.name_of(drones_[index]),
              needed_s, lack_s, costs.budget_s());
        }
      }
    }
    return least_lack_s > 0 ? message : "nothing is in reach under the low-battery rule";
  }

 private:
  static Shares fresh_shares(const Site& site, const std::vector<std::size_t>& drones) {
    Shares shares;
    for (const std::size_t drone : drones) {
      shares.push_back(fresh_share(site, drone));
    }
    return shares;
  }

  std::vector<std::size_t> drones_;
  Routing routing_;
};

}  // namespace swarmplan::detail
