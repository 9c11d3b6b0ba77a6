#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "swarmplan/io/state_file.hpp"
#include "swarmplan/io/survey_input.hpp"
#include "swarmplan/model/linkage.hpp"

// The readers of io, with Shapefile, GeoPackage and GPX, and with UTM and MGRS wherever a position
// is typed. The first of those files registers GDAL's drivers.

namespace swarmplan::gis {

/// See `io::add_file`.
SWARMPLAN_INLINE void add_file(field::Survey& survey, io::Use use,
                               const std::filesystem::path& path,
                               const io::InputOptions& options = {},
                               io::Warnings* warnings = nullptr);

SWARMPLAN_INLINE std::vector<field::Aircraft> read_fleet(const std::filesystem::path& path,
                                                         const io::FleetDefaults& defaults = {},
                                                         io::Warnings* warnings = nullptr);

SWARMPLAN_INLINE field::SurveyState read_state(const std::filesystem::path& path);

/// Also `32T 426450 5151380` and `32T MS 26450 51380`, on WGS 84.
SWARMPLAN_INLINE field::LatLon parse_position(std::string_view text);

}  // namespace swarmplan::gis

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_GIS)
#include "swarmplan/gis/readers/extension.hpp"

namespace swarmplan::gis {

SWARMPLAN_INLINE void add_file(field::Survey& survey, io::Use use,
                               const std::filesystem::path& path, const io::InputOptions& options,
                               io::Warnings* warnings) {
  detail::add_file(survey, use, path, options, warnings, detail::gis_extension);
}

SWARMPLAN_INLINE std::vector<field::Aircraft> read_fleet(const std::filesystem::path& path,
                                                         const io::FleetDefaults& defaults,
                                                         io::Warnings* warnings) {
  return detail::read_fleet(path, defaults, warnings, detail::position_of_grid);
}

SWARMPLAN_INLINE field::SurveyState read_state(const std::filesystem::path& path) {
  return detail::read_state(path, detail::position_of_grid);
}

SWARMPLAN_INLINE field::LatLon parse_position(std::string_view text) {
  return detail::typed_position_in(text, detail::position_of_grid);
}

}  // namespace swarmplan::gis
#endif
