#pragma once

#include <fmt/ranges.h>

#include <string>
#include <vector>

#include "swarmplan/field/dispatch.hpp"
#include "swarmplan/field/lane_design.hpp"

namespace swarmplan::detail {

inline field::Track track_of(const field::Flight& flight) {
  field::Track track;
  for (const field::Waypoint& waypoint : flight.waypoints) {
    track.push_back(waypoint.position);
  }
  return track;
}

/// The ground within half a swath of the tracks.
inline Shape ground_seen(const Projection& projection, const std::vector<field::Track>& tracks,
                         double swath_m) {
  std::vector<Shape> strips;
  for (const field::Track& track : tracks) {
    // In short runs: the buffer of one long path that touches itself throughout is slow.
    constexpr std::size_t run = 8;
    for (std::size_t first = 0; first + 1 < track.size(); first += run) {
      const auto points = std::span(track).subspan(first, std::min(run + 1, track.size() - first));
      strips.push_back(projection.line_of(points).widened(swath_m / 2));
    }
  }
  return projection.nothing.union_of(strips);
}

/// Measures the plan's coverage by exact geometry, from its waypoints.
inline void measure_coverage(field::SurveyPlan& plan, const Site& site) {
  const double swath_m = plan.survey.swath_m;
  std::vector<field::Track> tracks = plan.flown;
  std::ranges::transform(plan.flights, std::back_inserter(tracks), track_of);
  const Shape unseen = site.target - ground_seen(site.projection, tracks, swath_m);
  plan.area_m2 = site.target.area();
  plan.coverage = std::clamp(1 - unseen.area() / plan.area_m2, 0.0, 1.0);
  plan.unreachable_m2 = (unseen - visible_ground(site, swath_m)).area();
  std::vector<Shape> patches = unseen.parts();
  // Rounding leaves hairlines between lanes, which would only clutter a map.
  std::erase_if(patches, [&](const Shape& patch) { return patch.offset(-swath_m / 500).empty(); });
  plan.unseen = site.projection.polygons_of(unseen.union_of(patches).simplified(swath_m / 200));
}

/// Whether the straight way home from some point of the flight breaks a zone or the fence.
inline bool failsafe_return_is_unsafe(const Site& site, const field::Flight& flight) {
  const Polyline path = to_metres(site.projection.frame, track_of(flight));
  for (std::size_t point = 1; point + 1 < path.size(); ++point) {
    const Shape fan = site.zones.line(std::array{path[point - 1], path[point], path.back()}).hull();
    if (site.zones.intersects(fan) || !site.permits(std::array{path[point], path.back()})) {
      return true;
    }
  }
  return false;
}

inline void add_warnings(field::SurveyPlan& plan, const Site& site) {
  const field::Survey& survey = plan.survey;
  std::vector<std::string> too_high;
  std::vector<std::string> unsafe_return;
  const auto note = [](std::vector<std::string>& names, const std::string& name) {
    if (names.empty() || names.back() != name) {
      names.push_back(name);
    }
  };
  for (const field::Flight& flight : plan.flights) {
    if (flight.altitude_m > 120) {
      note(too_high, survey.fleet[flight.drone].name);
    }
    if (failsafe_return_is_unsafe(site, flight)) {
      note(unsafe_return, survey.fleet[flight.drone].name);
    }
  }
  if (!too_high.empty()) {
    plan.warnings.push_back(
        fmt::format("flying above 120 m, the usual legal ceiling: {}", fmt::join(too_high, ", ")));
  }
  if (survey.height_step_m < 2 && survey.fleet.size() > 1) {
    plan.warnings.push_back(
        fmt::format("the drones' paths may cross only {} m apart in height", survey.height_step_m));
  }
  if (!unsafe_return.empty()) {
    plan.warnings.push_back(fmt::format(
        "the missions go round, but an autopilot's own straight return home (lost link, low "
        "battery or the return button) would cross a no-fly zone or the fence for: {}",
        fmt::join(unsafe_return, ", ")));
  }
  if (plan.unreachable_m2 > 0.001 * plan.area_m2) {
    plan.warnings.push_back(
        fmt::format("{:.2f} ha are unreachable: zones, fences and their margin cut them off",
                    plan.unreachable_m2 / 1e4));
  }
}

/// Says what the lanes left out would take.
inline void report_lanes_left(field::SurveyPlan& plan, const Site& site, const Lanes& left) {
  for (const Lane& lane : join_lanes(left)) {
    plan.lanes_left.push_back(to_lat_lon(site.projection.frame, std::array{lane.from, lane.to}));
  }
  if (left.empty()) {
    return;
  }
  plan.more_flights = demand_of(plan.survey, site, left).flights;
  const Routing routing(plan.survey, site, first_sorties(plan.survey, site), left);
  double too_far_m = total_length_m(left);
  for (const NodeId node : servable_lanes(routing)) {
    too_far_m -= routing.problem.reward(node);
  }
  std::string message =
      fmt::format("the fleet leaves {:.2f} ha unseen", plan.area_m2 * (1 - plan.coverage) / 1e4);
  if (plan.more_flights > 0) {
    message += fmt::format("; it would take {} more flight{}", plan.more_flights,
                           plan.more_flights == 1 ? "" : "s");
  }
  if (too_far_m > shortest_lane_m / 2) {
    message += fmt::format(
        "; {:.2f} km of lanes are out of any flight's reach from these launch "
        "points",
        too_far_m / 1000);
  }
  plan.warnings.push_back(message);
}

}  // namespace swarmplan::detail
