#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/search/state/low_battery_tracker.hpp"
#include "swarmplan/search/state/tour_price.hpp"

namespace swarmplan::detail {

/// What the annealing minimises, in seconds: the tours' times, a steep price on the latest
/// landings, a penalty on overruns, and the worth of the reward left out.
class Energy {
 public:
  explicit Energy(TourSet& tours)
      : tours_(&tours), low_battery_(tours), overruns_s_(tours.instance().drone_count()) {}

  /// A change of its deadline must be followed by loading all tours.
  TourPrice price;

  LowBatteryTracker& low_battery() { return low_battery_; }

  [[nodiscard]] double of(DroneId drone, double time_s, double overrun_s) const {
    return price.of(tours_->instance().vehicles[drone], time_s, overrun_s);
  }

  [[nodiscard]] double over_limit_s(DroneId drone, double time_s) const {
    return price.over_limit_s(tours_->instance().vehicles[drone], time_s);
  }

  double overrun_s(DroneId drone) {
    const double over_s = over_limit_s(drone, tours_->time_s(drone));
    return tours_->instance().low_battery_rule ? std::max(over_s, low_battery_.lateness_s(drone))
                                               : over_s;
  }

  /// Since the last commit.
  double change() {
    double sum = -price.reward * tours_->reward_gained();
    for (const auto& [drone, before] : tours_->edited_tours()) {
      sum += of(drone, tours_->time_s(drone), overrun_s(drone)) -
             of(drone, before.time_s, overruns_s_[drone]);
    }
    return sum;
  }

  /// To be called just before the tours are committed.
  void on_commit() {
    for (const auto& entry : tours_->edited_tours()) {
      double& recorded_s = overruns_s_[entry.first];
      overrunning_ -= recorded_s > 0 ? 1 : 0;
      recorded_s = overrun_s(entry.first);
      overrunning_ += recorded_s > 0 ? 1 : 0;
    }
  }

  /// To be called after edits that `low_battery()` was not told of, and just before an undo.
  void forget_edited_tours() {
    for (const auto& entry : tours_->edited_tours()) {
      low_battery_.forget(entry.first);
    }
  }

  /// As last committed.
  [[nodiscard]] bool feasible() const { return overrunning_ == 0; }

 private:
  TourSet* tours_;
  LowBatteryTracker low_battery_;
  std::vector<double> overruns_s_;
  int overrunning_ = 0;
};

}  // namespace swarmplan::detail
