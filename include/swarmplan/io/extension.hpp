#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "swarmplan/field/geo.hpp"

// How swarmplan::gis lends its readers to io, which must not depend on their libraries.

namespace swarmplan::detail {

/// MGRS, or else UTM.
struct GridReference {
  std::string mgrs{};
  int zone = 0;
  std::string band{};  ///< A letter, `north` or `south`; in lower case.
  double easting_m = 0;
  double northing_m = 0;
};

using GridReader = field::LatLon (*)(const GridReference&);

struct GisFile {
  enum class Format : std::uint8_t { shapefile, geopackage, gpx };

  Format format;
  std::string name;  ///< Without its folder and extension.
  std::string bytes;
  /// The file beside it that has this extension, if there is one.
  std::function<std::optional<std::string>(const std::string&)> sibling;
};

class ItemSink;

struct Extension {
  GridReader grid = nullptr;
  void (*read_file)(const GisFile&, ItemSink&) = nullptr;
};

}  // namespace swarmplan::detail
