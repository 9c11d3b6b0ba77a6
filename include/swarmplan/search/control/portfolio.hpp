#pragma once

#include <exception>
#include <memory>
#include <thread>
#include <vector>

#include "swarmplan/search/control/schedule.hpp"

namespace swarmplan::detail {

/// Runs one schedule per thread. The threads meet only between exploring and refining, and the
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
    return run_stage(&Schedule::refine, run_stage(&Schedule::explore, start));
  }

 private:
  StopLists run_stage(void (Schedule::*stage)(const StopLists&), const StopLists& start) {
    std::vector<std::exception_ptr> failures(schedules_.size());
    const auto work = [&](std::size_t thread) {
      try {
        (*schedules_[thread].*stage)(start);
      } catch (...) {
        failures[thread] = std::current_exception();
        abandon_.request_stop();  // Or the failure would wait for the whole budget.
      }
    };
    {
      std::vector<std::jthread> others(schedules_.size());
      for (std::size_t thread = 1; thread < others.size(); ++thread) {
        others[thread] = std::jthread(work, thread);
      }
      work(0);
    }
    for (const std::exception_ptr& failure : failures) {
      if (failure) {
        std::rethrow_exception(failure);
      }
    }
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
};

}  // namespace swarmplan::detail
