#pragma once

#include <algorithm>
#include <cmath>

#include "swarmplan/search/options.hpp"

namespace swarmplan::detail {

/// How good a feasible plan is.
struct Score {
  double reward = 0;
  double makespan_s = 0;
  double total_time_s = 0;
  double waiting = 0;  ///< See `Finds`. It is worked out only for `soonest`.

  /// A flight of no time is none.
  void add_flight(double flight_s, double delay_s) {
    total_time_s += flight_s;
    makespan_s = std::max(makespan_s, flight_s > 0 ? flight_s + delay_s : 0);
  }

  [[nodiscard]] double time_s(Objective objective) const {
    if (objective == Objective::soonest) {
      return waiting;
    }
    return objective == Objective::makespan ? makespan_s : total_time_s;
  }

  /// Reward first, unless it is part of the objective; then that; then the total time. Rounding
  /// decides nothing.
  [[nodiscard]] bool beats(const Score& other, Objective objective) const {
    const bool both_feasible = reward >= 0 && other.reward >= 0;
    if (differ(reward, other.reward) && (objective != Objective::soonest || !both_feasible)) {
      return reward > other.reward;
    }
    if (differ(time_s(objective), other.time_s(objective))) {
      return time_s(objective) < other.time_s(objective);
    }
    return differ(total_time_s, other.total_time_s) && total_time_s < other.total_time_s;
  }

  [[nodiscard]] bool has_reward(double wanted) const {
    return reward > wanted || !differ(reward, wanted);
  }

  /// Whether it is worse than the other by no more than that share of the objective.
  [[nodiscard]] bool is_near(const Score& other, Objective objective, double share) const {
    return (objective == Objective::soonest || has_reward(other.reward)) &&
           time_s(objective) <= other.time_s(objective) * (1 + share);
  }

  [[nodiscard]] bool meets(const Bounds& bounds, Objective objective) const {
    const Score bound{bounds.most_reward, bounds.least_makespan_s, bounds.least_total_time_s};
    return has_reward(bound.reward) &&
           std::abs(time_s(objective) - bound.time_s(objective)) <= 1e-9 * time_s(objective);
  }

  static bool differ(double one, double other) {
    return std::abs(one - other) > 1e-11 * std::abs(one + other);
  }
};

}  // namespace swarmplan::detail
