// The real solvers are run by tests/cli/test_lp.py.

#include <sstream>

#include "support/catch.hpp"
#include "support/instances.hpp"
#include "swarmplan/milp/mip_start.hpp"
#include "swarmplan/planners/dual_path.hpp"

namespace swarmplan::test {
namespace {

PointProblem triangle() {
  return {.graph = PointGraph<>({{0, 0}, {30, 0}, {30, 40}}), .fleet = {{.flight_time_s = 20}}};
}

TEST_CASE("A plan satisfies every row of P3, and comes back from its MIP start") {
  Random random(13);
  for (std::size_t trial = 0; trial < 40; ++trial) {
    PointProblem problem = hard_problem(1 + trial % 7, 1 + trial % 3, random);
    problem.model.acceleration_mps2.reset();
    problem.low_battery.reset();
    const milp::Formulation model(problem, milp::Model::p3,
                                  trial % 2 == 0 ? milp::Form::flow : milp::Form::subsets);
    const Plan<> plan = dual_path(problem);
    std::stringstream file;
    milp::write_mip_start(file, model, plan,
                          trial % 3 == 0 ? milp::Solver::cbc : milp::Solver::highs);
    CAPTURE(trial);
    CHECK(milp::read_solution(file, model).value_or(Plan<>{}).tours == plan.tours);
  }
}

TEST_CASE("The LP file has readable names and tight bounds") {
  const PointProblem problem = triangle();
  std::ostringstream file;
  milp::write_lp(file, milp::Formulation(problem, milp::Model::p1));
  CHECK_THAT(file.str(), says("order_k0_1_2: + u_k0_1 - u_k0_2 + 2 x_k0_1_2 <= 1\n"));
  CHECK_THAT(file.str(), says("visit_1: + x_k0_1_0 + x_k0_1_2 >= 1\n"));
}

TEST_CASE("What a formulation cannot express is refused") {
  const auto refusal_of = [](const PointProblem& problem, milp::Form form) {
    return refusal([&] { return milp::Formulation(problem, milp::Model::p2, form); });
  };
  PointProblem problem = triangle();
  problem.low_battery = {0.3, 100};
  CHECK_THAT(refusal_of(problem, milp::Form::flow), says("low_battery"));
  problem.model = FlightModel::multirotor();
  CHECK_THAT(refusal_of(problem, milp::Form::flow), says("turn costs"));
  CHECK_THAT(refusal_of(paper_problem(Layout::grid, 5, 1), milp::Form::subsets),
             says("use the flow form"));
}

TEST_CASE("A solution that is cut short, fractional, broken or foreign is refused") {
  const PointProblem problem = triangle();
  const milp::Formulation model(problem, milp::Model::p1);
  const std::string head = "Optimal - objective value 12\n0 y_k0 1\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {head + "1 x_k0_0_1 1\n2 x_k0_1_2 1\n3 x_k0_2_0 1\n", "(not refused)"},
      {"Optimal - objective value 12\r0 y_k0 1\r1 x_k0_0_1 1\r2 x_k0_1_2 1\r3 x_k0_2_0 1\r",
       "(not refused)"},
      {"Optimal - objective value 12 0 y_k0 0", "does not end in an objective value"},
      {head, "cut short"},
      {head + "1 x_k0_0_1 0.5\n", "x_k0_0_1 is 0.5"},
      {head + "1 x_k0_0_1 one\n", "'one' where a number belongs"},
      {head + "1 x_k0_1_2 1\n2 x_k0_2_1 1\n", "not one walk"},
      {head + "1 x_k0_0_1 1\n", "ends at node 1"},
      {head + "1 x_k3_0_1 1\n", "x_k3_0_1 is no column"},
      {"Stopped on time (no integer solution - continuous used) - objective value 9\n",
       "stopped before"},
      {"", "not how CBC, GLPK or HiGHS"}};
  for (const auto& entry : cases) {
    std::istringstream file(entry.first);
    CHECK_THAT(refusal([&] { return milp::read_solution(file, model); }), says(entry.second));
  }
  std::ostringstream start;
  CHECK_THAT(refusal([&] {
               milp::write_mip_start(start, model, make_plan(problem, {{1}}), milp::Solver::cbc);
             }),
             says("breaks the row visit_2"));
}

}  // namespace
}  // namespace swarmplan::test
