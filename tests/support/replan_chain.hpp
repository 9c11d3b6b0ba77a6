#pragma once

// Flies a random survey through a chain of replans, and holds every plan to the rules.

#include <functional>
#include <string>
#include <vector>

#include "support/random_beliefs.hpp"
#include "support/random_hills.hpp"
#include "swarmplan/field.hpp"
#include "swarmplan/model/segment.hpp"

namespace swarmplan::test {

struct ChainResult {
  std::vector<std::string> failures{};
  std::size_t plans = 0;
  std::size_t in_the_air = 0;  ///< Drones that were, summed over the replans.
  std::size_t stranded = 0;
  bool refused = false;  ///< The first plan was, as a launch point fell in a zone or out of reach.
};

class ReplanChain {
 public:
  explicit ReplanChain(std::uint64_t seed, bool hilly = false, bool soonest = false)
      : random_(seed), hilly_(hilly), soonest_(soonest) {}

  std::function<void(const field::SurveyPlan&)> on_plan;

  ChainResult run() {
    try {
      field::Survey level = random_survey(random_);
      if (soonest_) {
        add_random_belief(random_, level);
      }
      plan_ = field::plan_survey(hilly_ ? over_random_hills(random_, level) : level,
                                 {.objective = soonest_ ? Objective::soonest : Objective::makespan,
                                  .iterations = soonest_ ? 3000 : 80});
    } catch (const InputError&) {
      return {.refused = true};
    }
    check({});
    for (std::size_t replans = 1 + random_.below(3); replans > 0 && !plan_.flights.empty();
         --replans) {
      field::SurveyState state = fly_until(random_.between(0, plan_.makespan_s()));
      add_random_events(random_, plan_, state);
      if (soonest_ && random_.chance(0.5)) {
        state.sightings.push_back({random_place(random_, 800), random_.between(20, 200)});
      }
      plan_ = field::replan_survey(plan_, state, {.iterations = soonest_ ? 2000 : 60});
      check(state);
    }
    return result_;
  }

 private:
  using Vec2 = Eigen::Vector2d;
  static constexpr double most_slip_s = 10;

  /// Each drone is a little early or late.
  field::SurveyState fly_until(double time_s) {
    field::SurveyState state;
    for (std::size_t drone = 0; drone < plan_.survey.fleet.size(); ++drone) {
      const double own_s = std::max(0.0, time_s + random_.between(-most_slip_s, most_slip_s));
      const bool out = drone < out_.size() && out_[drone];
      field::AircraftState now{.name = plan_.survey.fleet[drone].name,
                               .status = out ? DroneStatus::out : DroneStatus::ready,
                               .battery = plan_.charges[drone].battery};
      for (const field::Flight& flight : plan_.flights) {
        if (flight.drone == drone && own_s >= flight.begins_s) {
          fly(flight, own_s - flight.begins_s, now);
        }
      }
      state.drones.push_back(now);
    }
    return state;
  }

  void fly(const field::Flight& flight, double flown_s, field::AircraftState& now) {
    const std::vector<field::Waypoint>& points = flight.waypoints;
    const double began_with = flight.swaps_battery ? 1 : now.battery;
    now.sortie = flight.sortie;
    now.battery = std::max(0.0, std::lerp(began_with, flight.battery_left,
                                          std::min(1.0, flown_s / flight.duration_s)));
    now.status = flown_s < flight.duration_s ? DroneStatus::flying : DroneStatus::ready;
    now.waypoints_reached = static_cast<std::size_t>(std::ranges::count_if(
        points, [&](const field::Waypoint& point) { return point.time_s <= flown_s; }));
    const std::size_t last = std::max<std::size_t>(now.waypoints_reached, 1) - 1;
    for (std::size_t point = 1; point <= last; ++point) {
      truly_flown_.push_back({metres(points[point - 1].position), metres(points[point].position)});
    }
    const double left_s = points[last].time_s + points[last].hold_s;
    Vec2 position = metres(points[last].position);
    if (now.waypoints_reached == 0) {
      now.height_m = flight.height_at(0) * flown_s / points[0].time_s;
    } else if (now.waypoints_reached == points.size()) {
      now.height_m = flight.spot_rise_m +
                     descending_height_m(flight.height_at(last) - flight.spot_rise_m,
                                         flight.duration_s - left_s, flight.duration_s - flown_s);
    } else {
      const double share =
          flown_s > left_s ? (flown_s - left_s) / (points[last + 1].time_s - left_s) : 0;
      truly_flown_.push_back(
          {position, position + share * (metres(points[last + 1].position) - position)});
      position = truly_flown_.back().to;
      now.height_m = std::lerp(flight.height_at(last), flight.height_at(last + 1), share);
    }
    now.position = frame_.to_lat_lon(position);
    if (flight.airborne && now.waypoints_reached == points.size() &&
        now.height_m <= flight.spot_rise_m) {
      now.status = DroneStatus::ready;
    }
  }

