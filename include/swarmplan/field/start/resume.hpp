#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/start/progress.hpp"
#include "swarmplan/field/start/start.hpp"
#include "swarmplan/field/start/stored_plan.hpp"
#include "swarmplan/field/terrain/track_heights.hpp"

namespace swarmplan::detail {

inline std::vector<field::AircraftState> states_in_fleet_order(const field::Survey& survey,
                                                               const field::SurveyState& state) {
  for (const field::AircraftState& drone : state.drones) {
    if (std::ranges::count(survey.fleet, drone.name, &field::Aircraft::name) == 0) {
      refuse("the state names drone '{}', which is not in the plan", drone.name);
    }
    require_between(fmt::format("the battery of '{}'", drone.name), drone.battery, 0, 1);
    require_between(fmt::format("the drain of '{}'", drone.name), drone.drain, 0.01, 100);
    require_between(fmt::format("the height of '{}'", drone.name), drone.height_m.value_or(0), -1e4,
                    1e4);
    require_position(fmt::format("'{}'", drone.name), drone.position);
  }
  std::vector<field::AircraftState> states;
  for (const field::Aircraft& craft : survey.fleet) {
    const auto entries = std::ranges::count(state.drones, craft.name, &field::AircraftState::name);
    if (entries != 1) {
      refuse("the state has {} entries for drone '{}'; it needs one", entries, craft.name);
    }
    states.push_back(*std::ranges::find(state.drones, craft.name, &field::AircraftState::name));
  }
  return states;
}

/// The lanes of a flight, or the parts of them, that lie beyond a distance along it.
inline std::vector<field::Lane> lanes_beyond(const field::Flight& flight, double flown_m,
                                             const field::LocalFrame& frame) {
  std::vector<field::Lane> lanes;
  for (field::Lane lane : flight.lanes) {
    const Segment whole{frame.to_metres(lane.from), frame.to_metres(lane.to)};
    if (const double share = (flown_m - lane.along_m) / whole.length(); share < 1) {
      lane.from = share > 0 ? frame.to_lat_lon(whole.at(share)) : lane.from;
      lanes.push_back(lane);
    }
  }
  return lanes;
}

/// As the state has it; or else as its flight has, on the leg after so many waypoints. None if,
/// over terrain, it is not there.
inline std::optional<double> present_height_m(const field::Survey& survey,
                                              const field::Flight& flight, const Polyline& path,
                                              std::size_t reached,
                                              const field::AircraftState& state,
                                              const field::LocalFrame& frame) {
  constexpr double on_route_m = 25;
  if (state.height_m || !survey.terrain) {
    return state.height_m.value_or(flight.altitude_m);
  }
  const Vec2 place = frame.to_metres(state.position);
  const std::size_t from = std::clamp<std::size_t>(reached, 1, path.size() - 1) - 1;
  const Segment leg{path[from], path[from + 1]};
  const double share = leg.length() > 0 ? leg.share_nearest(place) : 1;
  return leg.distance_to(place) < on_route_m
             ? std::optional(std::lerp(flight.height_at(from), flight.height_at(from + 1), share))
             : std::nullopt;
}

inline std::vector<const field::Flight*> flights_of(const field::SurveyPlan& plan,
                                                    std::size_t drone) {
  std::vector<const field::Flight*> flights;
  for (const field::Flight& flight : plan.flights) {
    if (flight.drone == drone && flight.waypoints.size() > 1) {
      flights.push_back(&flight);
    }
  }
  return flights;
}

/// Takes one drone's flights into account: what they have seen, and what they were yet to fly.
inline DroneAtStart resume_drone(const field::SurveyPlan& old, std::size_t index,
                                 const field::AircraftState& state, const field::LocalFrame& frame,
                                 Start& start) {
  /// A battery this much fuller than expected is another one.
  constexpr double swapped_share = 0.15;
  const field::Charge& before = old.charges[index];
  DroneAtStart drone{
      state.status, {state.battery, state.drain, before.swaps}, state.position, state.height_m};
  const std::vector<const field::Flight*> flights = flights_of(old, index);
  const bool known = state.sortie < flights.size();
  if (!known && (state.sortie > 0 || state.waypoints_reached > 0)) {
    start.warnings.push_back(fmt::format(
        "the state has '{}' on flight {}, but the plan gives it {}; none counts as flown",
        state.name, state.sortie + 1, flights.size()));
  }
  drone.datum_m = spot_m_of(old.survey, index);
  double expected_battery = before.battery;
  for (std::size_t sortie = 0; sortie < flights.size(); ++sortie) {
    const field::Flight& flight = *flights[sortie];
    const ProgressJudge judge(old.survey, frame, flight, before);
    const Polyline path = to_metres(frame, track_of(flight));
    Progress progress;
    if (sortie == state.sortie) {
      progress = judge.judge(state);
      drone.datum_m = datum_m(old.survey, flight);
      drone.height_m = present_height_m(old.survey, flight, path, progress.reached, state, frame);
    } else if (known && sortie < state.sortie) {
      progress = {path.size(), length_m(path)};
    }
    if (!progress.doubt.empty()) {
      start.warnings.push_back(progress.doubt);
    }
    if (progress.reached > 0 ||
        (sortie == state.sortie && (state.airborne() || !progress.doubt.empty()))) {
      drone.charge.swaps += flight.swaps_battery ? 1 : 0;
      expected_battery = judge.battery_at(progress.reached);
    }
    start.seen.add(to_lat_lon(frame, split_at(path, progress.flown_m).first),
                   old.survey.swath_of(index),
                   heights_along(old.survey, flight, path, progress.flown_m));
    if (const auto lanes = lanes_beyond(flight, progress.flown_m, frame);
        !lanes.empty() || (state.airborne() && sortie == state.sortie)) {
      drone.intended.push_back(lanes);
    }
  }
  if (state.status == DroneStatus::ready &&
      state.battery > std::max(1 - swapped_share, expected_battery + swapped_share)) {
    ++drone.charge.swaps;
  }
  return drone;
}

/// Where it reaches beyond the areas, its ground becomes one. Only the sighting gives that any
/// chance.
inline void add_sighting(Start& start, field::Sighting sighting) {
  validate_sighting(sighting);
  field::Survey& survey = start.survey;
  const Projection projection(middle_of(survey.areas));
  if (const double away_m = projection.frame.to_metres(sighting.position).norm();
      away_m > limits::survey_radius_m / 2) {
    refuse("a sighting is {:.0f} km from the area; are latitude and longitude swapped?",
           away_m / 1000);
  }
  const field::Region round{.name = fmt::format("sighting {}", survey.sightings.size() + 1),
                            .circles = {{sighting.position, sighting.radius_m}},
                            .probability = 0};
  Shape beyond = projection.shape_of(round);
  for (const field::Region& area : survey.areas) {
    beyond = beyond - projection.shape_of(area);
  }
  if (beyond.area() > 1) {
    survey.areas.push_back(round);
  }
  sighting.tracks_before = start.seen.tracks.size();
  survey.sightings.push_back(sighting);
}

/// The starting state of a replan.
inline Start start_from(const field::SurveyPlan& stored, const field::SurveyState& state) {
  validate_survey(stored.survey);
  const field::SurveyPlan old = completed(stored);
  const std::vector<field::AircraftState> states = states_in_fleet_order(old.survey, state);
  const field::LocalFrame frame(middle_of(old.survey.areas));
  Start start{.survey = old.survey,
              .drones = {},
              .under_way = true,
              .seen = {old.flown, old.flown_swaths_m, old.flown_heights},
              .open_lanes = old.open_lanes,
              .new_zones = !state.no_fly.empty(),
              .coverage_planned = old.coverage};
  const auto note_ids = [&](const std::vector<field::Lane>& lanes) {
    for (const field::Lane& lane : lanes) {
      start.last_lane_id = std::max(start.last_lane_id, lane.id);
    }
  };
  note_ids(old.open_lanes);
  for (const field::Flight& flight : old.flights) {
    note_ids(flight.lanes);
  }
  field::Survey& survey = start.survey;
  for (std::size_t drone = 0; drone < states.size(); ++drone) {
    start.drones.push_back(resume_drone(old, drone, states[drone], frame, start));
    survey.fleet[drone].launch = states[drone].launch.value_or(survey.fleet[drone].launch);
  }
  survey.fleet.insert(survey.fleet.end(), state.added.begin(), state.added.end());
  start.drones.resize(survey.fleet.size(), {.added = true});
  survey.no_fly.insert(survey.no_fly.end(), state.no_fly.begin(), state.no_fly.end());
  for (const field::Sighting& sighting : state.sightings) {
    add_sighting(start, sighting);
  }
  survey.model.wind = state.wind.value_or(survey.model.wind);
  validate_survey(survey);
  return start;
}

}  // namespace swarmplan::detail
