#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/search/control/budget.hpp"
#include "swarmplan/search/moves/double_bridge.hpp"
#include "swarmplan/search/moves/lin_kernighan.hpp"

namespace swarmplan::detail {

/// A walk through the orders of one set of stops, by kicks and Lin-Kernighan chains. It takes every
/// leg as a straight line, and knows nothing of turns or the low-battery rule.
class ChainWalk {
 public:
  ChainWalk(const SearchInstance& instance, Objective objective, NeighbourLists& neighbours,
            Random& random)
      : instance_(&instance),
        objective_(objective),
        random_(&random),
        tour_(instance),
        dispatch_(instance, tour_),
        candidates_(instance, neighbours),
        chains_(instance, tour_, dispatch_, candidates_),
        kicks_(tour_, candidates_, random),
        seen_beside_(instance.stop_count()) {}
  // The parts point at each other.
  ChainWalk(const ChainWalk&) = delete;
  ChainWalk(ChainWalk&&) = delete;
  ChainWalk& operator=(const ChainWalk&) = delete;
  ChainWalk& operator=(ChainWalk&&) = delete;
  ~ChainWalk() = default;

  TourPrice& price() { return dispatch_.price; }

  /// Wakes the stops whose legs are not as this walk last left them.
  void load(const StopLists& visits) {
    for (Place place = 0; place < tour_.size(); ++place) {
      seen_beside_[tour_.at(place)] = beside(place);
    }
    tour_.load(visits);
    dispatch_.load();
    for (Place place = 0; place < tour_.size(); ++place) {
      if (seen_beside_[tour_.at(place)] != beside(place)) {
        chains_.wake(tour_.at(place));
      }
    }
    best_runs_.clear();
    keep_if_best();
  }

  /// Makes chains until none gains, or so much of the budget is spent.
  void descend(Budget& budget, double until) {
    while (!chains_.asleep() && budget.spent() < until) {
      std::size_t tried = 0;
      for (; tried < tuning::chains::tries_per_step && !chains_.asleep(); ++tried) {
        chains_.try_next();
        dispatch_.commit();
      }
      count(tried, budget);
    }
    keep_if_best();
  }

  /// A few times: kicks, descends, and keeps the result by the Metropolis rule.
  void kick(double temperature, Budget& budget) {
    std::size_t tried = 0;
    for (; tried < tuning::chains::tries_per_step; ++tried) {
      const auto move = kicks_.near(random_->below(tour_.size()));
      double rise = move ? dispatch_.propose(move->stretches, move->added_m) : infinity;
      if (!move || rise == infinity) {
        continue;
      }
      chains_.accept(move->stretches);
      for (; !chains_.asleep(); ++tried) {
        rise += chains_.try_next();
      }
      if (rise <= temperature * random_->exponential()) {
        dispatch_.commit();
        keep_if_best();
      } else {
        dispatch_.undo();
      }
    }
    count(tried, budget);
  }

  [[nodiscard]] Score score() const { return dispatch_.score(); }
  [[nodiscard]] StopLists visits() const { return lists_of(tour_.slots(), dispatch_.runs()); }

  /// Since the last `load`; empty if no plan since then was feasible.
  [[nodiscard]] StopLists best() const { return lists_of(best_slots_, best_runs_); }

 private:
  static void count(std::size_t tried, Budget& budget) {
    budget.count(static_cast<double>(tried) / tuning::chains::tries_per_iteration);
  }

  /// The same whichever way round the tour is flown.
  [[nodiscard]] std::uint64_t beside(Place place) const {
    const auto node = [&](Place other) -> std::uint64_t {
      return other < tour_.size() && tour_.leg_m(place, other) >= 0
                 ? instance_->nodes[tour_.at(other)] + 1
                 : 0;
    };
    const std::uint64_t before = node(place - 1);
    const std::uint64_t after = node(place + 1);
    return (std::min(before, after) << 32U) + std::max(before, after);
  }

  void keep_if_best() {
    if (const Score now = score();
        (best_runs_.empty() || now.beats(best_score_, objective_)) && dispatch_.feasible()) {
      best_score_ = now;
      best_slots_ = tour_.slots();
      best_runs_ = dispatch_.runs();
    }
  }

  [[nodiscard]] StopLists lists_of(const std::vector<GiantTour::Slot>& slots,
                                   const std::vector<Dispatch::Run>& runs) const {
    StopLists lists(runs.size());
    auto first = slots.begin();
    for (const Dispatch::Run& run : runs) {
      std::vector<Stop>& stops = lists[run.drone];
      stops.resize(run.size - 2);
      std::transform(first + 1, first + run.size - 1, stops.begin(),
                     [](const GiantTour::Slot& slot) { return slot.stop; });
      if (instance_->nodes[run.from] != instance_->nodes[instance_->start(run.drone)]) {
        std::ranges::reverse(stops);
      }
      first += run.size;
    }
    return lists;
  }

  const SearchInstance* instance_;
  Objective objective_;
  Random* random_;
  GiantTour tour_;
  Dispatch dispatch_;
  Candidates candidates_;
  LinKernighan chains_;
  DoubleBridge kicks_;
  std::vector<std::uint64_t> seen_beside_;
  Score best_score_;
  std::vector<GiantTour::Slot> best_slots_;
  std::vector<Dispatch::Run> best_runs_;
};

}  // namespace swarmplan::detail
