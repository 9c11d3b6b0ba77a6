#pragma once

#include <stdexcept>
#include <vector>

#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/field/assessment.hpp"
#include "swarmplan/field/schedule_flights.hpp"
#include "swarmplan/field/waypoints.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Makes a flight of a trip, and checks its very waypoints once more: against the battery, and by
/// GEOS against the zones and fences. A failure here is a fault of ours, and nothing is returned.
inline field::Flight flight_of(const field::Survey& survey, const Site& site, const Trip& trip,
                               bool stranded) {
  const FlightModel& model = survey.model;
  const std::vector<Turnpoint> turns = WaypointList(*site.airspace, trip).points();
  field::Flight flight{.drone = trip.drone,
                       .altitude_m = trip.craft.altitude_m,
                       .airborne = trip.craft.airborne,
                       .stranded = stranded};
  const double climb_s = flight.airborne ? 0 : model.takeoff_s(flight.altitude_m);
  PolylineClock clock(model, trip.craft.speed_mps, trip.from.point);
  Polyline path;
  for (const Turnpoint& turn : turns) {
    path.push_back(turn.point);
    flight.waypoints.push_back({.position = site.projection.frame.to_lat_lon(turn.point),
                                .time_s = climb_s + clock.fly_to(turn.point),
                                .searching = turn.searching});
  }
  const field::Aircraft& craft = survey.fleet[trip.drone];
  flight.duration_s = climb_s + clock.seconds() + model.landing_s(flight.altitude_m);
  flight.battery_left = trip.craft.battery - flight.duration_s / craft.flight_time_s;
  // A drone that is in a new zone already can only leave it.
  const bool escapes = flight.airborne && trip.from.gate != trip.from.point;
  if (path.size() < 2 || !site.permits(std::span(path).subspan(escapes ? 1 : 0)) ||
      (!stranded && flight.battery_left < model.reserve)) {
    throw std::logic_error(fmt::format("the flight of '{}' failed its last check", craft.name));
  }
  return flight;
}

/// Turns routed trips into the flights of a plan, with its timetable, coverage and warnings.
class PlanFinisher {
 public:
  PlanFinisher(const field::Survey& survey, const Site& site)
      : site_(&site), plan_{.survey = survey, .warnings = site.warnings} {}

  field::SurveyPlan& plan() { return plan_; }

  /// For a drone that cannot keep its reserve: the way home, and no check of its battery.
  void add_stranded(Trip trip) {
    trip.lanes.clear();
    plan_.flights.push_back(flight_of(plan_.survey, *site_, trip, true));
    plan_.warnings.push_back(fmt::format(
        "'{}' is STRANDED: by the shortest allowed way home it lands with {:.0f}% of its battery, "
        "under the reserve; look for a nearer place to land",
        plan_.survey.fleet[trip.drone].name, 100 * plan_.flights.back().battery_left));
  }

  /// `trips` are in sortie order for each drone.
  field::SurveyPlan finish(const Trips& trips, Lanes left) {
    Trips flyable = split_where_too_long(trips);
    const Routing routing(plan_.survey, *site_, flyable);
    const Plan<> sealed = safe_plan(routing.problem, routing.visits);
    require_verified(routing.problem, sealed);
    std::ranges::copy(routing.assign(visits_of(sealed), flyable), std::back_inserter(left));
    for (const Trip& trip : flyable) {
      if (!trip.lanes.empty() || trip.craft.airborne) {
        plan_.flights.push_back(flight_of(plan_.survey, *site_, trip, false));
      }
    }
    number_sorties();
    FlightScheduler(plan_, *site_).run();
    measure_coverage(plan_, *site_);
    report_lanes_left(plan_, *site_, left);
    add_warnings(plan_, *site_);
    return std::move(plan_);
  }

 private:
  Trips split_where_too_long(const Trips& trips) {
    Trips all;
    for (const Trip& trip : trips) {
      const Trips parts = within_waypoint_limit(plan_.survey, *site_, trip);
      all.insert(all.end(), parts.begin(), parts.end());
      if (parts.size() > 1) {
        plan_.warnings.push_back(fmt::format(
            "a flight of '{}' has more than the {} waypoints that an autopilot takes; it is split "
            "into {} flights, each on a full battery",
            plan_.survey.fleet[trip.drone].name, most_waypoints, parts.size()));
      }
    }
    return all;
  }

  void number_sorties() {
    sort_by(plan_.flights, &field::Flight::drone);
    std::vector<std::size_t> flown(plan_.survey.fleet.size());
    for (field::Flight& flight : plan_.flights) {
      flight.sortie = flown[flight.drone]++;
    }
  }

  const Site* site_;
  field::SurveyPlan plan_;
};

}  // namespace swarmplan::detail
