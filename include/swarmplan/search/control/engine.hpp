#pragma once

#include <functional>
#include <utility>

#include "swarmplan/search/control/parts.hpp"
#include "swarmplan/search/control/portfolio.hpp"
#include "swarmplan/search/soonest/find_soonest.hpp"

namespace swarmplan::detail {

/// Decides how a problem is searched: whole, or first in parts.
class Engine {
 public:
  Engine(const SearchInstance& instance, const Bounds& bounds, const SearchOptions& options,
         std::function<void(const Score&)> on_step)
      : instance_(&instance), bounds_(bounds), options_(&options), on_step_(std::move(on_step)) {}

  StopLists run(const Budget& budget, const Solution& start, const StopLists* draft) {
    if (options_->objective == Objective::soonest) {
      return find_soonest(*instance_, *options_, budget, start.visits, on_step_);
    }
    if (!in_parts(start.score)) {
      return Portfolio(*instance_, bounds_, *options_, budget).run(start.visits, draft, on_step_);
    }
    PartSolver solver(*instance_, *options_, budget, [&] {
      if (on_step_) {
        on_step_(start.score);
      }
    });
    const double until = is_one_plain_tour(start.score) ? 1 : tuning::parts::share;
    const Solution found =
        options_->warm_start && start.score.has_reward(instance_->servable_reward)
            ? shortened(start.visits, solver, until)
            : from_one_ring(solver, until);
    const StopLists& better =
        found.score.beats(start.score, options_->objective) ? found.visits : start.visits;
    if (solver.budget().spent() >= 1) {
      return better;
    }
    return Portfolio(*instance_, bounds_, *options_, solver.budget().rest())
        .run(better, nullptr, on_step_);
  }

 private:
  [[nodiscard]] bool is_one_plain_tour(const Score& start) const {
    return instance_->plain() && instance_->drone_count() == 1 &&
           start.has_reward(instance_->servable_reward);
  }

  [[nodiscard]] bool in_parts(const Score& start) const {
    const std::size_t size = instance_->targets.size();
    const bool feeds_threads = options_->threads > 1 && is_one_plain_tour(start) &&
                               size > tuning::parts::least_per_thread * options_->threads;
    return instance_->euclidean && (size > tuning::parts::most_for_whole || feeds_threads) &&
           start.reward > tuning::opening::least_reward * instance_->servable_reward;
  }

  Solution shortened(StopLists tours, PartSolver& solver, double until) const {
    solver.shorten(tours, until);
    return {tours, score_of(*instance_, tours)};
  }

  Solution from_one_ring(PartSolver& solver, double until) const {
    StopLists ring{curve_order(*instance_)};
    open_ring(*instance_, 0, ring.front());
    solver.shorten(ring, until);
    if (instance_->drone_count() == 1) {
      if (const Score score = score_of(*instance_, ring); score.reward >= 0) {
        return {std::move(ring), score};
      }
    }
    Random random(options_->seed);
    RingCutter cutter(*instance_, options_->objective, ring.front());
    return cutter.cut(RingCutter::Effort::thorough, random);
  }

  const SearchInstance* instance_;
  Bounds bounds_;
  const SearchOptions* options_;
  std::function<void(const Score&)> on_step_;
};

}  // namespace swarmplan::detail
