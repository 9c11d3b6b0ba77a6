#pragma once

#include <filesystem>

#include "swarmplan/io/features.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// Every outline in a file. `add_file` takes its points and lines as well.
SWARMPLAN_INLINE Features read_features(const std::filesystem::path& path,
                                        Warnings* warnings = nullptr);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/areas/outlines.hpp"
#include "swarmplan/io/areas/read_contents.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE Features read_features(const std::filesystem::path& path, Warnings* warnings) {
  Warnings unwanted;
  Warnings& notes = warnings != nullptr ? *warnings : unwanted;
  return detail::at_place(path.string(), [&] {
    return detail::outlines_of(detail::read_contents(path, notes), notes);
  });
}

}  // namespace swarmplan::io
#endif
