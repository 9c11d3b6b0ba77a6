#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::field {

/// One way in which a plan breaks its survey's rules.
struct Fault {
  enum class Kind : std::uint8_t {
    malformed,
    wrong_start,
    wrong_end,
    wrong_time,
    over_battery,
    far_on_low_battery,
    not_ready,  ///< It begins before its drone has landed, or has had its battery changed.
    in_zone,
    outside_fence,
    within_margin,
    above_ceiling,
    too_many_waypoints,
    too_close,
    shared_spot,
    near_ground,
    over_unknown_ground
  };

  Kind kind{};
  std::size_t flight = 0;  ///< An index into the plan's flights.
  std::string message{};
  std::optional<std::size_t> other_flight{};
};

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
