#pragma once

#include <functional>
#include <memory>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/link/channel.hpp"

namespace swarmplan::link {

/// A plan's drones on their spots, as autopilots on one channel with system IDs from 1. They fly by
/// the planner's own model and by the given clock, and get a full battery some time after landing.
SWARMPLAN_INLINE std::shared_ptr<Channel> simulated_fleet(const field::SurveyPlan& plan,
                                                          std::function<double()> clock_s);

}  // namespace swarmplan::link

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_LINK)
#include "swarmplan/link/simulation/model_fleet.hpp"
#endif
