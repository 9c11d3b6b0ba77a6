#pragma once

#include <filesystem>

#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/area_file.hpp"
#include "swarmplan/io/extension.hpp"
#include "swarmplan/io/input_options.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan {
namespace detail {

SWARMPLAN_INLINE void add_file(field::Survey& survey, field::Source::Use use,
                               const std::filesystem::path& path, const io::InputOptions& options,
                               io::Warnings* warnings, const Extension& extension);

}  // namespace detail

namespace io {

using Use = field::Source::Use;

/// Adds a file's features to the survey, and a record of them to its sources. Each feature of a
/// no-fly or fence file is obeyed, or an InputError names it and the survey is unchanged. Each of
/// an area file is searched, or named in a warning. The fence and exclusions of a ground station's
/// file hold in any use.
inline void add_file(field::Survey& survey, Use use, const std::filesystem::path& path,
                     const InputOptions& options = {}, Warnings* warnings = nullptr) {
  detail::add_file(survey, use, path, options, warnings, {});
}

/// Throws InputError if a zone that is cleared, or a layer that is picked, is in none of the files
/// added.
SWARMPLAN_INLINE void check_names_were_found(const field::Survey& survey,
                                             const InputOptions& options);

/// Adds a file's areas: the outlines named, or else its surveys, its drawn outlines, or its fence.
inline void add_areas(field::Survey& survey, const std::filesystem::path& path,
                      const std::vector<std::string>& names = {}, Warnings* warnings = nullptr) {
  add_file(survey, Use::area, path, {names}, warnings);
}

/// Adds a file's outlines, circles, lines and points as no-fly zones.
inline void add_no_fly(field::Survey& survey, const std::filesystem::path& path,
                       Warnings* warnings = nullptr) {
  add_file(survey, Use::no_fly, path, {}, warnings);
}

/// Adds a fence: the outlines named, or else all that the file has drawn, taken together.
inline void add_fence(field::Survey& survey, const std::filesystem::path& path,
                      const std::vector<std::string>& names = {}, Warnings* warnings = nullptr) {
  add_file(survey, Use::fence, path, {names}, warnings);
}

}  // namespace io
}  // namespace swarmplan

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/uses/as_areas.hpp"
#include "swarmplan/io/uses/as_fence.hpp"
#include "swarmplan/io/uses/as_zones.hpp"

namespace swarmplan::detail {

SWARMPLAN_INLINE void add_file(field::Survey& survey, field::Source::Use use,
                               const std::filesystem::path& path, const io::InputOptions& options,
                               io::Warnings* warnings, const Extension& extension) {
  io::Warnings unwanted;
  io::Warnings& notes = warnings != nullptr ? *warnings : unwanted;
  at_place(path.string(), [&] {
    const Contents contents =
        read_contents(path, notes, extension, use == io::Use::no_fly && options.near_only);
    Ledger ledger(contents, use, path, options);
    if (use == io::Use::area) {
      AreaUse(ledger).run(contents.has_layers);
    } else if (use == io::Use::no_fly) {
      ZoneUse(ledger, survey).run();
    } else {
      use_as_fence(ledger);
    }
    ledger.post(survey, notes);
  });
}

}  // namespace swarmplan::detail

SWARMPLAN_INLINE void swarmplan::io::check_names_were_found(const field::Survey& survey,
                                                            const InputOptions& options) {
  for (const std::string& name : options.cleared) {
    detail::require_among_sources(survey, name, field::Source::Fate::cleared, "zone");
  }
  for (const std::string& name : options.zone_layers) {
    detail::require_among_sources(survey, name, field::Source::Fate::kept_out_of,
                                  "layer with a zone near the area that is");
  }
}
#endif
