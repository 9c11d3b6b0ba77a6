#pragma once

namespace swarmplan::detail {

/// All that the time to find needs to know of a run of stops. Times count from its beginning.
struct Summary {
  double duration_s = 0;
  double reward = 0;
  double arrivals = 0;  ///< The sum of reward x arrival.

  void wait(double seconds) { duration_s += seconds; }

  void append(const Summary& next) {
    arrivals += next.arrivals + next.reward * duration_s;
    reward += next.reward;
    duration_s += next.duration_s;
  }
};

}  // namespace swarmplan::detail
