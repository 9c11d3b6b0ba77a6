#pragma once

#include <functional>

#include "swarmplan/field/finish.hpp"
#include "swarmplan/planners/planner.hpp"

namespace swarmplan {
namespace detail {

/// From a survey to its plan. `solve(problem, warm_start)` shares the lanes out.
inline field::SurveyPlan plan_survey_with(
    const field::Survey& survey,
    const std::function<Plan<>(const LaneProblem&, const Visits&)>& solve) {
  validate_survey(survey);
  const Site site(survey);
  const Shape ground = visible_ground(site, survey.swath_m);
  Trips first = first_sorties(survey, site);
  if (ground.area() < 0.01) {
    refuse_out_of_reach(survey, Routing(survey, site, first));
  }
  CoverageGrid grid(ground, survey.swath_m);
  LaneDesigner designer(survey, site, ground, grid);
  const Lanes lanes = designer.design();
  const Lanes pieces = cut_lanes(lanes, piece_length_m(survey, total_length_m(lanes)));

  const auto [flights, rounds] = demand_of(survey, site, pieces);
  if (rounds == 0) {
    refuse_out_of_reach(survey, Routing(survey, site, first, pieces));
  }
  hold_back_surplus(survey, first, total_length_m(lanes), flights);
  Trips trips =
      with_later_sorties(survey, site, first, std::min(rounds, survey.sorties.value_or(rounds)));
  Routing routing(survey, site, trips, pieces);
  weigh_by_last_seen(survey, site, routing.problem);
  const Plan<> plan = solve(routing.problem, split_tour(routing.problem, servable_lanes(routing)));
  require_verified(routing.problem, plan);
  const Lanes left = routing.assign(visits_of(plan), trips);

  if (left.empty()) {
    mend_trips(survey, site, grid, trips, designer.floor_m2());
  }
  return PlanFinisher(survey, site).finish(trips, left);
}

}  // namespace detail

namespace field {

/// Plans a survey with `search`. The options' limit is for sharing the lanes out among the fleet;
/// laying them takes a further time that depends on the area alone. Throws InputError if the survey
/// is malformed, or if no lane is in reach. A fleet that is too small gets a plan and a warning.
inline SurveyPlan plan_survey(const Survey& survey, SearchOptions options = {}) {
  detail::validate_options(options);
  return detail::plan_survey_with(survey,
                                  [&](const detail::LaneProblem& problem, const Visits& warm) {
                                    options.warm_start = warm;
                                    return search(problem, options);
                                  });
}

/// The same with another planner, such as `greedy_best`.
template <Planner<detail::LaneGraph> P>
SurveyPlan plan_survey(const Survey& survey, const P& planner) {
  return detail::plan_survey_with(
      survey, [&](const detail::LaneProblem& problem, const Visits&) { return planner(problem); });
}

}  // namespace field
}  // namespace swarmplan
