#pragma once

#include <filesystem>

#include "swarmplan/io/plan_file.hpp"
#include "swarmplan/mission/simulate.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// What was flown in a simulation, with a slider that plays it.
SWARMPLAN_INLINE std::string report_html(const PointProblem& problem, const Simulation& simulation);

/// Writes that page. The file is either as it was or complete, whenever the run ends.
SWARMPLAN_INLINE void write_report(const std::filesystem::path& path, const PointProblem& problem,
                                   const Simulation& simulation);

/// What was flown, as a `swarmplan.plan` whose tours also have a `fate` and `battery_left`.
SWARMPLAN_INLINE nlohmann::json simulation_json(const PointProblem& problem,
                                                const Simulation& simulation);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/reports/simulation_page.hpp"
#include "swarmplan/io/storage/output_folder.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE std::string report_html(const PointProblem& problem,
                                         const Simulation& simulation) {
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

SWARMPLAN_INLINE void write_report(const std::filesystem::path& path, const PointProblem& problem,
                                   const Simulation& simulation) {
  detail::replace_file(path, report_html(problem, simulation));
}

SWARMPLAN_INLINE nlohmann::json simulation_json(const PointProblem& problem,
                                                const Simulation& simulation) {
  PointProblem with_added = problem;
  with_added.fleet = simulation.fleet;
  nlohmann::json json = plan_json(with_added, simulation.flown);
  json["simulated"] = true;
  json["replans"] = simulation.replans;
  double last_in_air_s = 0;
  for (std::size_t drone = 0; drone < simulation.fates.size(); ++drone) {
    const std::vector<Telemetry>& log = simulation.logs[drone];
    json["tours"][drone]["fate"] = detail::name_of(simulation.fates[drone]);
    json["tours"][drone]["battery_left"] =
        log.empty() ? simulation.fleet[drone].battery : log.back().battery;
    last_in_air_s = std::max(last_in_air_s, simulation.ended_s[drone]);
  }
  json["metrics"]["makespan_s"] = last_in_air_s;
  return json;
}

}  // namespace swarmplan::io
#endif
