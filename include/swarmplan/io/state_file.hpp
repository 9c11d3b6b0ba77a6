#pragma once

#include <filesystem>

#include "swarmplan/field/survey_state.hpp"
#include "swarmplan/io/survey_file.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan {
namespace detail {

SWARMPLAN_INLINE field::SurveyState read_state(const std::filesystem::path& path, GridReader grid);

}  // namespace detail

namespace io {

/// Reads a `swarmplan.state` file. An unknown key is an error: it may be a misspelt zone or wind.
inline field::SurveyState read_state(const std::filesystem::path& path) {
  return detail::read_state(path, nullptr);
}

}  // namespace io
}  // namespace swarmplan

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/json/state_json.hpp"

namespace swarmplan::detail {

SWARMPLAN_INLINE field::SurveyState read_state(const std::filesystem::path& path, GridReader grid) {
  return read_text_file(
      path, limits::area_file_bytes, nullptr,
      [&](std::string_view text, io::Warnings&) { return parse_state(text, grid); });
}

}  // namespace swarmplan::detail
#endif
