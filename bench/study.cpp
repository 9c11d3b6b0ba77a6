// The paper's Monte Carlo study, as CSV on standard output. bench/study.py runs it and draws it.
// Usage: bench_study draws grid|random DRAWS SEARCH_SECONDS | tours | matchers | trial

#include <fmt/ranges.h>

#include <functional>

#include "support/instances.hpp"
#include "support/lemon_matcher.hpp"
#include "swarmplan/mission/simulate.hpp"
#include "swarmplan/planners/christofides_variant.hpp"

namespace study {
namespace {

using namespace swarmplan;
using namespace swarmplan::test;
using NamedPlanner = std::pair<std::string, std::function<Plan<>(const PointProblem&)>>;

std::vector<NamedPlanner> planners(double search_s) {
  return {{"gb", greedy_best},
          {"dp", dual_path},
          {"cv-opt", cv_opt},
          {"cv-ax", cv_ax},
          {"search", [=](const PointProblem& problem) {
             return search(problem, {.time_limit_s = search_s});
           }}};
}

/// No plan on the grid covers more under the low-battery rule: each drone must reach its first far
/// node, and then spends at least one grid step on each further one, all before its curfew.
double most_coverage_percent(const PointProblem& problem, const LowBatteryRule& rule) {
  double coverable = 0;
  for (NodeId node = 0; node < problem.graph.size(); ++node) {
    coverable += problem.graph.distance(0, node) <= rule.radius_m ? 1 : 0;
  }
  for (const Drone<>& drone : problem.fleet) {
    const double range_m = drone.flight_time_s * (1 - rule.battery) * drone.speed_mps;
    coverable += 1 + std::floor((range_m - rule.radius_m) / 100);
  }
  return 100 * std::min(1.0, coverable / static_cast<double>(problem.graph.size()));
}

void print_draws(const std::string& network, std::uint64_t draws, double search_s) {
  fmt::print(
      "network,drones,draw,planner,coverage,total_s,makespan_s,mean_m,at_30_m,at_25_m,solve_s\n");
  for (const std::size_t drones : {4U, 5U, 6U}) {
    for (std::uint64_t draw = 0; draw < draws; ++draw) {
      PointProblem problem =
          paper_problem(network == "grid" ? Layout::grid : Layout::random, drones, draw);
      const auto print_row = [&](const std::string& name, const auto& planner) {
        const detail::Stopwatch watch;
        const Plan<> plan = planner(problem);
        const double solve_s = watch.seconds();
        detail::require_verified(problem, plan);
        const Metrics found = metrics(problem, plan);
        fmt::print("{},{},{},{},{},{},{},{},{},{},{}\n", network, drones, draw, name,
                   100 * found.coverage, found.total_time_s, found.makespan_s,
                   found.mean_distance_m, found.distance_at_30_percent_m.value_or(NAN),
                   found.distance_at_25_percent_m.value_or(NAN), solve_s);
      };
      for (const auto& [name, planner] : planners(search_s)) {
        print_row(name, planner);
      }
      if (network == "grid" && drones == 5) {
        problem.low_battery = {.battery = 0.3, .radius_m = 1200};
        print_row("search 30:1200", planners(search_s).back().second);
        fmt::print("grid,5,{},bound 30:1200,{},nan,nan,nan,nan,nan,nan\n", draw,
                   most_coverage_percent(problem, *problem.low_battery));
      }
    }
  }
}

PointGraph<> grid_of(int columns, int rows, const Eigen::Vector2d& spacing_m) {
  Points points;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      points.emplace_back(column * spacing_m.x(), row * spacing_m.y());
    }
  }
  return PointGraph(points);
}

/// Figures 3 to 5: 400 nodes and four drones of 25 minutes.
void print_tours() {
  const PointProblem problem{.graph = grid_of(20, 20, {100, 100}),
                             .fleet = Fleet<>(4, {.flight_time_s = 1500})};
  fmt::print("planner,drone,x,y\n");
  for (const auto& [name, planner] : planners(1)) {
    const Plan<> plan = planner(problem);
    for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
      for (const NodeId node : plan.tours[drone].nodes) {
        fmt::print("{},{},{}\n", name, drone, fmt::join(problem.graph.position(node), ","));
      }
    }
  }
}

void print_matcher_ratios() {
  fmt::print("layout,points,ratio\n");
  Random random(1);
  for (const Layout layout : {Layout::random, Layout::clustered}) {
    for (const std::size_t count : {20U, 100U, 500U}) {
      for (int draw = 0; draw < 100; ++draw) {
        const Eigen::MatrixXd costs = distance_matrix(make_points(layout, count, random));
        fmt::print("{},{},{}\n", layout == Layout::random ? "random" : "clustered", count,
                   matching_cost(costs, WattenhoferMatcher{}(costs)) /
                       matching_cost(costs, BlossomMatcher{}(costs)));
      }
    }
  }
}

/// Figure 9, simulated. The paper gives no speed, height or battery for its trial; these are ours.
void print_field_trial() {
  const PointProblem problem{
      .graph = grid_of(10, 5, {100.0 / 9, 25}),
      .fleet = Fleet<>(2, {.flight_time_s = 1500, .speed_mps = 5, .altitude_m = 20}),
      .model = FlightModel::multirotor()};
  fmt::print("planner,drone,time_s,waypoints,battery_used\n");
  for (const auto& [name, planner] : planners(0.2)) {
    for (const std::vector<Telemetry>& log : simulate(problem, planner(problem)).logs) {
      std::ptrdiff_t waypoints = 0;
      for (const Telemetry& report : log) {
        waypoints += std::ranges::count_if(report.reached, [](NodeId node) { return node != 0; });
        fmt::print("{},{},{},{},{}\n", name, report.drone, report.time_s, waypoints,
                   100 * (1 - report.battery));
      }
    }
  }
}

}  // namespace
}  // namespace study

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 4 && words[0] == "draws") {
    study::print_draws(words[1], std::stoul(words[2]), std::stod(words[3]));
  } else if (words == std::vector<std::string>{"tours"}) {
    study::print_tours();
  } else if (words == std::vector<std::string>{"matchers"}) {
    study::print_matcher_ratios();
  } else if (words == std::vector<std::string>{"trial"}) {
    study::print_field_trial();
  } else {
    fmt::print(stderr, "run this through bench/study.py\n");
    return 2;
  }
}
