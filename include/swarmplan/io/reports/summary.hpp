#pragma once

#include <algorithm>
#include <string>

#include "swarmplan/io/reports/outlook_section.hpp"
#include "swarmplan/io/reports/pilot_page.hpp"

namespace swarmplan::detail {

/// One drone's lines of the timetable, each beginning with `name`.
inline std::string summary_rows(const field::SurveyPlan& plan, std::size_t drone,
                                const std::string& name, const Units& units) {
  std::string rows;
  for (const field::Flight& flight : plan.flights) {
    if (flight.drone != drone) {
      continue;
    }
    if (flight.swaps_battery) {
      rows += fmt::format("{}  changes its battery, {}\n", name, clock_text(plan.survey.swap_s));
    }
    const std::string spot = flight.sortie == 0 ? way_to_spot(plan, drone, units) : "";
    rows += fmt::format(
        "{}  {:6}  {:>6}  {:>8}  {:>9}  {:11.0f}%{}{}\n", name, flight.sortie + 1,
        units.length(flight.altitude_m), flight.airborne ? "airborne" : clock_text(flight.begins_s),
        clock_text(flight.duration_s), 100 * std::max(0.0, flight.battery_left),
        spot.empty() ? "" : "  " + excerpt(spot), flight.stranded ? "  STRANDED" : "");
  }
  return rows.empty()
             ? name + (plan.flown.empty() ? "  stays on the ground\n" : "  has no flight\n")
             : rows;
}

inline std::string summary_of(const field::SurveyPlan& plan, const Units& units) {
  std::size_t width = 5;
  for (const field::Aircraft& craft : plan.survey.fleet) {
    width = std::max(width, excerpt(craft.name).size());
  }
  std::string text = fmt::format("{:{}}  flight  height  take-off  time used  battery left  spot\n",
                                 "drone", width);
  for (std::size_t drone = 0; drone < plan.survey.fleet.size(); ++drone) {
    text += summary_rows(
        plan, drone, fmt::format("{:{}}", excerpt(plan.survey.fleet[drone].name), width), units);
  }
  text += units.in_words(fmt::format("\nCovered {} of {:.{}f} ha; last landing after {}.\n",
                                     percent_text(plan.coverage), plan.area_m2 / 1e4,
                                     plan.area_m2 < 1e5 ? 3 : 1, clock_text(plan.makespan_s())));
  if (plan.outlook) {
    text += fmt::format("Chance of a find:    {}.\n", chances_text(plan.outlook->found));
    text += plan.outlook->soonest ? fmt::format("With plain coverage: {}.\n",
                                                chances_text(plan.outlook->found_by_coverage))
                                  : "";
  }
  text += units.in_words(heights_in_words(plan.survey)) + "\n";
  if (const std::string advice = wider_spots_advice(plan, units); !advice.empty()) {
    text += advice + "\n";
  }
  return plan.id.empty() ? text : text + fmt::format("Plan ID: {}\n", excerpt(plan.id));
}

}  // namespace swarmplan::detail
