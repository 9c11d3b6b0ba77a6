#pragma once

#include <utility>
#include <vector>

#include "swarmplan/planners/dual_path.hpp"
#include "swarmplan/planners/greedy_best.hpp"
#include "swarmplan/search/control/anneal.hpp"
#include "swarmplan/search/moves/direction.hpp"

namespace swarmplan {
namespace detail {

inline void validate_options(const SearchOptions& options) {
  require_non_negative("time_limit_s", options.time_limit_s.value_or(0));
  require_between("threads", static_cast<double>(options.threads), 1,
                  static_cast<double>(limits::threads));
  require_non_negative("horizon_s", options.horizon_s.value_or(0));
}

template <Graph G>
Score score_of(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  const Metrics totals = tally(problem, plan);
  return {totals.reward, totals.makespan_s, totals.total_time_s};
}

template <Graph G>
Score score_of(const Problem<G>& problem, const Plan<typename G::Scalar>& plan,
               const SearchOptions& options) {
  Score score = score_of(problem, plan);
  if (options.objective == Objective::soonest) {
    score.waiting = finds_of(problem, plan, horizon_s(problem, options.horizon_s)).waiting;
  }
  return score;
}

/// A plan as the search holds it: each node in one tour only, and a start or end that has a reward
/// listed like any other visit, so that its reward is counted once.
template <class S>
StopLists stop_lists(const SearchInstance& instance, const Plan<S>& plan) {
  std::vector<bool> listed(instance.node_count);
  StopLists lists(plan.tours.size());
  for (DroneId drone = 0; drone < lists.size(); ++drone) {
    const std::vector<NodeId>& nodes = plan.tours[drone].nodes;
    for (std::size_t place = 0; place < nodes.size(); ++place) {
      const auto stop = static_cast<Stop>(nodes[place]);
      const bool terminal = place == 0 || place + 1 == nodes.size();
      if (!listed[stop] && (!terminal || instance.rewards[stop] > 0)) {
        listed[stop] = listed[instance.twins[stop]] = true;
        lists[drone].push_back(stop);
      }
    }
    // Leaving out a repeated node can bring in a forbidden arc.
    NodeId from = instance.nodes[instance.start(drone)];
    double seconds = 0;
    for (const Stop stop : instance.straight ? std::span<const Stop>() : lists[drone]) {
      seconds += instance.leg_s(drone, std::exchange(from, stop), stop);
    }
    if (seconds + instance.leg_s(drone, from, instance.nodes[instance.end(drone)]) == infinity) {
      lists[drone].clear();
    }
  }
  return lists;
}

/// One call of the search, from the first plans to the last.
template <Graph G>
class SearchRun {
 public:
  using Result = Plan<typename G::Scalar>;

  SearchRun(const Problem<G>& problem, const SearchOptions& options)
      : problem_(&problem),
        options_(&options),
        limit_s_(options.time_limit_s.value_or(options.iterations ? infinity : 1)) {
    validate(problem);
    validate_options(options);
    if (options.warm_start) {
      validate_visits("warm_start", problem, *options.warm_start);
      offer(safe_plan(problem, *options.warm_start));
      warm_ = best_;
      warm_reward_ = score_.reward;
    }
  }

  Result run() {
    const FreeNodes<G> free(*problem_);
    offer(round_robin<GreedyPath<G>>(*problem_, free));
    offer(round_robin<PathPair<G>>(*problem_, free));
    report(score_);
    // Set-up and winding up take time in proportion to what the first plans took.
    const double first_plans_s = watch_.seconds();
    if (limit_s_ > tuning::set_up::least_limit_ratio * first_plans_s &&
        !options_->stop.stop_requested()) {
      improve(limit_s_ - tuning::set_up::winding_up_ratio * first_plans_s);
    } else {
      best_.bounds = Bounds{};
      for (NodeId node = 0; node < problem_->graph.size(); ++node) {
        best_.bounds->most_reward +=
            twin_of(problem_->graph, node) < node ? 0 : problem_->reward(node);
      }
    }
    if (!problem_->low_battery && !soonest()) {
      fly_far_part_first(*problem_, best_);
    }
    report(score_);
    return std::move(best_);
  }

 private:
  [[nodiscard]] bool soonest() const { return options_->objective == Objective::soonest; }

