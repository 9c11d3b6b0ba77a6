#pragma once

#include <map>
#include <string>

#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/export_options.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

struct MissionFiles {
  std::map<std::string, std::string> contents{};  ///< By file name.
  Warnings warnings{};                            ///< What could not be written, and why.
};

/// Throws InputError if they name no known aircraft.
SWARMPLAN_INLINE void check_export_options(const ExportOptions& options);

/// Every flight in every format whose target can fly it as planned. Nothing is written to disk.
/// Throws InputError if the plan fails `field::verify`, but for a stranded drone's way down.
SWARMPLAN_INLINE MissionFiles mission_files(const field::SurveyPlan& plan,
                                            const ExportOptions& options = {});

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/missions/mission_set.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE void check_export_options(const ExportOptions& options) {
  detail::dji_model_named(options.dji_model);
}

SWARMPLAN_INLINE MissionFiles mission_files(const field::SurveyPlan& plan,
                                            const ExportOptions& options) {
  check_export_options(options);
  const field::SurveyPlan cleared = detail::cleared_for_export(plan);
  detail::MissionSet missions(cleared, options);
  return {std::move(missions.contents), std::move(missions.warnings)};
}

}  // namespace swarmplan::io
#endif
