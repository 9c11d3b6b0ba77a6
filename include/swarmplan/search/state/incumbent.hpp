#pragma once

#include <vector>

#include "swarmplan/search/state/solution.hpp"
#include "swarmplan/search/state/tour_set.hpp"

namespace swarmplan::detail {

/// The best feasible plan so far. It copies only the links that have changed since it was last
/// bettered, so that keeping it costs no more than the moves do.
class Incumbent {
 public:
  Incumbent(const SearchInstance& instance, Objective objective)
      : instance_(&instance),
        objective_(objective),
        next_(instance.stop_count()),
        is_stale_(instance.stop_count()) {}

  /// To be called just before the tours are committed.
  void on_commit(const TourSet& tours) {
    for (const auto& entry : tours.edited_links()) {
      if (std::exchange(is_stale_[entry.first], 1) == 0) {
        stale_.push_back(entry.first);
      }
    }
  }

  void offer(const TourSet& tours) {
    const Score offered = score_of(tours);
    if (!offered.beats(score_, objective_)) {
      return;
    }
    score_ = offered;
    for (const Stop stop : stale_) {
      next_[stop] = tours.next(stop);
      is_stale_[stop] = 0;
    }
    stale_.clear();
  }

  /// Any plan offered next will be taken.
  void forget() { score_ = {.reward = -1}; }

  [[nodiscard]] const Score& score() const { return score_; }

  [[nodiscard]] StopLists visits() const {
    StopLists lists(instance_->drone_count());
    for (DroneId drone = 0; drone < lists.size() && score_.reward >= 0; ++drone) {
      for (Stop stop = next_[instance_->start(drone)]; !instance_->is_terminal(stop);
           stop = next_[stop]) {
        lists[drone].push_back(stop);
      }
    }
    return lists;
  }

  static Score score_of(const TourSet& tours) {
    Score score{.reward = std::max(0.0, tours.reward())};
    for (DroneId drone = 0; drone < tours.instance().drone_count(); ++drone) {
      if (tours.flies(drone)) {
        score.total_time_s += tours.time_s(drone);
        score.makespan_s = std::max(score.makespan_s,
                                    tours.time_s(drone) + tours.instance().vehicles[drone].delay_s);
      }
    }
    return score;
  }

 private:
  const SearchInstance* instance_;
  Objective objective_;
  Score score_{.reward = -1};
  std::vector<Stop> next_;
  std::vector<Stop> stale_;
  std::vector<std::uint32_t> is_stale_;
};

}  // namespace swarmplan::detail
