#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/command/live_drone.hpp"
#include "swarmplan/field/command/sampled_ground.hpp"
#include "swarmplan/field/command/ways_home.hpp"
#include "swarmplan/field/survey_commander.hpp"

namespace swarmplan::detail {

/// A survey under way, and how telemetry and events change it.
struct LiveSurvey {
  LiveSurvey(const field::SurveyPlan& first, field::SurveyCommanderOptions given)
      : options(std::move(given)),
        survey(first.survey),
        plan(first),
        ways(survey),
        projection(ways.ground().projection),
        ground(ways.ground().target, survey, projection.frame),
        tracks(first, projection.frame),
        new_zones(projection.nothing),
        coverage_planned(first.coverage),
        soonest(options.search.objective == Objective::soonest ||
                (first.outlook && first.outlook->soonest)) {
    for (std::size_t index = 0; index < survey.fleet.size(); ++index) {
      const field::Aircraft& craft = survey.fleet[index];
      const Vec2 spot = frame().to_metres(craft.launch);
      const double datum_m = spot_m_of(survey, index);
      drones.push_back({.fixes = {spot, craft.speed_mps},
                        .at = at_height(spot, datum_m),
                        .datum_m = datum_m,
                        .charge = first.charges[index]});
      // A gauge's first step comes at once, and says nothing of the rate.
      drones.back().drain.add(0, -LiveDrone::gauge_step * craft.flight_time_s, craft.flight_time_s);
    }
    for (std::size_t track = 0; track < first.flown.size(); ++track) {
      ground.sweep(to_metres(frame(), first.flown[track]), first.flown_swaths_m[track]);
    }
    issue_orders(0);
  }

  field::SurveyCommanderOptions options;
  field::Survey survey;
  field::SurveyPlan plan;  ///< The last that was accepted.
  WaysHome ways;
  Projection projection;
  SampledGround ground;
  FlownTracks tracks;
  Shape new_zones;                    ///< With their margin.
  Shape hidden = projection.nothing;  ///< Over terrain, what the plan itself does not see.
  double coverage_planned;
  bool soonest;
  std::vector<LiveDrone> drones;

  Lanes owed;  ///< Every lane that any plan had. Only the ground can say which have been flown.
  std::size_t last_lane_id = 0;
  std::size_t last_order = 0;
  double beyond_help_m = 0;      ///< Of the lanes owed, what the last plan left without saying so.
  std::size_t second_tries = 0;  ///< Replans that took up missed ground.

  struct Events {
    std::vector<std::string> reasons{};
    bool zone = false;
    bool sighting = false;
    bool battery = false;
  };
  Events events;  ///< Since the last plan.
  std::size_t revision = 0;

  [[nodiscard]] const field::LocalFrame& frame() const { return projection.frame; }
  [[nodiscard]] const std::string& name_of(std::size_t drone) const {
    return survey.fleet[drone].name;
  }

  [[nodiscard]] Performance performance(std::size_t drone) const {
    Performance rates = performance_of(survey, drone, drones[drone].charge.drain);
    rates.spot_m = spot_m_of(survey, drone);
    return rates;
  }

  LiveDrone& drone_at(std::size_t drone) {
    if (drone >= drones.size()) {
      refuse("drone is {}; there are only {} drones, numbered from 0", drone, drones.size());
    }
    return drones[drone];
  }

  void note_event(const std::string& reason) {
    ++revision;
    if (std::ranges::count(events.reasons, reason) == 0) {
      events.reasons.push_back(reason);
    }
  }

