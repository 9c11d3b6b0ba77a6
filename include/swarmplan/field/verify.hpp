#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/fault.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::field {

/// Throws InputError if the survey is malformed. Planning and verifying begin with this.
SWARMPLAN_INLINE void check_survey(const Survey& survey);

/// Recomputes a plan from its survey and its waypoints alone. No faults means that it is safe to
/// fly. A stranded drone's faults are listed like any other. Throws InputError if the survey is
/// malformed.
[[nodiscard]] SWARMPLAN_INLINE std::vector<Fault> verify(const SurveyPlan& plan);

}  // namespace swarmplan::field

namespace swarmplan::detail {

/// Whether the fault is one that the plan owns up to: that of a stranded drone's way down.
inline bool is_declared(const field::SurveyPlan& plan, const field::Fault& fault) {
  const auto way_down = [&](std::size_t index) {
    const field::Flight& flight = plan.flights[index];
    return flight.stranded && flight.airborne &&
           std::ranges::none_of(flight.waypoints, &field::Waypoint::searching);
  };
  return fault.kind != field::Fault::Kind::malformed &&
         (way_down(fault.flight) || way_down(fault.other_flight.value_or(fault.flight)));
}

}  // namespace swarmplan::detail

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_FIELD)
#include "swarmplan/field/verdict/verifier.hpp"
#endif
