#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "swarmplan/field/sweep.hpp"
#include "swarmplan/field/trip.hpp"
#include "swarmplan/mission/sorties.hpp"
#include "swarmplan/mission/timetable.hpp"
#include "swarmplan/search/state/instance.hpp"

namespace swarmplan::detail {

inline double total_length_m(const Lanes& lanes) {
  double metres = 0;
  for (const Lane& lane : lanes) {
    metres += lane.length();
  }
  return metres;
}

inline double range_of_m(const field::Survey& survey, const field::Aircraft& craft) {
  return craft.flight_time_s * (1 - survey.model.reserve) * craft.speed_mps;
}

/// How long the pieces of lane may be that the fleet shares out: about forty to a flight, which
/// lets the flights come out even and still leaves them long, straight runs.
inline double piece_length_m(const field::Survey& survey, double total_m) {
  double range_m = 0;
  for (const field::Aircraft& craft : survey.fleet) {
    range_m = std::max(range_m, range_of_m(survey, craft));
  }
  const double share_m = std::min(range_m, total_m / static_cast<double>(survey.fleet.size()));
  return std::max({share_m / 40, total_m / 20'000, std::min(survey.swath_m, share_m / 10),
                   3 * shortest_lane_m});
}

/// The first trips, followed by `count` - 1 more for each of their drones.
inline Trips with_later_sorties(const field::Survey& survey, const Site& site, const Trips& first,
                                std::size_t count) {
  const Fleet<> fleet = with_sorties(Routing(survey, site, first).problem, count, survey.swap_s);
  Trips trips = first;
  for (std::size_t index = first.size(); index < fleet.size(); ++index) {
    trips.push_back(ground_trip(survey, site, first[index % first.size()].drone));
    trips.back().craft.delay_s = fleet[index].delay_s;
  }
  return trips;
}

inline Trips first_sorties(const field::Survey& survey, const Site& site) {
  Trips trips;
  for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
    trips.push_back(ground_trip(survey, site, drone));
  }
  return trips;
}

/// The lanes, in their order, that some drone of the problem can fly.
inline std::vector<NodeId> servable_lanes(const Routing& routing) {
  const auto fleet = fleet_costs(routing.problem);
  std::vector<NodeId> order;
  for (NodeId node = 0; node < 2 * routing.lane_count(); node += 2) {
    if (servable(routing.problem.graph, fleet, node)) {
      order.push_back(node);
    }
  }
  return order;
}

/// What it takes to fly some lanes in their order, on full batteries.
struct Demand {
  std::size_t flights = 0;
  std::size_t rounds = 0;  ///< Flights per drone.
};

inline Demand demand_of(const field::Survey& survey, const Site& site, const Lanes& lanes) {
  const Routing routing(survey, site, first_sorties(survey, site), lanes);
  std::vector<NodeId> left = servable_lanes(routing);
  Demand demand;
  for (std::size_t flights = 1; !left.empty() && flights > 0;) {
    flights = 0;
    for (const std::vector<NodeId>& tour : deal_out(routing.problem, left, infinity)) {
      flights += tour.empty() ? 0U : 1U;
    }
    demand.flights += flights;
    demand.rounds += flights > 0 ? 1 : 0;
  }
  return demand;
}

/// Drones take turns to climb from and descend to a launch spot, so past some number one more
/// costs more time than it saves. Those get the wait as a delay, and fly only if it pays.
inline void hold_back_surplus(const field::Survey& survey, Trips& first, double lanes_m,
                              std::size_t flights_needed) {
  for (std::size_t drone = 0; drone < first.size(); ++drone) {
    Trip& trip = first[drone];
    const auto ahead = static_cast<double>(std::ranges::count_if(
        std::span(first).first(drone),
        [&](const Trip& other) { return other.home.point == trip.home.point; }));
    const double turn_s = PadDiary::gap_s + survey.model.landing_s(trip.craft.altitude_m);
    const double work_s = lanes_m / trip.craft.speed_mps;
    if (ahead >= static_cast<double>(flights_needed) && work_s / (ahead * (ahead + 1)) < turn_s) {
      trip.craft.delay_s = ahead * turn_s;
    }
  }
}

/// Makes ground count for less with its distance from where the person was last seen: half at half
/// the radius of the disc that the fleet could search.
inline void weigh_by_last_seen(const field::Survey& survey, const Site& site,
                               LaneProblem& problem) {
  if (!survey.last_seen) {
    return;
  }
  double capacity_m2 = 0;
  for (const Drone<>& craft : problem.fleet) {
    capacity_m2 += craft.flight_time_s * craft.speed_mps * survey.swath_m;
  }
  const double radius_m =
      survey.swath_m + std::sqrt(std::min(capacity_m2, site.target.area()) / std::numbers::pi) / 2;
  const Vec2 centre = site.projection.frame.to_metres(*survey.last_seen);
  if (centre.norm() > limits::survey_radius_m) {
    refuse("last_seen is {:.0f} km from the area; are latitude and longitude swapped?",
           centre.norm() / 1000);
  }
  for (NodeId node = 0; node < problem.graph.size(); ++node) {
    // From the lower twin, so that the two get the same reward to the last bit.
    const Lane lane = problem.graph.lane(std::min(node, problem.graph.twin(node)));
    problem.rewards[node] /= 1 + (lane.at(0.5) - centre).squaredNorm() / (radius_m * radius_m);
  }
}

/// Says by how much the nearest lane is out of reach.
[[noreturn]] inline void refuse_out_of_reach(const field::Survey& survey, const Routing& routing) {
  double least_lack_s = infinity;
  std::string message = "no part of the area can be reached: zones, fences and margins cut it off";
  for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
    const FlightCosts costs(routing.problem, drone);
    for (NodeId node = 0; node < 2 * routing.lane_count(); ++node) {
      const double needed_s = costs.tour_s(std::array{node});
      if (const double lack_s = needed_s - costs.budget_s(); lack_s < least_lack_s) {
        least_lack_s = lack_s;
        message = fmt::format(
            "nothing is in reach: the nearest lane is {:.0f} m from the launch point, and to fly "
            "it '{}' needs {:.0f} s, {:.0f} s more than the {:.0f} s that a flight may use",
            straight_m(routing.problem.graph, costs.start(), node), survey.fleet[drone].name,
            needed_s, lack_s, costs.budget_s());
      }
    }
  }
  refuse("{}", least_lack_s > 0 ? message : "nothing is in reach under the low-battery rule");
}

}  // namespace swarmplan::detail
