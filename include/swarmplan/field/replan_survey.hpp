#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/finish.hpp"
#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/mission/replan.hpp"

namespace swarmplan::detail {

/// Works out what has been flown and what is left, and has the rest planned again.
class SurveyReplanner {
 public:
  SurveyReplanner(const field::SurveyPlan& old, const field::SurveyState& state)
      : old_(&old),
        states_(states_in_fleet_order(old.survey, state)),
        survey_(changed_survey(old.survey, state)),
        site_(survey_, positions()),
        finisher_(survey_, site_),
        new_zones_(!state.no_fly.empty()) {}

  field::SurveyPlan run(const SearchOptions& options) {
    finisher_.plan().flown = old_->flown;
    for (const field::Track& track : old_->lanes_left) {
      const Polyline ends = to_metres(site_.projection.frame, track);
      loose_.push_back({ends.front(), ends.back()});
    }
    for (std::size_t drone = 0; drone < survey_.fleet.size(); ++drone) {
      add_trips(drone);
    }
    prepare_lanes();
    Routing routing(survey_, site_, trips_, loose_);
    weigh_by_last_seen(survey_, site_, routing.problem);
    const Replanned<> result = Replanner(routing.problem, routing.visits, recalled_).run(options);
    const Lanes left = routing.assign(visits_of(result.plan), trips_);
    for (auto trip = result.stranded.rbegin(); trip != result.stranded.rend(); ++trip) {
      send_home(trips_[*trip]);
      trips_.erase(trips_.begin() + static_cast<std::ptrdiff_t>(*trip));
    }
    if (left.empty() && (new_zones_ || !result.changed.empty())) {
      mend();
    }
    return finisher_.finish(trips_, left);
  }

 private:
  using States = std::vector<field::AircraftState>;

  static States states_in_fleet_order(const field::Survey& survey,
                                      const field::SurveyState& state) {
    for (const field::AircraftState& drone : state.drones) {
      if (std::ranges::count(survey.fleet, drone.name, &field::Aircraft::name) == 0) {
        refuse("the state names drone '{}', which is not in the plan", drone.name);
      }
      require_between(fmt::format("the battery of '{}'", drone.name), drone.battery, 0, 1);
      require_position(fmt::format("'{}'", drone.name), drone.position);
    }
    States states;
    for (const field::Aircraft& craft : survey.fleet) {
      const auto entries =
          std::ranges::count(state.drones, craft.name, &field::AircraftState::name);
      if (entries != 1) {
        refuse("the state has {} entries for drone '{}'; it needs one", entries, craft.name);
      }
      states.push_back(*std::ranges::find(state.drones, craft.name, &field::AircraftState::name));
    }
    states.resize(states.size() + state.added.size(), {.status = DroneStatus::ready});
    return states;
  }

  [[nodiscard]] field::Survey changed_survey(field::Survey survey,
                                             const field::SurveyState& state) const {
    survey.fleet.insert(survey.fleet.end(), state.added.begin(), state.added.end());
    survey.no_fly.insert(survey.no_fly.end(), state.no_fly.begin(), state.no_fly.end());
    survey.model.wind = state.wind.value_or(survey.model.wind);
    for (std::size_t drone = 0; drone < states_.size(); ++drone) {
      survey.fleet[drone].launch = states_[drone].launch.value_or(survey.fleet[drone].launch);
    }
    validate_survey(survey);
    return survey;
  }

  [[nodiscard]] std::vector<field::LatLon> positions() const {
    std::vector<field::LatLon> found;
    for (const field::AircraftState& state : states_) {
      if (state.airborne()) {
        found.push_back(state.position);
      }
    }
    return found;
  }

  /// Records the part of a flight that is flown; returns the lanes of the rest.
  Lanes split_flight(const field::Flight& flight, std::size_t reached,
                     std::optional<Vec2> position) {
    const Polyline path = to_metres(site_.projection.frame, track_of(flight));
    Polyline flown(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(reached));
    Lanes lanes;
    for (std::size_t point = std::max<std::size_t>(reached, 1); point < path.size(); ++point) {
      Lane leg{path[point - 1], path[point]};
      if (point == reached && position && leg.distance_to(*position) < survey_.swath_m / 4) {
        flown.push_back(leg.from = leg.nearest_to(*position));
      }
      if (flight.waypoints[point].searching) {
        lanes.push_back(leg);
      }
    }
    if (flown.size() > 1) {
      finisher_.plan().flown.push_back(to_lat_lon(site_.projection.frame, flown));
    }
    return lanes;
  }

  /// What is left of the drone's present flight, and then each of its later ones.
  std::vector<Lanes> lanes_to_come(std::size_t drone, const std::optional<Vec2>& position) {
    const field::AircraftState& state = states_[drone];
    std::vector<Lanes> lanes;
    std::size_t waypoints = 0;
    for (const field::Flight& flight : old_->flights) {
      if (flight.drone != drone) {
        continue;
      }
      const std::size_t count = flight.waypoints.size();
      if (flight.sortie < state.sortie) {
        split_flight(flight, count, std::nullopt);
      } else if (flight.sortie == state.sortie) {
        waypoints = count;
        lanes.push_back(split_flight(flight, std::min(state.waypoints_reached, count), position));
      } else {
        lanes.push_back(split_flight(flight, 0, std::nullopt));
      }
    }
    if (state.waypoints_reached > waypoints || (state.sortie > 0 && lanes.empty())) {
      refuse("the state has '{}' at waypoint {} of flight {}, for which the plan has {} waypoints",
             state.name, state.waypoints_reached, state.sortie + 1, waypoints);
    }
    lanes.resize(std::max<std::size_t>(lanes.size(), 1));
    return lanes;
  }

