#pragma once

#include <filesystem>

#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/area_file.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// Adds a file's areas: the outlines named, or else its surveys, its drawn outlines, or its fence.
/// The fence and exclusions of a `.plan` or `.waypoints` file are added as well.
SWARMPLAN_INLINE void add_areas(field::Survey& survey, const std::filesystem::path& path,
                                const std::vector<std::string>& names = {},
                                Warnings* warnings = nullptr);

/// Adds a file's outlines as no-fly zones.
SWARMPLAN_INLINE void add_no_fly(field::Survey& survey, const std::filesystem::path& path,
                                 Warnings* warnings = nullptr);

/// Adds a fence: the outlines named, or else all that the file has drawn, taken together.
SWARMPLAN_INLINE void add_fence(field::Survey& survey, const std::filesystem::path& path,
                                const std::vector<std::string>& names = {},
                                Warnings* warnings = nullptr);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/areas/roles.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE void add_areas(field::Survey& survey, const std::filesystem::path& path,
                                const std::vector<std::string>& names, Warnings* warnings) {
  detail::use_features(path, warnings, [&](const Features& features, Warnings& notes) {
    std::vector<field::Region> areas =
        names.empty() ? detail::drawn_in(features, notes) : detail::picked(features, names);
    for (const auto role : {Feature::Role::survey, Feature::Role::fence}) {
      areas = areas.empty() ? detail::with_role(features, role) : areas;
    }
    if (areas.empty()) {
      detail::refuse("it has only exclusion zones, and nothing to search");
    }
    if (names.empty() && areas.size() > 1) {
      detail::require_separate(areas, features);
      notes.push_back(
          fmt::format("all {} areas are searched; pick by name or number (--area) from {}",
                      areas.size(), detail::listing_of(features)));
    }
    detail::append(survey.areas, areas);
    detail::add_marked_airspace(survey, features);
  });
}

SWARMPLAN_INLINE void add_no_fly(field::Survey& survey, const std::filesystem::path& path,
                                 Warnings* warnings) {
  detail::use_features(path, warnings, [&](const Features& features, Warnings& notes) {
    const std::size_t before = survey.no_fly.size();
    // A zone must never be dropped, so here an open line is closed even beside proper outlines.
    detail::append(survey.no_fly, detail::with_role(features, Feature::Role::drawn));
    for (const field::Region& line : detail::with_role(features, Feature::Role::open_line)) {
      survey.no_fly.push_back(line);
      notes.push_back(fmt::format("the line '{}' is open; it is closed, and taken as a no-fly zone",
                                  detail::excerpt(line.name)));
    }
    detail::add_marked_airspace(survey, features);
    if (survey.no_fly.size() == before) {
      detail::refuse("it has no polygon, closed line or exclusion fence to keep out of");
    }
  });
}

SWARMPLAN_INLINE void add_fence(field::Survey& survey, const std::filesystem::path& path,
                                const std::vector<std::string>& names, Warnings* warnings) {
  detail::use_features(path, warnings, [&](const Features& features, Warnings& notes) {
    const std::vector<field::Region> parts =
        names.empty() ? detail::drawn_in(features, notes) : detail::picked(features, names);
    if (parts.empty() &&
        detail::with_role(features, Feature::Role::survey).size() == features.size()) {
      detail::refuse("it has no fence");
    }
    if (!parts.empty()) {
      field::Region& fence = survey.fences.emplace_back(parts.front());
      for (const field::Region& part : std::span(parts).subspan(1)) {
        std::ranges::copy(part.polygons, std::back_inserter(fence.polygons));
        std::ranges::copy(part.circles, std::back_inserter(fence.circles));
      }
    }
    detail::add_marked_airspace(survey, features);
  });
}

}  // namespace swarmplan::io
#endif
