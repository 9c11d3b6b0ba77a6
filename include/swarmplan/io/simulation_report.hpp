#pragma once

#include <array>

#include "swarmplan/io/reports/report_page.hpp"
#include "swarmplan/mission/simulate.hpp"

namespace swarmplan {
namespace detail {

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

}  // namespace detail

namespace io {

/// What was flown in a simulation, with a slider that plays it.
inline std::string report_html(const PointProblem& problem, const Simulation& simulation) {
  using detail::ReportPage;
  const std::size_t count = problem.graph.size();
  Eigen::AlignedBox2d extent(count > 0 ? problem.graph.position(0) : Eigen::Vector2d(0, 0));
  std::vector<bool> seen(count);
  for (NodeId node = 0; node < count; ++node) {
    extent.extend(problem.graph.position(node));
  }
  for (const Tour<>& tour : simulation.flown.tours) {
    for (const NodeId node : tour.nodes) {
      seen.at(node) = true;
    }
  }
  detail::SvgMap map(extent);
  for (NodeId node = 0; node < count; ++node) {
    map.dot(problem.graph.position(node), seen[node] ? "node" : "unseen", seen[node] ? 2 : 5);
  }
  ReportPage page{.title = "Simulated flights"};
  page.add_figure(std::to_string(std::ranges::count(seen, true)),
                  fmt::format("of {} nodes visited", count));
  page.add_figure(std::to_string(simulation.replans), "replans");
  page.add_legend(ReportPage::swatch("f2b233"), "node left out");
  page.add_legend("<b>X</b> ", "where a drone came down");
  page.details =
      "<h2>Drones</h2><table><tr><th>Drone</th><th>Fate</th><th>Flight</th><th>Battery "
      "left</th></tr>";
  for (std::size_t drone = 0; drone < simulation.logs.size(); ++drone) {
    page.details += detail::draw_simulated(simulation, drone, map, page);
  }
  page.details += "</table>";
  for (const Drone<>& drone : problem.fleet) {
    map.marker(problem.graph.position(drone.landing()), 'H');
  }
  return page.html(map);
}

}  // namespace io
}  // namespace swarmplan
