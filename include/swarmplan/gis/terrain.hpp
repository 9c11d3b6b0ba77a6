#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::gis {

struct TerrainOptions {
  /// Metres in the files' unit of height. Without it, the unit that they state, or else metres.
  std::optional<double> unit_m{};
  /// The height of large voids within the files, such as the sea. Without it, flights keep out of
  /// them.
  std::optional<double> missing_height_m{};
};

/// The terrain round a survey's areas and launch points, from GeoTIFF, `.hgt` (also zipped), ESRI
/// ASCII, USGS DEM or DTED, in any CRS. Only that window is read. Where files overlap, the first
/// counts.
SWARMPLAN_INLINE field::Terrain read_terrain(const std::vector<std::filesystem::path>& paths,
                                             const field::Survey& survey,
                                             const TerrainOptions& options = {},
                                             io::Warnings* warnings = nullptr);

struct FetchOptions {
  /// Under it, each tile is `X/X.tif`, with an X such as
  /// `Copernicus_DSM_COG_10_N46_00_E009_00_DEM`.
  std::string address = "https://copernicus-dem-30m.s3.amazonaws.com";
  double around_m = 3000;  ///< Beyond the areas, for launch points and detours.
  /// With a tile's name, and the share of all the tiles that has come.
  std::function<void(const std::string&, double)> on_progress{};
};

/// Fetches the Copernicus GLO-30 tiles for some areas, and writes their part of them as one
/// GeoTIFF. A tile that is not there, as over the sea, is a void and a warning. The file is written
/// whole or not at all. Throws std::runtime_error if a transfer keeps failing.
SWARMPLAN_INLINE void fetch_terrain(const std::vector<field::Region>& areas,
                                    const std::filesystem::path& out,
                                    const FetchOptions& options = {},
                                    io::Warnings* warnings = nullptr);

}  // namespace swarmplan::gis

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_GIS)
#include "swarmplan/gis/rasters/copernicus.hpp"
#include "swarmplan/gis/rasters/terrain_reader.hpp"

namespace swarmplan::gis {

SWARMPLAN_INLINE field::Terrain read_terrain(const std::vector<std::filesystem::path>& paths,
                                             const field::Survey& survey,
                                             const TerrainOptions& options,
                                             io::Warnings* warnings) {
  io::Warnings unwanted;
  return detail::TerrainReader(options.unit_m, warnings != nullptr ? *warnings : unwanted)
      .read(paths, survey, options.missing_height_m);
}

SWARMPLAN_INLINE void fetch_terrain(const std::vector<field::Region>& areas,
                                    const std::filesystem::path& out, const FetchOptions& options,
                                    io::Warnings* warnings) {
  io::Warnings unwanted;
  detail::CopernicusFetch(options.address, options.on_progress)
      .run(areas, options.around_m, out, warnings != nullptr ? *warnings : unwanted);
}

}  // namespace swarmplan::gis
#endif
