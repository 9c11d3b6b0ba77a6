// P3 from problem to LP file to CBC and back to a verified plan, with GB's plan as the MIP start.
// It needs `cbc` on the path, and writes three files in the current folder.

#include <cstdlib>
#include <fstream>
#include <swarmplan/milp/mip_start.hpp>
#include <swarmplan/planners/greedy_best.hpp>

int main() {
  namespace milp = swarmplan::milp;
  const swarmplan::PointProblem problem{
      .graph = swarmplan::PointGraph<>({{0, 0}, {100, 0}, {200, 0}, {0, 150}, {0, 300}, {-120, 0}}),
      .fleet = {{.flight_time_s = 62}},
      .rewards = {0, 1, 1, 2, 6, 1}};
  const milp::Formulation model(problem, milp::Model::p3);
  const swarmplan::Plan<> greedy = swarmplan::greedy_best(problem);
  {
    std::ofstream lp("p3.lp");
    std::ofstream start("p3.start");
    milp::write_lp(lp, model);
    milp::write_mip_start(start, model, greedy, milp::Solver::cbc);
  }

  // NOLINTNEXTLINE(bugprone-command-processor,concurrency-mt-unsafe): fixed text, one thread
  if (std::system("cbc p3.lp mipstart p3.start solve solu p3.sol > /dev/null") != 0) {
    fmt::print(stderr, "cbc could not be run\n");
    return 1;
  }

  std::ifstream solution("p3.sol");
  if (const auto best = milp::read_solution(solution, model)) {
    fmt::print("reward: GB {}, optimum {}\n", swarmplan::metrics(problem, greedy).reward,
               swarmplan::metrics(problem, *best).reward);
  }
}
