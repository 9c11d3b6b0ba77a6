#pragma once

#include <array>
#include <cmath>
#include <string>

#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

/// Figures for people, in metres or in feet.
struct Units {
  static constexpr double foot_m = 0.3048;

  bool imperial = false;

  [[nodiscard]] std::string length(double metres) const {
    return in_words(fmt::format("{:.5g} m", metres));
  }

  /// Converts each figure in metres, kilometres, hectares or m/s. What stands in quotes is a name,
  /// and is left.
  [[nodiscard]] std::string in_words(std::string_view text) const {
    std::string result;
    for (bool quoted = false; imperial && !text.empty();) {
      const bool begins_word = result.empty() || result.back() == ' ' || result.back() == '(';
      quoted = text.front() == '\'' ? !quoted && begins_word : quoted;
      if (quoted || !begins_word || !convert_figure(text, result)) {
        result += text.front();
        text.remove_prefix(1);
      }
    }
    return result.append(text);
  }

 private:
  struct Conversion {
    std::string_view from;
    std::string_view to;
    double factor;
  };

  static bool convert_figure(std::string_view& text, std::string& result) {
    constexpr std::array<Conversion, 4> conversions{{{" m/s", "mph", 1 / 0.44704},
                                                     {" m", "ft", 1 / foot_m},
                                                     {" km", "mi", 1 / 1.609344},
                                                     {" ha", "acres", 1 / 0.40468564224}}};
    const std::size_t digits = std::min(text.find_first_not_of("0123456789.e+-"), text.size());
    const std::optional<double> value = number_in(text.substr(0, digits));
    for (const Conversion& conversion : conversions) {
      const std::size_t end = digits + conversion.from.size();
      if (value && text.substr(digits).starts_with(conversion.from) &&
          (end == text.size() ||
           std::string_view(" ,.;:)\n").find(text[end]) != std::string_view::npos)) {
        const double figure = *value * conversion.factor;
        const int decimals = std::abs(figure) < 10 ? 2 : 1;
        result += fmt::format("{:.{}f} {}", figure, conversion.to == "ft" ? decimals - 1 : decimals,
                              conversion.to);
        text.remove_prefix(end);
        return true;
      }
    }
    return false;
  }
};

}  // namespace swarmplan::detail
