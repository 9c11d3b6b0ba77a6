#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/mission/state.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan {

template <std::floating_point S = double>
struct Replanned {
  Plan<S> plan{};  ///< For the remaining problem: an airborne drone's tour begins where it is.
  /// Drones that cannot land with their reserve intact. Their tours go straight home.
  std::vector<std::size_t> stranded{};
  std::vector<std::size_t> changed{};  ///< Drones that must be sent their tour anew.
};

namespace detail {

/// Mends a plan after an event, changing no more tours than pays.
template <Graph G>
class Replanner {
 public:
  using Scalar = typename G::Scalar;

  /// `intended` is what each drone was yet to visit; `recalled` drones are sent straight home.
  Replanner(const Problem<G>& now, Visits intended, const std::vector<std::size_t>& recalled)
      : now_(&now), working_(now), intended_(std::move(intended)) {
    validate_fields(now);
    validate_visits("the old plan", now, intended_);
    drop_worthless(now, intended_);
    for (std::size_t drone = 0; drone < now.fleet.size(); ++drone) {
      const FlightCosts costs(now, drone);
      const bool stranded = now.fleet[drone].airborne && !costs.fits(costs.tour_s({}));
      if (stranded) {
        result_.stranded.push_back(drone);
      }
      if (stranded || std::ranges::count(recalled, drone) > 0) {
        homing_.push_back(drone);
        working_.fleet[drone].airborne = false;
        working_.fleet[drone].battery = 0;
      }
    }
  }

  Replanned<Scalar> run(SearchOptions options) {
    if (!options.time_limit_s && !options.iterations) {
      options.time_limit_s = 0.02;
    }
    options_.objective = options.objective;
    options_.horizon_s = options.horizon_s;
    options.warm_start = intended_;
    const Plan<Scalar> kept = safe_plan(working_, intended_);
    result_.plan = search(working_, options);
    const auto bounds = result_.plan.bounds;
    if (Visits visits = visits_of(result_.plan); drop_worthless(working_, visits)) {
      result_.plan =
          safe_plan(working_, visits);  // No drone is sent to where another happens to be.
    }
    if (options.objective != Objective::soonest && undisturbed(kept) &&
        score_of(working_, kept).has_reward(score().reward)) {
      result_.plan = kept;
    } else {
      keep_what_need_not_change(visits_of(kept));
    }
    result_.plan.bounds = bounds;
    for (const std::size_t drone : homing_) {
      const FlightCosts costs(*now_, drone);
      result_.plan.tours[drone] = {{costs.start(), costs.end()},
                                   static_cast<Scalar>(costs.tour_s({}))};
    }
    const Visits visits = visits_of(result_.plan);
    for (std::size_t drone = 0; drone < visits.size(); ++drone) {
      if (visits[drone] != intended_[drone]) {
        result_.changed.push_back(drone);
      }
    }
    return std::move(result_);
  }

 private:
  /// A saving smaller than this share of the objective is not worth changing a tour for.
  static constexpr double indifference = 0.003;

  [[nodiscard]] Score score() const { return score_of(working_, result_.plan, options_); }

  /// Whether every old tour still fits, and no drone stands ready without one.
  [[nodiscard]] bool undisturbed(const Plan<Scalar>& kept) const {
    for (std::size_t drone = 0; drone < kept.tours.size(); ++drone) {
      if (kept.tours[drone].nodes.empty() && working_.fleet[drone].delay_s == 0 &&
          FlightCosts(working_, drone).budget_s() > 0) {
        return false;
      }
    }
    return visits_of(kept) == intended_;
  }

  /// Gives all drones, and failing that each in turn, their old tours back where that costs no
  /// reward and next to no time.
  void keep_what_need_not_change(const Visits& old) {
    const Score found = score();
    const auto adopt = [&](const Visits& visits) {
      Plan<Scalar> plan = safe_plan(working_, visits);
      if (score_of(working_, plan, options_).is_near(found, options_.objective, indifference)) {
        result_.plan = std::move(plan);
      }
    };
    adopt(old);
    for (std::size_t drone = 0; drone < old.size(); ++drone) {
      Visits visits = visits_of(result_.plan);
      if (visits[drone] == old[drone]) {
        continue;
      }
      std::vector<bool> taken_back(working_.graph.size());
      for (const NodeId node : old[drone]) {
        taken_back[node] = taken_back[twin_of(working_.graph, node)] = true;
      }
      for (std::vector<NodeId>& tour : visits) {
        std::erase_if(tour, [&](NodeId node) { return taken_back[node]; });
      }
      visits[drone] = old[drone];
      adopt(visits);
    }
  }

  const Problem<G>* now_;
  Problem<G> working_;  ///< Without the drones that only go home.
  Visits intended_;
  std::vector<std::size_t> homing_;
  SearchOptions options_;  ///< What plans are scored by.
  Replanned<Scalar> result_;
};

}  // namespace detail

/// Replans on any graph. `now` is the problem as it stands: searched nodes have no reward, and
/// airborne drones start where they are. `intended` lists what each drone was yet to visit.
/// Without a limit in the options it takes 20 ms.
template <Graph G>
Replanned<typename G::Scalar> replan(const Problem<G>& now, const Visits& intended,
                                     const SearchOptions& options = {}) {
  return detail::Replanner(now, intended, {}).run(options);
}

/// Replans from a state. `old` is the first plan or an earlier replan. For a change of wind or an
/// added drone, change the problem. The new plan is one for `remaining_problem(problem, state)`.
template <class S, int Dim>
Replanned<S> replan(const Problem<PointGraph<S, Dim>>& problem, const Plan<S>& old,
                    const FleetState<Eigen::Matrix<S, Dim, 1>>& state,
                    const SearchOptions& options = {}) {
  const auto now = remaining_problem(problem, state);
  Visits intended = visits_of(old);
  intended.resize(std::max(intended.size(), now.fleet.size()));
  std::vector<std::size_t> recalled;
  for (std::size_t drone = 0; drone < state.drones.size(); ++drone) {
    if (state.drones[drone].status == DroneStatus::returning) {
      recalled.push_back(drone);
    }
  }
  return detail::Replanner(now, std::move(intended), recalled).run(options);
}

#ifdef SWARMPLAN_COMPILED
SWARMPLAN_INSTANTIATION Replanned<> replan(const PointProblem&, const Plan<>&, const FleetState<>&,
                                           const SearchOptions&);
#endif

}  // namespace swarmplan
