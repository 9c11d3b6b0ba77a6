#pragma once

#include <vector>

#include "swarmplan/field/lane_graph.hpp"
#include "swarmplan/planners/make_plan.hpp"

namespace swarmplan::detail {

/// A flight while it is being shaped: its lanes in order, each the way that it is flown.
struct Trip {
  std::size_t drone = 0;
  Drone<> craft{};  ///< Its start and end are not used; the anchors say those.
  Anchor from{Vec2::Zero(), Vec2::Zero()};
  Anchor home = from;
  Lanes lanes{};
};

using Trips = std::vector<Trip>;

/// A drone's trip from its launch point and back, as yet without lanes.
inline Trip ground_trip(const field::Survey& survey, const Site& site, std::size_t drone) {
  // Projections that differ from ours measure the same flight a little differently.
  constexpr double allowance = 1 - 2e-4;
  return {.drone = drone,
          .craft = {.flight_time_s = survey.fleet[drone].flight_time_s * allowance,
                    .speed_mps = survey.fleet[drone].speed_mps,
                    .altitude_m = survey.altitude_of(drone)},
          .from = site.pads[drone],
          .home = site.pads[drone]};
}

/// Trips and lanes as a problem for the planners. The trips' lanes come first, in their order, and
/// then the loose ones. A lane's reward is its length.
struct Routing {
  LaneProblem problem;
  Visits visits;  ///< The trips as they stand.

  Routing(const field::Survey& survey, const Site& site, const Trips& trips,
          const Lanes& loose = {})
      : problem{.graph = graph_of(site, trips, loose),
                .model = survey.model,
                .low_battery = survey.low_battery} {
    const std::vector<Anchor> anchors = anchors_of(trips);
    const auto node_at = [&](const Anchor& anchor) {
      const auto found = std::ranges::find(anchors, anchor.point, &Anchor::point);
      return problem.graph.anchor_node(static_cast<std::size_t>(found - anchors.begin()));
    };
    NodeId next_lane = 0;
    for (const Trip& trip : trips) {
      problem.fleet.push_back(trip.craft);
      problem.fleet.back().start = node_at(trip.from);
      problem.fleet.back().end = node_at(trip.home);
      for (NodeId& node : visits.emplace_back(trip.lanes.size())) {
        node = 2 * next_lane++;
      }
    }
    for (NodeId node = 0; node < problem.graph.size(); ++node) {
      problem.rewards.push_back(problem.graph.lane(node).length());
    }
  }

  [[nodiscard]] std::size_t lane_count() const { return problem.graph.anchor_node(0) / 2; }

  /// Gives each trip the lanes of its tour; returns the lanes that are in none.
  Lanes assign(const Visits& tours, Trips& trips) const {
    std::vector<bool> flown(lane_count());
    for (std::size_t trip = 0; trip < trips.size(); ++trip) {
      trips[trip].lanes.clear();
      for (const NodeId node : tours[trip]) {
        trips[trip].lanes.push_back(problem.graph.lane(node));
        flown[node / 2] = true;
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
  static std::vector<Anchor> anchors_of(const Trips& trips) {
    std::vector<Anchor> anchors;
    for (const Trip& trip : trips) {
      for (const Anchor& anchor : {trip.from, trip.home}) {
        if (std::ranges::find(anchors, anchor.point, &Anchor::point) == anchors.end()) {
          anchors.push_back(anchor);
        }
      }
    }
    return anchors;
  }

  static LaneGraph graph_of(const Site& site, const Trips& trips, const Lanes& loose) {
    Lanes lanes;
    for (const Trip& trip : trips) {
      lanes.insert(lanes.end(), trip.lanes.begin(), trip.lanes.end());
    }
    lanes.insert(lanes.end(), loose.begin(), loose.end());
    return {site.airspace, lanes, anchors_of(trips)};
  }
};

/// The way to lane `index` from the one before, or from the start; past the last lane, the way
/// home. Both ends are included. Empty if there is none.
inline Polyline link_before(const Airspace& airspace, const Trip& trip, std::size_t index) {
  const bool first = index == 0;
  const bool last = index == trip.lanes.size();
  Polyline points{first ? trip.from.point : trip.lanes[index - 1].to};
  if (first) {
    points.push_back(trip.from.gate);
  }
  const Vec2 from = points.back();
  const Vec2 to = last ? trip.home.gate : trip.lanes[index].from;
  if (!airspace.route(from, to, points)) {
    return {};
  }
  points.push_back(to);
  if (last) {
    points.push_back(trip.home.point);
  }
  return points;
}

/// All that a trip flies; empty if it stays on the ground.
inline Polyline path_of(const Airspace& airspace, const Trip& trip) {
  Polyline path;
  if (trip.lanes.empty() && !trip.craft.airborne) {
    return path;
  }
  for (std::size_t index = 0; index <= trip.lanes.size(); ++index) {
    const Polyline link = link_before(airspace, trip, index);
    path.insert(path.end(), link.begin(), link.end());
  }
  return path;
}

inline double level_time_s(const FlightModel& model, double speed_mps, std::span<const Vec2> path) {
  PolylineClock clock(model, speed_mps, path.empty() ? Vec2::Zero() : path.front());
  for (const Vec2& point : path) {
    clock.fly_to(point);
  }
  return clock.seconds();
}

}  // namespace swarmplan::detail
