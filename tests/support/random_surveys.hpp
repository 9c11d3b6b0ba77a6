#pragma once

// Seeded surveys, and things that go wrong with them.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/surveys.hpp"
#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::test {

using detail::Random;

template <class T>
T one_of(Random& random, std::initializer_list<T> choices) {
  return *(choices.begin() + random.below(choices.size()));
}

/// A star-shaped outline, often concave.
inline field::Region blob(Random& random, const Eigen::Vector2d& centre, double radius_m) {
  const std::size_t corners = 4 + random.below(6);
  field::Ring ring;
  for (std::size_t corner = 0; corner < corners; ++corner) {
    const double angle = (static_cast<double>(corner) + random.between(0, 0.5)) * 2 *
                         std::numbers::pi / static_cast<double>(corners);
    const double reach_m = radius_m * random.between(0.5, 1);
    ring.push_back(
        at_metres(centre.x() + reach_m * std::cos(angle), centre.y() + reach_m * std::sin(angle)));
  }
  return {"blob", {{ring}}};
}

inline Eigen::Vector2d point_within(Random& random, double radius_m) {
  const double east = random.between(-radius_m, radius_m);
  return {east, random.between(-radius_m, radius_m)};
}

inline Wind random_wind(Random& random, double most_mps) {
  const double speed_mps = random.between(0, most_mps);
  return Wind::from_direction(speed_mps, random.between(0, 360));
}

/// Drones share a launch point, stand a few metres from it, or are far from it.
inline field::Aircraft random_aircraft(Random& random, std::string name,
                                       const Eigen::Vector2d& base, bool own_figures) {
  const Eigen::Vector2d launch =
      base + point_within(random, one_of(random, {0.0, 0.0, 0.0, 12.0, 40.0, 700.0}));
  field::Aircraft craft{std::move(name), at_metres(launch.x(), launch.y()),
                        random.between(420, 1500), one_of(random, {8.0, 10.0, 10.0, 15.0})};
  if (own_figures && random.chance(0.6)) {
    craft.climb_mps = random.between(2, 5);
    craft.descent_mps = random.between(1, 3);
    craft.acceleration_mps2 = random.between(1.5, 4);
    craft.reserve = random.between(0.1, 0.35);
    craft.altitude_m = one_of(random, {45.0, 60.0, 62.0, 100.0});
    craft.swath_m = random.between(35, 100);
  }
  return craft;
}

inline field::Survey random_survey(Random& random) {
  const double radius_m = random.between(150, 550);
  field::Survey survey{.areas = {blob(random, {0, 0}, radius_m)},
                       .swath_m = random.between(40, 80),
                       .margin_m = one_of(random, {2.0, 10.0, 10.0, 25.0}),
                       .altitude_m = one_of(random, {40.0, 60.0, 60.0, 60.0, 112.0}),
                       .sorties = one_of<std::optional<std::size_t>>(random, {1, 2, std::nullopt}),
                       .spot_spacing_m = one_of(random, {6.0, 6.0, 25.0})};
  survey.model.wind = random.chance(0.5) ? random_wind(random, 6) : Wind{};
  const Eigen::Vector2d base = point_within(random, radius_m * one_of(random, {0.5, 1.2, 2.0}));
  const bool own_figures = random.chance(0.25);
  for (const std::size_t drones = 1 + random.below(5); survey.fleet.size() < drones;) {
    survey.fleet.push_back(
        random_aircraft(random, fmt::format("d{}", survey.fleet.size()), base, own_figures));
  }
  for (std::size_t zones = random.below(4); zones > 0; --zones) {
    const Eigen::Vector2d centre = point_within(random, radius_m);
    survey.no_fly.push_back(blob(random, centre, random.between(15, radius_m / 3)));
  }
  if (random.chance(0.3)) {
    survey.fences.push_back(blob(random, base / 2, 3 * radius_m + base.norm()));
  }
  if (random.chance(0.1)) {
    survey.low_battery = {0.4, 2 * radius_m};
  }
  return survey;
}

/// One or two of: a loss, a recall, a low battery, a new zone, a new wind, a new drone, and a wrong
/// count of waypoints.
inline void add_random_events(Random& random, const field::SurveyPlan& plan,
                              field::SurveyState& state) {
  const field::LocalFrame frame({47, 8});
  std::optional<std::size_t> miscounted;
  std::optional<std::size_t> dropped;
  for (std::size_t events = 1 + random.below(2); events > 0; --events) {
    const std::size_t index = random.below(state.drones.size());
    field::AircraftState& drone = state.drones[index];
    const Eigen::Vector2d spot = frame.to_metres(plan.survey.fleet[index].launch);
    switch (random.below(7)) {
      case 0:
        drone.status = DroneStatus::out;
        break;
      case 1:
        drone.status = drone.airborne() ? DroneStatus::returning : drone.status;
        break;
      case 2:
        drone.battery *= random.between(0.4, 0.9);
        dropped = index;
        break;
      case 3: {
        const auto near = one_of<Eigen::Vector2d>(
            random, {{0, 0}, spot, drone.airborne() ? frame.to_metres(drone.position) : spot});
        const Eigen::Vector2d centre = near + point_within(random, 200);
        state.no_fly.push_back(blob(random, centre, one_of(random, {30.0, 80.0, 150.0, 600.0})));
        break;
      }
      case 4:
        state.wind = random_wind(random, 9.5);
        break;
      case 5:
        state.added.push_back(random_aircraft(
            random, fmt::format("d{}", plan.survey.fleet.size() + state.added.size()), spot,
            false));
        break;
      default:
        miscounted = index;
    }
  }
  // Only a position on the route, and where two legs meet the battery, can show a count to be
  // wrong.
  if (miscounted && miscounted != dropped &&
      state.drones[*miscounted].status == DroneStatus::flying) {
    state.drones[*miscounted].waypoints_reached += 2 + random.below(10);
  }
}

}  // namespace swarmplan::test
