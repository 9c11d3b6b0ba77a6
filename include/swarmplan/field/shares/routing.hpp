#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <vector>

#include "swarmplan/field/shares/lane_graph.hpp"
#include "swarmplan/field/shares/share.hpp"
#include "swarmplan/planners/make_plan.hpp"

namespace swarmplan::detail {

/// Shares and lanes as a problem for the core's planners, and the way back. The shares' lanes come
/// first, in their order, and then the loose ones. A lane's reward is the ground that it sees, in
/// metres of the survey's swath.
struct Routing {
  LaneProblem problem;
  Visits visits;  ///< The shares as they stand.

  Routing(const Site& site, const Shares& shares, const Lanes& loose = {})
      : problem{.graph = graph_of(site, shares, loose),
                .model = site.survey().model,
                .low_battery = site.survey().low_battery} {
    problem.graph.price_over(site.ground->hills);
    NodeId next_lane = 0;
    for (const Share& share : shares) {
      add_flyer(site, share);
      for (NodeId& node : visits.emplace_back(share.lanes.size())) {
        node = 2 * next_lane++;
      }
    }
    for (NodeId node = 0; node < problem.graph.size(); ++node) {
      const Lane lane = problem.graph.is_lane(node) ? problem.graph.lane(node)
                                                    : Lane{{Vec2::Zero(), Vec2::Zero()}};
      problem.rewards.push_back(lane.length() * (lane.swath_m / site.survey().swath_m));
    }
  }

  [[nodiscard]] std::size_t lane_count() const { return problem.graph.anchor_node(0) / 2; }

  /// Gives each share the lanes of its tour; returns the lanes that are in none. A visit to
  /// somebody's spot is passed over.
  Lanes assign(const Visits& tours, Shares& shares) const {
    std::vector<bool> flown(lane_count());
    for (std::size_t share = 0; share < shares.size(); ++share) {
      shares[share].lanes.clear();
      for (const NodeId node : tours[share]) {
        if (problem.graph.is_lane(node)) {
          shares[share].lanes.push_back(problem.graph.lane(node));
          flown[node / 2] = true;
        }
      }
    }
    Lanes left;
    for (std::size_t lane = 0; lane < flown.size(); ++lane) {
      if (!flown[lane]) {
        left.push_back(problem.graph.lane(2 * lane));
      }
    }
    return left;
  }

 private:
  /// Anchor k is drone k's spot. Those of the shares in the air follow.
  static LaneGraph graph_of(const Site& site, const Shares& shares, const Lanes& loose) {
    Lanes lanes;
    std::vector<Anchor> anchors;
    anchors.reserve(site.drones.size());
    for (const SiteDrone& drone : site.drones) {
      anchors.push_back(drone.home);
    }
    for (const Share& share : shares) {
      append(lanes, share.lanes);
      if (share.airborne) {
        anchors.push_back(origin_of(site, share));
      }
    }
    append(lanes, loose);
    return {site.free->airspace, std::move(lanes), std::move(anchors)};
  }

  void add_flyer(const Site& site, const Share& share) {
    const SiteDrone& drone = site.drones[share.drone];
    Performance performance = drone.performance;
    performance.spot_m = 0;  // Legs are priced as if level, with a charge for the hills.
    const auto in_the_air =
        static_cast<std::size_t>(std::ranges::count_if(problem.fleet, &Drone<>::airborne));
    const NodeId spot = problem.graph.anchor_node(share.drone);
    problem.fleet.push_back(
        {.flight_time_s = performance.flight_time_s,
         .speed_mps = performance.speed_mps,
         .start =
             share.airborne ? problem.graph.anchor_node(site.drones.size() + in_the_air) : spot,
         .end = spot,
         .altitude_m = drone.altitude_m,
         .battery = share.battery,
         .delay_s = share.delay_s,
         .airborne = share.airborne});
    const std::array to_its_height{
        FlightPoint{
            {0, 0, share.airborne && site.hills() == nullptr ? drone.height_m : drone.altitude_m}},
        FlightPoint{{0, 0, drone.altitude_m}}};
    const double landing_s = performance.landing_s(drone.altitude_m);
    problem.graph.add_flyer(
        {.performance = performance,
         .swath_m = share.swath_m,
         .takeoff_s =
             time_flight(performance, to_its_height, !share.airborne).battery_s - landing_s,
         .landing_s = landing_s,
         .budget_s = share.budget_s});
  }
};

/// Makes ground count for less with its distance from where the person was last seen: half at half
/// the radius of the disc that the fleet could search.
inline void weigh_by_last_seen(const Site& site, LaneProblem& problem) {
  const field::Survey& survey = site.survey();
  if (!survey.last_seen) {
    return;
  }
  double capacity_m2 = 0;
  for (const Drone<>& craft : problem.fleet) {
    capacity_m2 += craft.flight_time_s * craft.speed_mps * survey.swath_m;
  }
  const double radius_m =
      survey.swath_m +
      std::sqrt(std::min(capacity_m2, site.ground->target.area()) / std::numbers::pi) / 2;
  const Vec2 centre = site.frame().to_metres(*survey.last_seen);
  if (centre.norm() > limits::survey_radius_m) {
    refuse("last_seen is {:.0f} km from the area; are latitude and longitude swapped?",
           centre.norm() / 1000);
  }
  for (NodeId node = 0; problem.graph.is_lane(node); ++node) {
    // From the lower twin, so that the two get the same reward to the last bit.
    const Lane lane = problem.graph.lane(std::min(node, problem.graph.twin(node)));
    problem.rewards[node] /= 1 + (lane.at(0.5) - centre).squaredNorm() / (radius_m * radius_m);
  }
}

}  // namespace swarmplan::detail
