#pragma once

#include <optional>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/io/text/quantities.hpp"
#include "swarmplan/io/text/table.hpp"

namespace swarmplan::detail {

/// Latitude first, unless compass letters say otherwise.
inline field::LatLon position_in(std::string_view first, std::string_view second) {
  const auto one = angle_in(first);
  const auto other = angle_in(second);
  if (!one || !other || (one->axis != 0 && one->axis == other->axis)) {
    refuse("'{}' and '{}' are no latitude and longitude", excerpt(first), excerpt(second));
  }
  const bool turned = one->axis == 'E' || other->axis == 'N';
  const auto position = turned ? field::LatLon{other->degrees, one->degrees}
                               : field::LatLon{one->degrees, other->degrees};
  if (std::max(std::abs(position.lat), std::abs(position.lon)) > 360) {
    refuse("{} and {} look like metres; they must be latitude and longitude in degrees",
           excerpt(first), excerpt(second));
  }
  require_position("the point", position);
  return position;
}

/// `LAT,LON`, or with a semicolon or a blank between.
inline field::LatLon position_in(std::string_view pair) {
  pair = trimmed(pair);
  for (const std::string_view separator : {";", ", ", ",", " "}) {
    if (const std::size_t at = pair.find(separator); at != std::string_view::npos) {
      if (pair.rfind(separator) == at) {
        return position_in(pair.substr(0, at), pair.substr(at + separator.size()));
      }
    }
  }
  refuse("'{}' is not LATITUDE,LONGITUDE", excerpt(pair));
}

/// Which columns of a table hold latitude and longitude.
struct PositionColumns {
  std::size_t lat = 0;
  std::size_t lon = 1;

  /// None unless the row has a title for each. Two titles for one is an error.
  static std::optional<PositionColumns> titled_in(const TableRow& row) {
    for (const bool plain : {false, true}) {
      const auto lat = plain ? only(row, {"y"})
                             : only(row, {"lat", "latitude", "breite", "breitengrad", "latitud"});
      const auto lon = plain ? only(row, {"x"})
                             : only(row, {"lon", "lng", "long", "longitude", "l\u00E4nge",
                                          "l\u00E4ngengrad", "longitud"});
      if (lat && lon && lat != lon) {
        return PositionColumns{*lat, *lon};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] field::LatLon read(const TableRow& row) const {
    return position_in(row.cell(lat), row.cell(lon));
  }

 private:
  static std::optional<std::size_t> only(const TableRow& row,
                                         std::initializer_list<std::string_view> titles) {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      const std::string words = " " + title_words(row.cells[column]) + " ";
      if (std::ranges::any_of(titles, [&](std::string_view title) {
            return words.find(fmt::format(" {} ", title)) != std::string::npos;
          })) {
        if (found) {
          refuse("line {}: the columns '{}' and '{}' have the same meaning; keep one", row.line,
                 excerpt(row.cells[*found]), excerpt(row.cells[column]));
        }
        found = column;
      }
    }
    return found;
  }
};

}  // namespace swarmplan::detail