  /// `fix` is where the report puts it, and `flew_here` whether it came straight from the last.
  void take(const field::AircraftReport& report, const Vec2& fix, bool flew_here) {
    /// Nobody knows what a drone did in a longer gap, so its ground is flown again.
    constexpr double longest_gap_s = 3;
    const std::size_t index = report.drone;
    LiveDrone& drone = drones[index];
    const double seconds = report.time_s - drone.heard_s.value_or(report.time_s);
    const bool was_airborne = drone.airborne();
    const bool airborne =
        report.activity != field::Activity::grounded && report.activity != field::Activity::ready;
    drone.use_battery(report.battery, was_airborne && airborne ? seconds : 0,
                      survey.fleet[index].flight_time_s);
    if (was_airborne && !airborne) {
      drone.land();
      ++revision;
    }
    drone.datum_m = airborne ? drone.datum_m : spot_m_of(survey, index);
    const Vec3 at = at_height(fix, drone.datum_m + report.height_m);
    if (was_airborne && airborne && flew_here && seconds <= longest_gap_s && !drone.lost) {
      const Sight sight = sight_of(survey, index);
      ground.look(sight, drone.at, at);
      tracks.extend(index, sight, drone.at, at);
    } else {
      tracks.end(index);
    }
    drone.at = at;
    drone.heard_s = report.time_s;
    drone.activity = report.activity;
    if (drone.flying && airborne) {
      drone.flying->follow(at, report.waypoint, seconds);
    }
    if (drone.note_swap() && drone.upcoming.empty() && (soonest || !plan.open_lanes.empty())) {
      note_event(fmt::format("'{}' has a new battery", name_of(index)));
      events.battery = true;
    }
  }

  void add_zone(const field::Region& zone) {
    constexpr double kept_share = 0.9;  // Of the margin, by a flight that still holds.
    field::Survey changed = survey;
    changed.no_fly.push_back(zone);
    validate_survey(changed);
    const Shape shape = projection.shape_of(zone, Projection::Bias::grow);
    if (!shape.intersects(ways.ground().world)) {
      refuse("the zone is nowhere near the area; are latitude and longitude swapped?");
    }
    ways = WaysHome(changed);
    survey = std::move(changed);
    note_event("there is a new zone");
    events.zone = true;
    if (!ZoneFloors(survey).binds(zone)) {
      return;
    }
    ground.leave_out(shape);
    const Shape barred = shape.widened(kept_share * survey.margin_m);
    new_zones = new_zones | barred;
    const auto check = [&](Course& course) {
      course.crosses_zone =
          course.crosses_zone || barred.intersects(barred.line(track_under(course.rest())));
    };
    for (LiveDrone& drone : drones) {
      std::ranges::for_each(drone.upcoming, check);
      if (drone.flying) {
        check(*drone.flying);
      }
      if (drone.loaded) {
        check(*drone.loaded);
      }
    }
  }

  void add_sighting(const field::Sighting& sighting) {
    validate_sighting(sighting);
    for (std::size_t drone = 0; drone < drones.size(); ++drone) {
      tracks.end(drone);
    }
    Start start{.survey = survey, .drones = {}, .seen = tracks.all()};
    detail::add_sighting(start, sighting);
    validate_survey(start.survey);
    ways = WaysHome(start.survey);
    survey = std::move(start.survey);
    note_event("there is a sighting");
    events.sighting = soonest = true;
  }

  /// Makes orders of the plan's flights.
  void issue_orders(double begins_s) {
    const std::size_t known_id = last_lane_id;
    const auto owe = [&](const std::vector<field::Lane>& lanes) {
      for (const Lane& lane : lanes_in(frame(), lanes)) {
        if (lane.id > known_id) {
          owed.push_back(lane);
        }
        last_lane_id = std::max(last_lane_id, lane.id);
      }
    };
    for (field::Flight flight : plan.flights) {
      LiveDrone& drone = drones[flight.drone];
      owe(flight.lanes);
      flight.begins_s += begins_s;
      drone.upcoming.emplace_back(field::Order{++last_order, std::move(flight)}, survey, frame())
          .homeward = drone.recalled;
    }
    owe(plan.open_lanes);
    if (survey.terrain) {
      hidden = projection.shape_of({.polygons = plan.unseen});
    }
  }
};

}  // namespace swarmplan::detail
