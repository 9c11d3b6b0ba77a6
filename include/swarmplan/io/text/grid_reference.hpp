#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "swarmplan/io/extension.hpp"
#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

/// None unless the text has the form of `32T 426450 5151380` or of `32T MS 26450 51380`.
inline std::optional<GridReference> grid_reference_in(std::string_view original) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::string_view blanks = " \t,;";
  const std::string text = lower_case(original);
  std::string_view rest = text;
  const auto take = [&](std::string_view bytes) {
    rest.remove_prefix(std::min(rest.find_first_not_of(blanks), rest.size()));
    const std::string_view run = rest.substr(0, rest.find_first_not_of(bytes));
    rest.remove_prefix(run.size());
    return std::string(run);
  };
  const auto take_letters = [&] { return take("abcdefghijklmnopqrstuvwxyz"); };
  const auto take_two_words = [&] {
    const std::string word = take_letters();
    return word + take_letters();
  };
  std::string prefix = take_letters();
  prefix = prefix == "utm" || prefix == "mgrs" || prefix == "usng" || prefix == "zone"
               ? take_letters()
               : prefix;
  const std::string zone = take(digits);
  if (!prefix.empty() || zone.empty() || zone.size() > 2) {
    return std::nullopt;
  }
  const std::string letters = take_two_words();
  const std::string first = take("0123456789.");
  const std::string first_mark = take_two_words();
  const std::string second = take("0123456789.");
  const std::string second_mark = take_two_words();
  if (!rest.empty()) {
    return std::nullopt;
  }
  if (letters.size() == 3 && (first_mark + second_mark).empty() &&
      first.size() + second.size() >= 4 && (second.empty() || second.size() == first.size()) &&
      (first + second).find('.') == std::string::npos) {
    return GridReference{.mgrs = zone + letters + first + second};
  }
  const auto marks = [](const std::string& mark, const std::string& axis) {
    return mark.empty() || mark == "m" || mark == axis || mark == "m" + axis;
  };
  const double easting_m = number_in(first).value_or(0);
  const double northing_m = number_in(second).value_or(-1);
  if ((letters.size() == 1 || letters == "north" || letters == "south") && easting_m > 1000 &&
      northing_m >= 0 && marks(first_mark, "e") && marks(second_mark, "n")) {
    return GridReference{"", std::stoi(zone), letters, easting_m, northing_m};
  }
  return std::nullopt;
}

}  // namespace swarmplan::detail
