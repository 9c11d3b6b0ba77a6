#pragma once

#include <functional>

#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/shares/lane_graph.hpp"
#include "swarmplan/field/verify.hpp"
#include "swarmplan/mission/sorties.hpp"
#include "swarmplan/planners/planner.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan {
namespace detail {

SWARMPLAN_INLINE field::SurveyPlan plan_survey_with(const field::Survey& survey,
                                                    LanePlanner planner);

}  // namespace detail

namespace field {

/// Plans a survey with `search`; stages.hpp has the steps. The options' limit is for sharing the
/// lanes out among the fleet, and better lanes are sought for up to half as long again. Without a
/// time limit, the same survey and options give the same plan. Throws InputError if the survey is
/// malformed, or if no lane is in reach. A fleet that is too small gets a plan and a warning.
SWARMPLAN_INLINE SurveyPlan plan_survey(const Survey& survey, SearchOptions options = {});

/// The same with another planner, such as `greedy_best`.
template <Planner<detail::LaneGraph> P>
SurveyPlan plan_survey(const Survey& survey, const P& planner) {
  return detail::plan_survey_with(survey, std::cref(planner));
}

}  // namespace field
}  // namespace swarmplan

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_FIELD)
#include "swarmplan/field/stages.hpp"
#endif
