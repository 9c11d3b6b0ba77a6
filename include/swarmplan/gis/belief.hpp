#pragma once

#include <filesystem>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::gis {

/// Sets the survey's probability map from a GeoTIFF or an ESRI ASCII grid in any CRS, each pixel of
/// which is the chance that the person is in it, in any scale. A survey without areas gets the
/// convex outline of the pixels above 0.
SWARMPLAN_INLINE void add_probability(field::Survey& survey, const std::filesystem::path& path,
                                      io::Warnings* warnings = nullptr);

/// Adds the lines of a file, such as GPX tracks, as an earlier search. Each sees its ground once.
SWARMPLAN_INLINE void add_searched(field::Survey& survey, const std::filesystem::path& path,
                                   double width_m, double detection = 1,
                                   io::Warnings* warnings = nullptr);

}  // namespace swarmplan::gis

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_GIS)
#include "swarmplan/gis/rasters/probability_reader.hpp"
#include "swarmplan/gis/readers/extension.hpp"
#include "swarmplan/io/uses/as_tracks.hpp"

namespace swarmplan::gis {

SWARMPLAN_INLINE void add_probability(field::Survey& survey, const std::filesystem::path& path,
                                      io::Warnings* warnings) {
  io::Warnings unwanted;
  detail::at_place(path.string(), [&] {
    const detail::ProbabilityReader reader(path, warnings != nullptr ? *warnings : unwanted);
    std::vector<field::Region> areas = survey.areas;
    if (areas.empty()) {
      areas.push_back(reader.outline());
      areas.back().name = path.stem().string();
    }
    survey.probability = reader.map_over(areas);
    survey.areas = std::move(areas);
  });
}

SWARMPLAN_INLINE void add_searched(field::Survey& survey, const std::filesystem::path& path,
                                   double width_m, double detection, io::Warnings* warnings) {
  io::Warnings unwanted;
  io::Warnings& notes = warnings != nullptr ? *warnings : unwanted;
  detail::at_place(path.string(), [&] {
    const detail::Contents contents = detail::read_contents(path, notes, detail::gis_extension);
    field::EarlierSearch search{path.filename().string(),
                                detail::tracks_in(contents, path, width_m, notes), detection};
    detail::validate_earlier_search(search);
    survey.searched.push_back(std::move(search));
  });
}

}  // namespace swarmplan::gis
#endif
