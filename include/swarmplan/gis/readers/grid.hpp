#pragma once

#include <GeographicLib/MGRS.hpp>
#include <GeographicLib/UTMUPS.hpp>

#include <string_view>

#include "swarmplan/io/extension.hpp"

namespace swarmplan::detail {

inline field::LatLon position_of_utm(int zone, bool north, double easting_m, double northing_m) {
  field::LatLon position;
  GeographicLib::UTMUPS::Reverse(zone, north, easting_m, northing_m, position.lat, position.lon);
  return position;
}

/// `S` is a band of the northern hemisphere, but people also write it for the southern one.
inline field::LatLon position_of_utm(const GridReference& grid) {
  constexpr std::string_view bands = "cdefghjklmnpqrstuvwx";
  constexpr double slack_degrees = 0.5;
  require_between("its zone", grid.zone, 1, 60);
  const auto in = [&](bool north) {
    return position_of_utm(grid.zone, north, grid.easting_m, grid.northing_m);
  };
  if (grid.band.size() > 1 || grid.band == "n") {
    return in(grid.band != "south");
  }
  const std::size_t band = bands.find(grid.band);
  if (band == std::string_view::npos) {
    refuse("its letter is no UTM band");
  }
  const double from_lat = -80 + 8 * static_cast<double>(band);
  const auto in_band = [&](double lat) {
    return lat > from_lat - slack_degrees &&
           lat < from_lat + (grid.band == "x" ? 12 : 8) + slack_degrees;
  };
  if (grid.band == "s") {
    const bool fits_band = grid.northing_m < 5e6 && in_band(in(true).lat);
    const field::LatLon south = in(false);
    // What fits the band is at sea in the south, but for Patagonia and the Falklands.
    if (fits_band && south.lon > -75.8 && south.lon < -57.5 && south.lat > -56) {
      refuse("S may be the band or the south; write {0}north or {0}south", grid.zone);
    }
    return fits_band ? in(true) : south;
  }
  const field::LatLon position = in(from_lat >= 0);
  if (!in_band(position.lat)) {
    refuse("its northing is at latitude {:.1f}, which is not in its band", position.lat);
  }
  return position;
}

/// An MGRS square stands for its middle.
inline field::LatLon position_of_grid(const GridReference& grid) try {
  if (grid.mgrs.empty()) {
    return position_of_utm(grid);
  }
  int zone = 0;
  int precision = 0;
  bool north = true;
  double easting_m = 0;
  double northing_m = 0;
  GeographicLib::MGRS::Reverse(grid.mgrs, zone, north, easting_m, northing_m, precision);
  return position_of_utm(zone, north, easting_m, northing_m);
} catch (const GeographicLib::GeographicErr& error) {
  refuse("it is no position in UTM or MGRS: {}", error.what());
}

}  // namespace swarmplan::detail
