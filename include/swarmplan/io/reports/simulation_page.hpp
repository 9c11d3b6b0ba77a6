#pragma once

#include <array>

#include "swarmplan/io/reports/report_page.hpp"
#include "swarmplan/mission/simulate.hpp"

namespace swarmplan::detail {

inline std::string_view name_of(Fate fate) {
  constexpr std::array<std::string_view, 3> names{"landed", "lost", "flat"};
  return names.at(static_cast<std::size_t>(fate));
}

/// Draws one drone's flight, and returns its row of the table.
inline std::string draw_simulated(const Simulation& flown, std::size_t drone, SvgMap& map,
                                  ReportPage& page) {
  const std::vector<Telemetry>& log = flown.logs[drone];
  if (log.empty()) {
    return "";
  }
  std::vector<Vec2> path;
  page.begin_track(drone);
  for (const Telemetry& report : log) {
    page.extend_track(report.time_s, map.project(report.position));
    if (path.size() > 1 &&
        Segment{path[path.size() - 2], report.position}.distance_to(path.back()) < 1e-3) {
      path.pop_back();
    }
    path.push_back(report.position);
  }
  map.tour(path, drone, fmt::format("drone {}", drone));
  if (flown.fates[drone] != Fate::landed) {
    map.marker(path.back(), 'X');
  }
  return fmt::format("<tr><td>{}drone {}</td><td>{}</td><td>{}</td>{}</tr>\n",
                     ReportPage::swatch(colour_of(drone)), drone, name_of(flown.fates[drone]),
                     clock_text(flown.flown.tours[drone].time_s),
                     ReportPage::battery_cell(log.back().battery));
}

}  // namespace swarmplan::detail
