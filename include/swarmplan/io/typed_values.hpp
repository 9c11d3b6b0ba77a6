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

/// `LAT,LON`, in degrees, or with minutes and seconds.
SWARMPLAN_INLINE field::LatLon parse_position(std::string_view text);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/text/position_columns.hpp"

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
  return detail::position_in(text);
}

}  // namespace swarmplan::io
#endif
