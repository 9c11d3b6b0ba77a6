#pragma once

#include <vector>

#include "swarmplan/search/state/tour_set.hpp"

namespace swarmplan::detail {

/// The low-battery rule, for tours under edit. A tour keeps it if it reaches its last far node
/// before the battery is low, so all that matters is its home stretch: the time from that node to
/// the ground.
class LowBatteryTracker {
 public:
  explicit LowBatteryTracker(TourSet& tours)
      : tours_(&tours),
        instance_(&tours.instance()),
        stretches_(instance_->drone_count()),
        marks_(instance_->low_battery_rule ? instance_->stop_count() : 0) {}

  /// To be called when the leg into `stop` changes.
  void leg_changed(Stop stop) {
    if (instance_->low_battery_rule) {
      const DroneId drone = tours_->drone_of(stop);
      const Stop after = tours_->next(stop);
      if (after == nowhere || in_stretch(drone, stop) || in_stretch(drone, after)) {
        forget(drone);
      }
    }
  }

  void forget(DroneId drone) { stretches_[drone].known = false; }

  /// By how much the tour is late at its last far node; 0 or less if it keeps the rule.
  double lateness_s(DroneId drone) {
    const double spare_s = tours_->time_s(drone) - instance_->vehicles[drone].low_battery_from_s;
    return spare_s <= 0 ? 0 : spare_s - stretch_s(drone);
  }

  /// The lateness with `stop` put behind `after`. Under turn costs it is an estimate.
  double lateness_with_s(Stop after, Stop stop, double added_s) {
    const DroneId drone = tours_->drone_of(after);
    const double spare_s =
        tours_->time_s(drone) + added_s - instance_->vehicles[drone].low_battery_from_s;
    if (spare_s <= 0) {
      return 0;
    }
    const double present_s = stretch_s(drone);
    const Stop before = tours_->next(after);
    if (!in_stretch(drone, before)) {
      return spare_s - present_s;
    }
    if (!instance_->far_from_home(drone, stop)) {
      return spare_s - present_s - added_s;
    }
    return spare_s - tours_->costs().leg_s(drone, stop, before) - marks_[before].to_ground_s;
  }

 private:
  struct Stretch {
    double seconds = 0;
    std::uint64_t version = 0;
    bool known = false;
  };
  struct Mark {
    std::uint64_t version = 0;
    double to_ground_s = 0;
  };

  [[nodiscard]] bool in_stretch(DroneId drone, Stop stop) const {
    return marks_[stop].version == stretches_[drone].version;
  }

  /// Infinite if the tour has no far node.
  double stretch_s(DroneId drone) {
    Stretch& stretch = stretches_[drone];
    if (!stretch.known) {
      stretch = {instance_->vehicles[drone].landing_s, ++version_, true};
      Stop stop = instance_->end(drone);
      do {
        marks_[stop] = {version_, stretch.seconds};
        stop = tours_->previous(stop);
        stretch.seconds += tours_->leg_out_s(stop) + tours_->turn_at_s(stop);
      } while (!instance_->is_terminal(stop) && !instance_->far_from_home(drone, stop));
      if (instance_->is_terminal(stop)) {
        stretch.seconds = infinity;
      }
    }
    return stretch.seconds;
  }

  TourSet* tours_;
  const SearchInstance* instance_;
  std::vector<Stretch> stretches_;
  std::vector<Mark> marks_;
  std::uint64_t version_ = 0;
};

}  // namespace swarmplan::detail
