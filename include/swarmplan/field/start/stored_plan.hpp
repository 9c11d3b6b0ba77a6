#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

// A plan of format version 1, or one made by hand, has no ID and lacks what came with it.

namespace swarmplan::detail {

/// A flight's lanes as its waypoints show them.
inline std::vector<field::Lane> lanes_from_waypoints(const field::Flight& flight, double swath_m,
                                                     std::size_t& next_id) {
  std::vector<field::Lane> lanes;
  double along_m = 0;
  for (std::size_t point = 1; point < flight.waypoints.size(); ++point) {
    const field::LatLon from = flight.waypoints[point - 1].position;
    const field::LatLon to = flight.waypoints[point].position;
    if (flight.waypoints[point].searching) {
      lanes.push_back({next_id++, from, to, swath_m, along_m});
    }
    along_m += field::distance_m(from, to);
  }
  return lanes;
}

/// With its lanes, batteries and swaths filled in from what it does say.
inline field::SurveyPlan completed(field::SurveyPlan plan) {
  const field::Survey& survey = plan.survey;
  plan.flown_swaths_m.resize(plan.flown.size(), survey.swath_m);
  plan.charges.resize(survey.fleet.size());
  if (!plan.id.empty()) {
    return plan;
  }
  std::size_t next_id = 1;
  for (field::Flight& flight : plan.flights) {
    flight.lanes = lanes_from_waypoints(flight, survey.swath_m, next_id);
    flight.swaps_battery = flight.sortie > 0;
    if (flight.sortie == 0 && flight.drone < survey.fleet.size() && flight.duration_s > 0) {
      plan.charges[flight.drone].battery = std::clamp(
          flight.battery_left + flight.duration_s / survey.fleet[flight.drone].flight_time_s, 0.0,
          1.0);
    }
  }
  plan.open_lanes.clear();
  for (const field::Track& track : plan.lanes_left) {
    if (!track.empty()) {
      plan.open_lanes.push_back({next_id++, track.front(), track.back(), survey.swath_m});
    }
  }
  return plan;
}

/// Completed and, if it has no ID, with its speeds and times by the measured model.
inline field::SurveyPlan retimed(const field::SurveyPlan& stored) {
  field::SurveyPlan plan = completed(stored);
  if (!plan.id.empty()) {
    return plan;
  }
  const field::LocalFrame frame(middle_of(plan.survey.areas));
  std::vector<double> landed_s(plan.survey.fleet.size());
  for (field::Flight& flight : plan.flights) {
    if (flight.waypoints.empty() || flight.drone >= landed_s.size()) {
      continue;  // The verifier names it.
    }
    Performance drone = performance_of(plan.survey, flight.drone);
    drone.spot_m = spot_m_of(plan.survey, flight.drone);
    FlightLine line = line_of(frame, plan.survey, flight);
    for (FlightPoint& point : line) {
      point.speed_mps = 0;
    }
    record_times(flight, time_flight(drone, line, !flight.airborne), drone,
                 flight.swaps_battery ? 1 : plan.charges[flight.drone].battery);
    if (flight.swaps_battery) {
      flight.begins_s = std::max(flight.begins_s, landed_s[flight.drone] + plan.survey.swap_s);
    }
    landed_s[flight.drone] = flight.begins_s + flight.duration_s;
  }
  return plan;
}

}  // namespace swarmplan::detail
