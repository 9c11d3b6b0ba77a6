#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>

#include "swarmplan/io/fleet_file.hpp"
#include "swarmplan/model/linkage.hpp"
#include "swarmplan/model/problem.hpp"

namespace swarmplan::io {

/// Each drone has a tour per flight, or one empty tour if it stays on the ground.
SWARMPLAN_INLINE nlohmann::json survey_plan_json(const field::SurveyPlan& plan);

SWARMPLAN_INLINE field::SurveyPlan read_survey_plan(const std::filesystem::path& path);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/json/survey_plan_json.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE nlohmann::json survey_plan_json(const field::SurveyPlan& plan) {
  return detail::json_of(plan);
}

SWARMPLAN_INLINE field::SurveyPlan read_survey_plan(const std::filesystem::path& path) {
  return detail::read_text_file(path, limits::problem_file_bytes, nullptr,
                                detail::parse_survey_plan);
}

}  // namespace swarmplan::io
#endif
