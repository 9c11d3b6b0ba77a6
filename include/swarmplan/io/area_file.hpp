#pragma once

#include <filesystem>

#include "swarmplan/io/features.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// Every outline in a GeoJSON, KML, KMZ, `.plan`, `.waypoints`, `.poly` or CSV file.
SWARMPLAN_INLINE Features read_features(const std::filesystem::path& path,
                                        Warnings* warnings = nullptr);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/areas/parse_features.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE Features read_features(const std::filesystem::path& path, Warnings* warnings) {
  Warnings unwanted;
  return detail::at_place(path.string(), [&] {
    return detail::parse_features(detail::read_bytes(path, limits::area_file_bytes),
                                  warnings != nullptr ? *warnings : unwanted);
  });
}

}  // namespace swarmplan::io
#endif
