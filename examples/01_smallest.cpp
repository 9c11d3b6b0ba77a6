#include <swarmplan/search/search.hpp>

int main() {
  const swarmplan::PointProblem problem{
      .graph = swarmplan::PointGraph<>({{0, 0}, {400, 0}, {400, 300}, {0, 300}, {-200, 100}}),
      .fleet = {{.flight_time_s = 130, .speed_mps = 10}, {.flight_time_s = 90, .speed_mps = 12}}};

  const swarmplan::Plan<> plan = swarmplan::search(problem, {.time_limit_s = 0.05});

  for (const auto& tour : plan.tours) {
    for (const auto node : tour.nodes) {
      fmt::print("{} ", node);
    }
    fmt::print("in {:.0f} s\n", tour.time_s);
  }
}
