#pragma once

#include <string_view>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

// Values as people type them. Each throws InputError, with the text, if it is no such value.

/// With a decimal point.
SWARMPLAN_INLINE double parse_number(std::string_view text);

/// Seconds, from `25min`, `1500s` or `0.5h`. A bare number is in `usual_unit`, if there is one.
SWARMPLAN_INLINE double parse_duration_s(std::string_view text, std::string_view usual_unit = "");

/// Metres, from `60`, `200ft`, `1.5km`, `1mi` or `0.5nm`.
SWARMPLAN_INLINE double parse_length_m(std::string_view text);

/// Metres a second, from `10`, `36km/h`, `20mph` or `10kt`.
SWARMPLAN_INLINE double parse_speed_mps(std::string_view text);

/// `LAT,LON` in degrees, or such as `N46 30.720 E008 02.460`. `gis::parse_position` takes UTM and
/// MGRS too.
SWARMPLAN_INLINE field::LatLon parse_position(std::string_view text);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/text/positions.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE double parse_number(std::string_view text) {
  const std::optional<double> value = detail::number_in(text);
  if (!value) {
    detail::refuse("'{}' is no number", detail::excerpt(text));
  }
  return *value;
}

SWARMPLAN_INLINE double parse_duration_s(std::string_view text, std::string_view usual_unit) {
  return detail::duration_in(text, usual_unit);
}

SWARMPLAN_INLINE field::LatLon parse_position(std::string_view text) {
  return detail::typed_position_in(text, nullptr);
}

SWARMPLAN_INLINE double parse_length_m(std::string_view text) {
  const std::optional<double> metres = detail::quantity_in(text, detail::metres_per, "m");
  if (!metres) {
    detail::refuse("'{}' is no length, such as 60, 60m, 200ft or 1.5km", detail::excerpt(text));
  }
  return *metres;
}

SWARMPLAN_INLINE double parse_speed_mps(std::string_view text) {
  const std::optional<double> speed_mps = detail::quantity_in(text, detail::mps_per, "m/s");
  if (!speed_mps) {
    detail::refuse("'{}' is no speed, such as 10, 10m/s, 36km/h, 20mph or 10kt",
                   detail::excerpt(text));
  }
  return *speed_mps;
}

}  // namespace swarmplan::io
#endif