  /// A visit that gains nothing is kept only where it saves time, as it can with non-metric costs.
  void offer(Result plan) {
    if (Visits visits = visits_of(plan); drop_worthless(*problem_, visits)) {
      keep_if_better(safe_plan(*problem_, visits));
    }
    keep_if_better(std::move(plan));
  }

  void keep_if_better(Result plan) {
    if (const Score score = score_of(*problem_, plan, *options_);
        score.beats(score_, options_->objective)) {
      best_ = std::move(plan);
      score_ = score;
    }
  }

  void report(const Score& score) {
    reported_s_ = watch_.seconds();
    if (options_->on_progress) {
      options_->on_progress({reported_s_, score.reward, score.makespan_s, score.total_time_s});
    }
  }

  void improve(double deadline_s) {
    const NeighbourFinder<G> neighbours = rewarded_neighbours(*problem_);
    const double set_up_until_s =
        watch_.seconds() + tuning::set_up::bounds_share * (deadline_s - watch_.seconds());
    const std::function<bool()> out_of_time = [&] {
      return watch_.seconds() > set_up_until_s || options_->stop.stop_requested();
    };
    const Relaxation relaxation(*problem_, neighbours, out_of_time);
    const Bounds reachable = relaxation.reachable_bounds();
    Bounds bounds = relaxation.for_all_nodes(reachable);
    const double horizon = horizon_s(*problem_, options_->horizon_s);
    bounds.most_earliness = soonest() ? relaxation.most_earliness(horizon) : infinity;
    SearchInstance instance = make_instance(*problem_, neighbours, relaxation, out_of_time);
    instance.horizon_s = horizon;
    if (!instance.targets.empty() && !instance.vehicles.empty()) {
      const Budget budget(watch_, deadline_s, *options_);
      const bool has_draft = warm_reward_ > tuning::set_up::least_draft_reward * score_.reward &&
                             !Score{.reward = warm_reward_}.has_reward(instance.servable_reward);
      const StopLists draft = has_draft ? stop_lists(instance, warm_) : StopLists{};
      Visits visits;
      for (const auto& stops :
           anneal(instance, reachable, *options_, budget, {stop_lists(instance, best_), score_},
                  has_draft ? &draft : nullptr, progress_reporter())) {
        visits.emplace_back(stops.begin(), stops.end());
      }
      offer(safe_plan(*problem_, visits));
      if (soonest()) {
        keep_if_better(plan_with_all_asked(visits));
      }
    }
    best_.bounds = bounds;
  }

  /// A drone that only flies to an end which another reaches later is not idle here.
  [[nodiscard]] Result plan_with_all_asked(const Visits& visits) const {
    Result plan{.tours = decltype(Result::tours)(visits.size())};
    for (std::size_t drone = 0; drone < visits.size(); ++drone) {
      if (!visits[drone].empty() || problem_->fleet[drone].airborne) {
        plan.tours[drone] = safe_tour(FlightCosts(*problem_, drone), visits[drone]);
      }
    }
    return plan;
  }

  std::function<void(const Score&)> progress_reporter() {
    if (!options_->on_progress) {
      return {};
    }
    return [this](const Score& score) {
      if (watch_.seconds() > reported_s_ + tuning::set_up::report_every_s) {
        report(score.beats(score_, options_->objective) ? score : score_);
      }
    };
  }

  Stopwatch watch_;
  const Problem<G>* problem_;
  const SearchOptions* options_;
  double limit_s_;
  double reported_s_ = 0;
  Result warm_;
  double warm_reward_ = 0;
  Result best_;
  Score score_{.reward = -1};
};

/// Not inline, so that the compiled core can hold it.
template <Graph G>
Plan<typename G::Scalar> run_search(const Problem<G>& problem, const SearchOptions& options) {
  return SearchRun<G>(problem, options).run();
}

}  // namespace detail

/// The anytime optimiser. By its objective, it is never worse than GB, DP or the warm start.
/// With several threads, the graph is read from all of them at once.
struct Search {
  template <Graph G>
  Plan<typename G::Scalar> operator()(const Problem<G>& problem,
                                      const SearchOptions& options = {}) const {
    return detail::run_search(problem, options);
  }
};

inline constexpr Search search{};

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION Plan<> detail::run_search(const PointProblem&, const SearchOptions&);
#endif

}  // namespace swarmplan
