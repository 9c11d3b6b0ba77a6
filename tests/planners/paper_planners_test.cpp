#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/plan_checks.hpp"
#include "support/reference_planners.hpp"
#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/planners/christofides_variant.hpp"
#include "swarmplan/planners/dual_path.hpp"
#include "swarmplan/planners/greedy_best.hpp"
#include "swarmplan/planners/planner.hpp"

namespace swarmplan::test {
namespace {

static_assert(Planner<GreedyBest, PointGraph<float, 3>>);
static_assert(Planner<decltype(cv_ax), MatrixGraph<>>);

template <Graph G>
auto four_plans(const Problem<G>& problem) {
  return std::array{greedy_best(problem), dual_path(problem), cv_opt(problem), cv_ax(problem)};
}

TEST_CASE("GB and DP give exactly the tours of the plain reference") {
  Random random(7);
  for (std::size_t trial = 0; trial < 200; ++trial) {
    const Layout layout = layouts[trial % layouts.size()];
    const PointProblem problem =
        trial < 12 ? paper_problem(layout, 4 + trial % 3, trial)
                   : with_mixed_fleet(PointGraph(make_points(layout, 5 + trial, random)),
                                      1 + trial % 5, random);
    CAPTURE(trial);
    REQUIRE(visits_of(greedy_best(problem)) == ReferencePlanner(problem).greedy_best());
    REQUIRE(visits_of(dual_path(problem)) == ReferencePlanner(problem).dual_path());
  }
}

TEST_CASE("CV gives the tours of a reference that runs every check") {
  Random random(8);
  for (std::size_t trial = 0; trial < 24; ++trial) {
    PointProblem problem{.graph = PointGraph(make_points(layouts[trial % 4], 120, random))};
    for (std::size_t drone = 0; drone <= trial % 3; ++drone) {
      problem.fleet.push_back({.flight_time_s = random.between(200, 500)});
    }
    CAPTURE(trial);
    REQUIRE(visits_of(cv_opt(problem)) ==
            ReferencePlanner(problem).christofides_variant(BlossomMatcher{}, 0.5));
    REQUIRE(visits_of(cv_ax(problem)) == ReferencePlanner(problem).christofides_variant(
                                             WattenhoferMatcher{}, 1 / (1 + std::log2(120))));
  }
}

TEST_CASE("Every tour of every planner fits its battery and ends where it must") {
  Random random(9);
  for (std::size_t trial = 0; trial < 400; ++trial) {
    const std::size_t nodes = 1 + random.below(trial % 4 == 0 ? 4 : 50);
    const PointProblem problem = hard_problem(nodes, random.below(7), random);
    const auto matrix = with_mixed_fleet(random_matrix(nodes, random, 0.2), 3, random);
    CAPTURE(trial);
    for (const Plan<>& plan : four_plans(problem)) {
      REQUIRE(flyable(problem, plan));
      REQUIRE(verify(problem, plan).empty());
    }
    for (const Plan<>& plan : four_plans(matrix)) {
      REQUIRE(flyable(matrix, plan));
    }
  }
}

TEST_CASE("No drones, one node, a battery of zero, and more drones than nodes") {
  const PointGraph<> pair({{0, 0}, {100, 0}});
  const Drone<> able{.flight_time_s = 20};
  for (const Plan<>& plan : four_plans(PointProblem{.graph = pair})) {
    CHECK(plan.tours.empty());
  }
  for (const Plan<>& plan :
       four_plans(PointProblem{.graph = PointGraph<>(Points{{5, 5}}), .fleet = {able, able}})) {
    CHECK(plan.tours == std::vector<Tour<>>{{{0, 0}, 0}, {}});
  }
  for (const Plan<>& plan : four_plans(PointProblem{.graph = pair, .fleet = {Drone<>{}}})) {
    CHECK(plan.tours == std::vector<Tour<>>(1));
  }
  for (const Plan<>& plan : four_plans(PointProblem{.graph = pair, .fleet = {{}, able, able}})) {
    CHECK(plan.tours == std::vector<Tour<>>{{}, {{0, 1, 0}, 20}, {}});
  }
}

TEST_CASE("Floats and three dimensions work") {
  const Problem<PointGraph<float, 3>> problem{
      .graph = PointGraph<float, 3>({{0, 0, 0}, {0, 30, 40}, {0, 0, 500}}),
      .fleet = {{.flight_time_s = 20}}};
  for (const Plan<float>& plan : four_plans(problem)) {
    CHECK(plan.tours == std::vector<Tour<float>>{{{0, 1, 0}, 10}});
  }
}

TEST_CASE("A matcher that returns no perfect matching is refused") {
  const auto broken = [](const Eigen::MatrixXd& costs) {
    return Matching(static_cast<std::size_t>(costs.rows()), 0);
  };
  const ChristofidesVariant<decltype(broken)> planner{broken};
  CHECK_THAT(refusal([&] { return planner(paper_problem(Layout::grid, 1, 1)); }),
             says("no perfect matching"));
}

TEST_CASE("make_plan drops the visits that do not fit") {
  const PointProblem problem{.graph = PointGraph<>({{0, 0}, {100, 0}, {900, 0}, {200, 0}}),
                             .fleet = {{.flight_time_s = 50}}};
  CHECK(make_plan(problem, {{1, 2, 3}}).tours == std::vector<Tour<>>{{{0, 1, 3, 0}, 40}});
  CHECK_THAT(refusal([&] { return make_plan(problem, {{4}}); }), says("visits[0] is 4"));
}

}  // namespace
}  // namespace swarmplan::test
