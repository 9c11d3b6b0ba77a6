#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "swarmplan/io/text/strings.hpp"

// Numbers as people type them: with decimal commas, units, minutes and compass letters.

namespace swarmplan::detail {

inline std::optional<double> typed_number(std::string_view text) {
  if (text.find_first_of(",\xE2") == std::string_view::npos) {
    return number_in(text);
  }
  return number_in(replaced(replaced(text, ",", "."), "\u2212", "-"));
}

using UnitList = std::initializer_list<std::pair<std::string_view, double>>;

/// Each entry has its spellings between blanks.
inline std::optional<double> factor_of(std::string_view unit, UnitList units) {
  const std::string word = replaced(lower_case(trimmed(unit)), " ", "");
  for (const auto& [spellings, factor] : units) {
    if (!word.empty() && has_words(spellings, word)) {
      return factor;
    }
  }
  return std::nullopt;
}

inline std::optional<double> seconds_per(std::string_view unit) {
  return factor_of(
      unit,
      {{" s sec secs seconds ", 1}, {" m min mins minutes ", 60}, {" h hr hour hours ", 3600}});
}

inline std::optional<double> mps_per(std::string_view unit) {
  return factor_of(unit, {{" m/s ms mps ", 1},
                          {" km/h kmh kph ", 1 / 3.6},
                          {" mph ", 0.44704},
                          {" kn kt kts knot knots ", 1852.0 / 3600}});
}

inline std::optional<double> metres_per(std::string_view unit) {
  return factor_of(unit, {{" m metre meter metres meters ", 1},
                          {" km ", 1000},
                          {" ft feet foot ' ", 0.3048},
                          {" yd yard yards ", 0.9144},
                          {" mi mile miles ", 1609.344},
                          {" nm nmi ", 1852}});
}

using UnitTable = std::optional<double> (*)(std::string_view);

/// A number and its unit, such as `25min`. `usual_unit` stands in where the text has none.
inline std::optional<double> quantity_in(std::string_view text, UnitTable per_unit,
                                         std::string_view usual_unit) {
  text = trimmed(text);
  const std::size_t digits = std::min(text.find_first_not_of("0123456789.,+-"), text.size());
  const bool bare = typed_number(text).has_value();
  const std::string_view figure = bare ? text : text.substr(0, digits);
  // 1,500 is a thousand times more in some countries than in others.
  const std::size_t comma = figure.find(',');
  const auto value = comma != std::string_view::npos && comma + 4 == figure.size()
                         ? std::nullopt
                         : typed_number(figure);
  const auto factor = per_unit(bare ? usual_unit : text.substr(digits));
  return value && factor ? std::optional(*value * *factor) : std::nullopt;
}

inline double duration_in(std::string_view text, std::string_view usual_unit = "") {
  const auto seconds = quantity_in(text, seconds_per, usual_unit);
  if (!seconds || *seconds < 0) {
    refuse("'{}' is no time of 0 or more with a unit, such as 25min, 1500s or 0.5h", excerpt(text));
  }
  return *seconds;
}

inline constexpr std::size_t longest_position = 100;

/// An angle, and the axis that its compass letter gives it: 'N', 'E', or 0 if it has none.
struct Angle {
  double degrees = 0;
  char axis = 0;
};

/// Takes a compass letter off either end; returns it in lower case, or 0.
inline char take_compass_letter(std::string& text) {
  constexpr std::string_view letters = "nsew";
  char letter = 0;
  if (!text.empty() && letters.find(text.front()) != std::string_view::npos) {
    letter = text.front();
    text.erase(0, 1);
  } else if (!text.empty() && letters.find(text.back()) != std::string_view::npos) {
    letter = text.back();
    text.pop_back();
  }
  return letter;
}

/// Decimal degrees, degrees and minutes, or degrees, minutes and seconds.
inline std::optional<Angle> angle_in(std::string_view original) {
  if (const auto plain = typed_number(original)) {
    return Angle{*plain};
  }
  if (original.size() > longest_position ||
      original.find_first_of("0123456789") == std::string_view::npos) {
    return std::nullopt;
  }
  std::string text = lower_case(trimmed(original));
  const char letter = take_compass_letter(text);
  for (const std::string_view mark :
       {"\u00B0", "\u00BA", "\u2032", "\u2033", "\u2019", "\u201D", "\u00A0", "'", "\"", ":"}) {
    text = text.find(mark) == std::string::npos ? std::move(text) : replaced(text, mark, " ");
  }
  std::string_view rest = text;
  const auto degrees = typed_number(next_word(rest, " "));
  if (!degrees || (letter != 0 && std::signbit(*degrees))) {
    return std::nullopt;
  }
  double total = std::abs(*degrees);
  double last = total;
  for (const double per_degree : {60.0, 3600.0}) {
    if (const std::string_view word = next_word(rest, " "); !word.empty()) {
      const auto part = typed_number(word);
      if (!part || *part < 0 || *part > 60 || last != std::floor(last)) {
        return std::nullopt;
      }
      total += (last = *part) / per_degree;
    }
  }
  if (!trimmed(rest).empty()) {
    return std::nullopt;
  }
  const bool negative = std::signbit(*degrees) || letter == 's' || letter == 'w';
  const char axis = letter == 'n' || letter == 's' ? 'N' : 'E';
  return Angle{negative ? -total : total, letter == 0 ? '\0' : axis};
}

}  // namespace swarmplan::detail
