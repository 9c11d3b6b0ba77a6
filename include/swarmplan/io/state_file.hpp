#pragma once

#include <filesystem>

#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/io/survey_file.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// Reads a `swarmplan.state` file. An unknown key is an error: it may be a misspelt zone or wind.
SWARMPLAN_INLINE field::SurveyState read_state(const std::filesystem::path& path);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/json/state_json.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE field::SurveyState read_state(const std::filesystem::path& path) {
  return detail::read_text_file(path, limits::area_file_bytes, nullptr, detail::parse_state);
}

}  // namespace swarmplan::io
#endif
