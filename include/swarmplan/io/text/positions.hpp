#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/io/text/grid_reference.hpp"
#include "swarmplan/io/text/quantities.hpp"

// Positions as people type them.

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
    refuse(
        "{} and {} look like metres; they must be degrees, or have their UTM zone, as in 32T "
        "426450 5151380",
        excerpt(first), excerpt(second));
  }
  require_position("the point", position);
  return position;
}

/// Letters stand before both angles or after both, and so show where the first ends.
inline std::optional<std::size_t> split_by_compass_letters(std::string_view text) {
  constexpr std::string_view letters = "NSEWnsew";
  const std::size_t first = text.find_first_of(letters);
  const std::size_t last = text.find_last_of(letters);
  if (first == last) {
    return std::nullopt;
  }
  return first == 0 ? last : first + 1;
}

/// Before the number that has the second degree sign.
inline std::optional<std::size_t> split_by_degree_signs(std::string_view text) {
  for (const std::string_view sign : {"\u00B0", "\u00BA"}) {
    if (text.find(sign) != text.rfind(sign)) {
      return text.find_last_not_of("0123456789.+-", text.rfind(sign) - 1) + 1;
    }
  }
  return std::nullopt;
}

inline std::size_t numbers_in(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = text.find_first_of("0123456789"); at != std::string_view::npos; ++count) {
    at = text.find_first_of("0123456789", text.find_first_not_of("0123456789.,", at));
  }
  return count;
}

/// Text that is a whole position beyond doubt: a grid reference, or two angles of one form that
/// their letters or signs part.
inline std::optional<field::LatLon> marked_position_in(std::string_view text, GridReader grid) {
  text = trimmed(text);
  if (text.size() > longest_position) {
    return std::nullopt;
  }
  if (const std::optional<GridReference> reference = grid_reference_in(text)) {
    if (grid == nullptr) {
      refuse("'{}' is UTM or MGRS, which swarmplan::gis reads", excerpt(text));
    }
    return at_place(fmt::format("'{}'", excerpt(text)), [&] { return grid(*reference); });
  }
  for (const auto split : {split_by_compass_letters(text), split_by_degree_signs(text)}) {
    std::string_view first = text.substr(0, split.value_or(0));
    std::string_view second = text.substr(first.size());
    first = first.substr(0, first.find_last_not_of(" ,;/\t") + 1);
    second.remove_prefix(std::min(second.find_first_not_of(" ,;/\t"), second.size()));
    if (angle_in(first) && angle_in(second) && numbers_in(first) == numbers_in(second)) {
      return position_in(first, second);
    }
  }
  return std::nullopt;
}

/// A marked position; or `LAT,LON`, or with a semicolon or a blank between.
inline field::LatLon typed_position_in(std::string_view pair, GridReader grid) {
  pair = trimmed(pair);
  if (const std::optional<field::LatLon> marked = marked_position_in(pair, grid)) {
    return *marked;
  }
  for (const std::string_view separator : {";", ", ", ","}) {
    if (const std::size_t at = pair.find(separator);
        at != std::string_view::npos && pair.rfind(separator) == at) {
      return position_in(pair.substr(0, at), pair.substr(at + separator.size()));
    }
  }
  std::vector<std::size_t> ends;
  for (std::string_view rest = pair; !next_word(rest, " ").empty();) {
    ends.push_back(pair.size() - rest.size());
  }
  if (ends.empty() || ends.size() % 2 == 1) {
    refuse("'{}' is not LATITUDE,LONGITUDE, UTM or MGRS", excerpt(pair));
  }
  const std::size_t middle = ends[ends.size() / 2 - 1];
  return position_in(pair.substr(0, middle), trimmed(pair.substr(middle)));
}

}  // namespace swarmplan::detail
