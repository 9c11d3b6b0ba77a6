#pragma once

#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/field/verify.hpp"
#include "swarmplan/mission/replan.hpp"
#include "swarmplan/mission/sorties.hpp"

namespace swarmplan::field {

/// Whether a replan has the objective `soonest`, whatever its options say: after a sighting, and if
/// the old plan had it, since that has no lanes for all the ground.
inline bool replans_for_soonest(const SurveyPlan& old, const SurveyState& state) {
  return !state.sightings.empty() || (old.outlook && old.outlook->soonest);
}

/// A new plan for what is left of a survey. Flights of airborne drones begin where they are, and
/// times count from the moment of the state. Only a malformed state throws InputError. In any
/// other, each drone in the air gets a safe flight, or a warning that says why it has none.
SWARMPLAN_INLINE SurveyPlan replan_survey(const SurveyPlan& old, const SurveyState& state,
                                          const SearchOptions& options = {});

}  // namespace swarmplan::field

namespace swarmplan::detail {

struct Start;

SWARMPLAN_INLINE field::SurveyPlan replan_from(Start start, const SearchOptions& options,
                                               bool soonest);

}  // namespace swarmplan::detail

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_FIELD)
#include "swarmplan/field/stages.hpp"
#endif