  void add_trips(std::size_t drone) {
    const field::AircraftState& state = states_[drone];
    Trip now = ground_trip(survey_, site_, drone);
    now.craft.battery = state.battery;
    std::optional<Vec2> position;
    if (state.airborne()) {
      position = site_.projection.frame.to_metres(state.position);
      now.craft.airborne = true;
      now.from = site_.anchor_at(*position);
      if (!site_.permits(std::array{now.from.point, now.from.gate})) {
        finisher_.plan().warnings.push_back(
            fmt::format("'{}' is in a no-fly zone or outside the fence; it leaves by the shortest "
                        "way, {:.0f} m",
                        state.name, (now.from.gate - now.from.point).norm()));
      }
    }
    const std::vector<Lanes> lanes = lanes_to_come(drone, position);
    const bool goes_on = state.status == DroneStatus::ready || state.status == DroneStatus::flying;
    if (state.status == DroneStatus::returning) {
      recalled_.push_back(trips_.size());
    }
    // Where sorties are unlimited, one more is on offer, for the work of a drone that drops out.
    const std::size_t sorties = std::max(
        lanes.size(), survey_.sorties ? *survey_.sorties - std::min(*survey_.sorties, state.sortie)
                                      : lanes.size() + 1);
    Trips trips = with_later_sorties(survey_, site_, {now},
                                     goes_on ? std::min(sorties, 2 * lanes.size() + 1) : 1);
    for (std::size_t sortie = 0; sortie < lanes.size(); ++sortie) {
      std::ranges::copy(lanes[sortie], std::back_inserter(goes_on ? trips[sortie].lanes : loose_));
    }
    if (state.status != DroneStatus::out) {
      trips_.insert(trips_.end(), trips.begin(), trips.end());
    }
  }

  /// Takes the lanes out of new zones, adds lanes for what that leaves unseen, and cuts them up.
  void prepare_lanes() {
    loose_ = clip_lanes(*site_.airspace, loose_);
    double total_m = total_length_m(loose_);
    for (Trip& trip : trips_) {
      trip.lanes = clip_lanes(*site_.airspace, trip.lanes);
      total_m += total_length_m(trip.lanes);
    }
    if (new_zones_) {
      add_edge_lanes();
    }
    const double piece_m = piece_length_m(survey_, total_m);
    loose_ = cut_lanes(loose_, piece_m);
    for (Trip& trip : trips_) {
      trip.lanes = cut_lanes(trip.lanes, piece_m);
    }
  }

  std::vector<Polyline> flown() {
    std::vector<Polyline> paths;
    for (const field::Track& track : finisher_.plan().flown) {
      paths.push_back(to_metres(site_.projection.frame, track));
    }
    return paths;
  }

  /// The old links saw some ground that the new ones may not.
  void mend() {
    CoverageGrid grid(site_.target, survey_.swath_m);
    const double floor_m2 = grid.total_m2() * std::min(survey_.coverage_goal, old_->coverage);
    mend_trips(survey_, site_, grid, trips_, floor_m2, flown());
  }

  void add_edge_lanes() {
    CoverageGrid grid(site_.target, survey_.swath_m);
    for (const Polyline& path : flown()) {
      grid.add(path);
    }
    for (const Trip& trip : trips_) {
      grid.add(path_of(*site_.airspace, trip));
    }
    for (const Lane& lane : loose_) {
      grid.add(std::array{lane.from, lane.to});
    }
    std::ranges::copy(edge_lanes(site_, grid, survey_.swath_m, 0.08), std::back_inserter(loose_));
  }

  void send_home(const Trip& trip) {
    // A drone that may not come home has no later flights.
    for (Trip& later : trips_) {
      if (later.drone == trip.drone && !later.craft.airborne) {
        later.craft.battery = 0;
      }
    }
    if (!link_before(*site_.airspace, trip, 0).empty()) {
      finisher_.add_stranded(trip);
      return;
    }
    finisher_.plan().warnings.push_back(fmt::format(
        "'{}' is STRANDED and has no mission: zones cut off every way home; land it by hand, or "
        "give it a new launch point",
        survey_.fleet[trip.drone].name));
  }

  const field::SurveyPlan* old_;
  States states_;
  field::Survey survey_;
  Site site_;
  PlanFinisher finisher_;
  bool new_zones_;
  Trips trips_;
  Lanes loose_;
  std::vector<std::size_t> recalled_;
};

}  // namespace swarmplan::detail

namespace swarmplan::field {

/// A new plan for what is left of a survey. Flights of airborne drones begin where they are, and
/// times count from the moment of the state.
inline SurveyPlan replan_survey(const SurveyPlan& old, const SurveyState& state,
                                const SearchOptions& options = {}) {
  return detail::SurveyReplanner(old, state).run(options);
}

}  // namespace swarmplan::field
