#pragma once

#include <algorithm>

#include "swarmplan/search/state/instance.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// The objective as the moves see it: what a tour's time costs, in seconds of energy.
struct TourPrice {
  double time = 1;
  double reward = 0;   ///< Seconds that one unit is worth.
  double overrun = 1;  ///< Per second over a battery, the deadline or the low-battery rule.
  double late_from_s = infinity;  ///< Landings after this cost their lateness squared,
  double lateness = 0;            ///< times this.
  double deadline_s = infinity;

  /// It rises by at least `time` per second.
  [[nodiscard]] double of(const Vehicle& vehicle, double time_s, double overrun_s) const {
    const double delay_s = time_s > 0 ? vehicle.delay_s : 0;
    const double late_s = std::max(0.0, time_s + delay_s - late_from_s);
    return time * time_s + lateness * late_s * late_s + overrun * overrun_s;
  }

  /// The low-battery rule aside.
  [[nodiscard]] double of(const Vehicle& vehicle, double time_s) const {
    return of(vehicle, time_s, over_limit_s(vehicle, time_s));
  }

  [[nodiscard]] double over_limit_s(const Vehicle& vehicle, double time_s) const {
    const double limit_s = std::min(vehicle.budget_s, deadline_s - vehicle.delay_s);
    return time_s > 0 ? std::max(0.0, time_s - limit_s) : 0;
  }

  [[nodiscard]] bool presses_on_makespan() const { return late_from_s < infinity; }

  /// Presses on the latest landings, the later the harder.
  void press_on_makespan(double makespan_s, double temperature) {
    const double band_s = std::max(tuning::energy::late_band * temperature, 1e-9);
    time = tuning::energy::early_time_weight;
    late_from_s = makespan_s - band_s;
    lateness = 1 / (2 * band_s);
  }
};

}  // namespace swarmplan::detail
