#pragma once

#include <array>
#include <cmath>
#include <string>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/text/units.hpp"

// How the files and the report name and colour things, so that they agree.

namespace swarmplan::detail {

/// `rrggbb`. The first are Okabe and Ito's, which most colour-blind readers can tell apart.
inline std::string_view colour_of(std::size_t drone) {
  constexpr std::array<std::string_view, 12> colours{"0072b2", "009e73", "cc79a7", "222222",
                                                     "56b4e9", "d55e00", "6a3d9a", "8c6d31",
                                                     "7f8b00", "a50f5a", "1a237e", "6f7b85"};
  return colours.at(drone % colours.size());
}

/// `m:ss`, or `h:mm:ss`.
inline std::string clock_text(double seconds) {
  const long whole = std::lround(seconds);
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

/// Rounded down, so that 100% is never claimed for less.
inline std::string percent_text(double share) {
  return fmt::format("{:.1f}%", std::floor(1000 * share + 1e-6) / 10);
}

/// What spacing the spots wider would save; empty unless that is worth the walk.
inline std::string wider_spots_advice(const field::SurveyPlan& plan, const Units& units) {
  constexpr double worthwhile_s = 5;
  if (plan.wider_spots_save_s < worthwhile_s) {
    return "";
  }
  return units.in_words(fmt::format(
      "With the spots {0:g} m apart (--spot-spacing {0:g}), the last drone would land about {1} "
      "sooner.",
      field::SurveyPlan::wider_spots_m, clock_text(plan.wider_spots_save_s)));
}

inline std::string heights_in_words(const field::Survey& survey) {
  if (!survey.terrain) {
    return "The ground is taken as level; give --terrain where it is not.";
  }
  return fmt::format("Heights follow the terrain, between {:g} m and {:g} m from the {}.",
                     survey.clearance_m.value_or(field::Survey::usual_clearance_m),
                     survey.ceiling_of(0),
                     survey.ceiling_straight_down ? "ground; the ceiling is measured straight down"
                                                  : "nearest ground");
}

inline std::string position_text(field::LatLon position) {
  return fmt::format("{:.6f},{:.6f}", position.lat, position.lon);
}

inline std::string title_of(const field::Survey& survey, const field::Flight& flight) {
  return fmt::format("{}, flight {}", survey.fleet.at(flight.drone).name, flight.sortie + 1);
}

/// A flight's file name without its extension. Only ASCII letters and digits of the drone's name
/// get into it, and the drone's number keeps it unique.
inline std::string file_stem_of(const field::Survey& survey, const field::Flight& flight) {
  std::string stem = fmt::format("{:02}-", flight.drone + 1);
  for (const char letter : survey.fleet.at(flight.drone).name.substr(0, 32)) {
    const bool plain = (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
                       (letter >= 'A' && letter <= 'Z');
    if (plain || stem.back() != '-') {
      stem += plain ? letter : '-';
    }
  }
  return fmt::format("{}{}flight-{}", stem, stem.back() == '-' ? "" : "-", flight.sortie + 1);
}

}  // namespace swarmplan::detail
