#pragma once

#include <utility>

#include "swarmplan/search/state/instance.hpp"
#include "swarmplan/search/state/leg_clock.hpp"
#include "swarmplan/search/state/score.hpp"

namespace swarmplan::detail {

struct Solution {
  StopLists visits;
  Score score{.reward = -1};
};

inline std::size_t visit_count(const StopLists& tours) {
  std::size_t count = 0;
  for (const std::vector<Stop>& tour : tours) {
    count += tour.size();
  }
  return count;
}

/// A tour's time, from scratch; infinite if it breaks the low-battery rule. `leg_s` takes two
/// stops.
template <class Legs>
double flight_s(const SearchInstance& instance, DroneId drone, std::span<const Stop> visits,
                Legs leg_s) {
  const Vehicle& vehicle = instance.vehicles[drone];
  if (visits.empty() && !vehicle.airborne) {
    return 0;
  }
  Stop last = instance.start(drone);
  Heading heading;
  double seconds = vehicle.vertical_s - vehicle.landing_s;
  const auto fly_to = [&](Stop stop) {
    if (instance.turns) {
      const Heading next = instance.heading(last, stop);
      seconds += vehicle.full_turn_s * std::exchange(heading, next).bend_to(next);
    }
    seconds += leg_s(std::exchange(last, stop), stop);
  };
  for (const Stop stop : visits) {
    fly_to(stop);
    if (seconds > vehicle.low_battery_from_s && instance.far_from_home(drone, stop)) {
      return infinity;
    }
  }
  fly_to(instance.end(drone));
  return seconds + vehicle.landing_s;
}

/// The reward is negative if a tour breaks a rule.
inline Score score_of(const SearchInstance& instance, const StopLists& visits) {
  Score score;
  for (DroneId drone = 0; drone < visits.size(); ++drone) {
    const double seconds = flight_s(instance, drone, visits[drone], [&](Stop from, Stop to) {
      return instance.leg_s(drone, instance.nodes[from], instance.nodes[to]);
    });
    if (seconds > std::max(0.0, instance.vehicles[drone].budget_s)) {
      return {.reward = -1};
    }
    score.add_flight(seconds, instance.vehicles[drone].delay_s);
    for (const Stop stop : visits[drone]) {
      score.reward += instance.rewards[stop];
    }
  }
  return score;
}

}  // namespace swarmplan::detail
