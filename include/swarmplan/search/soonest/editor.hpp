#pragma once

#include <array>
#include <cassert>
#include <cmath>
#include <vector>

#include "swarmplan/search/soonest/timed_tours.hpp"

namespace swarmplan::detail {

/// The objective `soonest` as the moves see it. They offer rewrites; this makes those that gain,
/// and wakes the stops at their new legs for the descent to look at.
class Editor {
 public:
  explicit Editor(TimedTours& tours)
      : tours_(&tours), instance_(&tours.instance()), awake_(instance_->stop_count()) {}

  double overrun_price = 0;  ///< Per second over a battery.
  bool takes_any = false;    ///< For kicks: any rewrite without a forbidden leg is made.

  /// The waiting that has been saved since this was last set to 0, overruns aside.
  double saved = 0;

  /// `added_reward` is stated, since a long horizon would magnify the rounding in the sums.
  [[gnu::always_inline]] bool offer(const Rewrite& rewrite, double added_reward = 0) {
    return offer_all(std::array{rewrite}, added_reward);
  }
  [[gnu::always_inline]] bool offer(const Rewrite& one, const Rewrite& other) {
    return offer_all(std::array{one, other}, 0);
  }

  void wake(Stop stop) {
    stop = std::min(stop, instance_->twins[stop]);
    if (!instance_->is_terminal(stop) && std::exchange(awake_[stop], 1) == 0) {
      queue_.push_back(stop);
    }
  }

  /// `nowhere` if all are asleep.
  Stop next_awake() {
    if (next_ == queue_.size()) {
      queue_.clear();
      next_ = 0;
      return nowhere;
    }
    awake_[queue_[next_]] = 0;
    return queue_[next_++];
  }

 private:
  [[nodiscard]] double overrun_s(DroneId drone, const Summary& summary) const {
    return summary.duration_s > 0
               ? std::max(0.0, summary.duration_s - instance_->vehicles[drone].budget_s)
               : 0;
  }

  template <std::size_t Count>
  bool offer_all(const std::array<Rewrite, Count>& rewrites, double added_reward) {
    double saving = added_reward * instance_->horizon_s;
    double added_overrun_s = 0;
    double rounding_error = 0;
    std::array<Summary, Count> summaries;
    for (std::size_t index = 0; index < Count; ++index) {
      const DroneId drone = rewrites[index].drone;
      const Summary& now = tours_->whole(drone);
      const Summary& then = summaries[index] = tours_->summary_of(rewrites[index]);
      saving += now.arrivals - then.arrivals;
      added_overrun_s += overrun_s(drone, then) - overrun_s(drone, now);
      rounding_error += 1e-10 * (now.arrivals + then.arrivals +
                                 (overrun_s(drone, now) > 0 ? overrun_price * now.duration_s : 0));
    }
    if (!(takes_any ? added_overrun_s < infinity
                    : saving - overrun_price * added_overrun_s > rounding_error)) {
      return false;
    }
    if (instance_->low_battery_rule && !takes_any &&
        std::ranges::any_of(rewrites, [&](const Rewrite& rewrite) {
          return tours_->breaks_low_battery_rule(rewrite);
        })) {
      return false;
    }
    saved += saving;
    make(rewrites, summaries);
    return true;
  }

  [[gnu::noinline]] void make(std::span<const Rewrite> rewrites,
                              [[maybe_unused]] std::span<const Summary> predicted) {
    for (const Rewrite& rewrite : rewrites) {
      // Those that it drops are among these, or next to them.
      for (const std::uint32_t index :
           {rewrite.after, rewrite.after + 1, rewrite.before - 1, rewrite.before}) {
        wake(tours_->at(rewrite.drone, index));
      }
      for (const Run& run : rewrite.runs) {
        if (run.count > 0) {
          std::ranges::for_each(tours_->ends_of(run), [&](Stop stop) { wake(stop); });
        }
      }
    }
    tours_->make(rewrites);
    assert(came_true(rewrites.front().drone, predicted.front()) &&
           came_true(rewrites.back().drone, predicted.back()));
  }

  [[nodiscard]] bool came_true(DroneId drone, const Summary& predicted) const {
    const Summary& whole = tours_->whole(drone);
    return std::abs(whole.duration_s - predicted.duration_s) <= 1e-6 * (1 + whole.duration_s) &&
           std::abs(whole.arrivals - predicted.arrivals) <= 1e-6 * (1 + whole.arrivals);
  }

  TimedTours* tours_;
  const SearchInstance* instance_;
  std::vector<Stop> queue_;
  std::size_t next_ = 0;
  std::vector<std::uint32_t> awake_;
};

}  // namespace swarmplan::detail
