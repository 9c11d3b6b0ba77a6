#pragma once

#include "support/surveys.hpp"
#include "swarmplan/field/plan_survey.hpp"

namespace swarmplan::test {

/// Two drones with spots of their own, at the two ends of a strip.
inline const field::SurveyPlan& strip_plan() {
  static const field::SurveyPlan plan = field::plan_survey(
      {.areas = {box(0, 0, 800, 200)},
       .fleet = {{"west", at_metres(-30, 100), 1500}, {"east", at_metres(830, 100), 1500}},
       .swath_m = 50},
      {.iterations = 50});
  return plan;
}

}  // namespace swarmplan::test
