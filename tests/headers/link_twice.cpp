#include "swarmplan/core.hpp"
#include "swarmplan/field.hpp"
#include "swarmplan/gis.hpp"
#include "swarmplan/io.hpp"

int main() {
  const swarmplan::PointProblem problem{.graph = swarmplan::PointGraph<>({{0, 0}, {100, 0}}),
                                        .fleet = {{.flight_time_s = 60}}};
  return swarmplan::greedy_best(problem).tours.front().time_s == 20 ? 0 : 1;
}