  static double descending_height_m(double top_m, double descent_s, double to_go_s) {
    const double slow_m = std::min(10.0, top_m);
    return to_go_s < 21
               ? std::max(0.0, slow_m - 10 * (1 - to_go_s / 21))
               : std::lerp(slow_m, top_m, std::min(1.0, (to_go_s - 21) / (descent_s - 21)));
  }

  [[nodiscard]] Vec2 metres(field::LatLon position) const { return frame_.to_metres(position); }

  void fail(const std::string& what) {
    result_.failures.push_back(fmt::format("plan {}: {}", result_.plans, what));
  }

  void check(const field::SurveyState& state) {
    ++result_.plans;
    check_rules();
    out_.resize(state.drones.size());
    for (std::size_t drone = 0; drone < state.drones.size(); ++drone) {
      out_[drone] = state.drones[drone].status == DroneStatus::out;
      const bool has_flight = std::ranges::any_of(plan_.flights, [&](const field::Flight& flight) {
        return flight.drone == drone && flight.airborne;
      });
      result_.in_the_air += has_flight ? 1 : 0;
      if (has_flight != state.drones[drone].airborne()) {
        fail(fmt::format("'{}' is in the air in only one of the state and the plan",
                         state.drones[drone].name));
      }
    }
    check_credit();
    if (on_plan) {
      on_plan(plan_);
    }
  }

  /// An event can leave a drone without the battery, or a way, to get home, or with a cliff on its
  /// way out of a zone. It cannot excuse a conflict or a zone.
  void check_rules() {
    using Kind = field::Fault::Kind;
    for (const field::Fault& fault : field::verify(plan_)) {
      const bool forced = fault.kind == Kind::over_battery || fault.kind == Kind::within_margin ||
                          (fault.kind == Kind::above_ceiling && plan_.survey.ceiling_straight_down);
      if (!plan_.flights[fault.flight].stranded || !forced) {
        fail(fault.message);
      }
    }
    for (const std::string& warning : plan_.warnings) {
      if (warning.find("last check") != std::string::npos) {
        fail(warning);
      }
    }
    std::vector<std::size_t> swaps(plan_.survey.fleet.size());
    for (const field::Flight& flight : plan_.flights) {
      result_.stranded += flight.stranded ? 1 : 0;
      swaps[flight.drone] += flight.swaps_battery ? 1 : 0;
      if (plan_.charges[flight.drone].swaps + swaps[flight.drone] >=
          plan_.survey.sorties.value_or(SIZE_MAX)) {
        fail("a drone uses more batteries than it may");
      }
    }
  }

  void check_credit() {
    constexpr double tolerance_m = 0.5;
    for (const field::Track& track : plan_.flown) {
      for (std::size_t point = 1; point < track.size(); ++point) {
        const detail::Segment leg{metres(track[point - 1]), metres(track[point])};
        for (const double share : {0.25, 0.5, 1.0}) {
          if (leg.length() > tolerance_m &&
              std::ranges::none_of(truly_flown_, [&](const detail::Segment& flown) {
                return flown.distance_to(leg.at(share)) < tolerance_m;
              })) {
            fail("ground is credited that was not flown");
            return;
          }
        }
      }
    }
  }

  Random random_;
  bool hilly_;
  bool soonest_;
  field::LocalFrame frame_{{47, 8}};
  field::SurveyPlan plan_;
  std::vector<detail::Segment> truly_flown_;
  std::vector<bool> out_;
  ChainResult result_;
};

}  // namespace swarmplan::test
