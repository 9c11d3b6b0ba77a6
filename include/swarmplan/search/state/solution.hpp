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

/// Times the tours from scratch. The reward is negative if one breaks a rule.
inline Score score_of(const SearchInstance& instance, const StopLists& visits) {
  Score score;
  for (DroneId drone = 0; drone < visits.size(); ++drone) {
    const Vehicle& vehicle = instance.vehicles[drone];
    if (visits[drone].empty() && !vehicle.airborne) {
      continue;
    }
    Stop last = instance.start(drone);
    Heading heading;
    double seconds = vehicle.vertical_s - vehicle.landing_s;
    const auto fly_to = [&](Stop stop) {
      if (instance.turns) {
        const Heading next = instance.heading(last, stop);
        seconds += vehicle.full_turn_s * std::exchange(heading, next).bend_to(next);
      }
      seconds += instance.leg_s(drone, instance.nodes[last], instance.nodes[stop]);
      score.reward += instance.rewards[stop];
      last = stop;
    };
    for (const Stop stop : visits[drone]) {
      fly_to(stop);
      if (seconds > vehicle.low_battery_from_s && instance.far_from_home(drone, stop)) {
        return {.reward = -1};
      }
    }
    fly_to(instance.end(drone));
    if (seconds + vehicle.landing_s > vehicle.budget_s) {
      return {.reward = -1};
    }
    score.add_flight(seconds + vehicle.landing_s, vehicle.delay_s);
  }
  return score;
}

}  // namespace swarmplan::detail
