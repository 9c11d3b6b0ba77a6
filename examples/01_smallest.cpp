#include <swarmplan/planners/dual_path.hpp>

int main() {
  const swarmplan::PointProblem problem{
      .graph = swarmplan::PointGraph<>({{0, 0}, {400, 0}, {400, 300}, {0, 300}, {-200, 100}}),
      .fleet = {{.flight_time_s = 130, .speed_mps = 10}, {.flight_time_s = 110, .speed_mps = 12}}};

  const swarmplan::Plan<> plan = swarmplan::dual_path(problem);

  for (const auto& tour : plan.tours) {
    for (const auto node : tour.nodes) {
      fmt::print("{} ", node);
    }
    fmt::print("in {:.0f} s\n", tour.time_s);
  }
}
