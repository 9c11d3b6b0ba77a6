#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "swarmplan/search/control/schedule.hpp"
#include "swarmplan/search/control/side_by_side.hpp"

namespace swarmplan::detail {

/// Runs one schedule per thread. They meet after each cooling, to pass on what they found. The
/// lowest thread wins a tie, so the result does not depend on how they are interleaved.
class Portfolio {
 public:
  Portfolio(const SearchInstance& instance, const Bounds& bounds, const SearchOptions& options,
            Budget budget)
      : objective_(options.objective) {
    budget.also_stop_on(abandon_.get_token());
    Random seeds(options.seed);
    for (std::size_t thread = 0; thread < options.threads && (thread == 0 || budget.spent() < 1);
         ++thread) {
      schedules_.push_back(
          std::make_unique<Schedule>(instance, bounds, options, budget, seeds.bits()));
    }
  }

  /// `on_step` is called on this thread.
  StopLists run(const StopLists& start, const StopLists* draft,
                std::function<void(const Score&)> on_step) {
    schedules_.front()->draft = draft;
    schedules_.front()->on_step = std::move(on_step);
    on_each([&](std::size_t thread) { schedules_[thread]->open(start); });
    while (std::ranges::any_of(schedules_, &Schedule::exploring)) {
      explore();
    }
    const StopLists explored = best();
    on_each([&](std::size_t thread) { schedules_[thread]->refine(explored); });
    return best();
  }

 private:
  void on_each(const std::function<void(std::size_t)>& work) {
    side_by_side(schedules_.size(), abandon_, work);
  }

  void explore() {
    std::vector<std::vector<Solution>> found(schedules_.size());
    on_each([&](std::size_t thread) {
      // Its own are in its population already.
      for (std::size_t other = 0; other < passed_on_.size(); ++other) {
        for (const Solution& solution :
             other == thread ? std::span<Solution>() : passed_on_[other]) {
          schedules_[thread]->adopt(solution);
        }
      }
      found[thread] = schedules_[thread]->explore();
    });
    passed_on_ = std::move(found);
  }

  [[nodiscard]] const StopLists& best() const {
    const Solution* best = &schedules_.front()->best();
    for (const auto& schedule : schedules_) {
      if (schedule->best().score.beats(best->score, objective_)) {
        best = &schedule->best();
      }
    }
    return best->visits;
  }

  Objective objective_;
  std::stop_source abandon_;
  std::vector<std::unique_ptr<Schedule>> schedules_;
  std::vector<std::vector<Solution>> passed_on_;  ///< By thread.
};

}  // namespace swarmplan::detail
