// Plans at a fixed number of iterations are the same on every machine, so a loss of quality fails
// here. Each limit leaves room for the luck of a seed.

#include "support/catch.hpp"
#include "support/instances.hpp"
#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan::test {
namespace {

PointProblem without_limits(Layout layout, std::size_t nodes, std::size_t drones) {
  Random random(77);
  return {.graph = PointGraph(make_points(layout, nodes, random)),
          .fleet = Fleet<>(drones, {.flight_time_s = 1e9})};
}

Metrics searched(const PointProblem& problem, const SearchOptions& options) {
  const Plan<> plan = search(problem, options);
  REQUIRE(flyable(problem, plan));
  return metrics(problem, plan);
}

TEST_CASE("One tour comes near LKH's") {
  constexpr double by_lkh_s = 4406.4;
  const Metrics found = searched(without_limits(Layout::random, 600, 1),
                                 {.objective = Objective::total_time, .iterations = 5000});
  CHECK(found.total_time_s < 1.014 * by_lkh_s);
}

TEST_CASE("A fleet's total time and its visits match those of 10 s of PyVRP") {
  constexpr double by_pyvrp_s = 4754.5;
  constexpr double visited_by_pyvrp = 466;
  const SearchOptions options{.objective = Objective::total_time, .iterations = 6000};
  const Metrics ample = searched(paper_problem(Layout::random, 5, 77), options);
  CHECK(ample.left_out.empty());
  CHECK(ample.total_time_s < 0.995 * by_pyvrp_s);
  CHECK(searched(paper_problem(Layout::random, 2, 77), options).reward > 0.995 * visited_by_pyvrp);
}

TEST_CASE("The last landing on a grid comes near its bound") {
  const PointProblem problem = paper_problem(Layout::grid, 5, 77);
  CHECK(searched(problem, {.iterations = 6000}).makespan_s <
        1.11 * bounds(problem).least_makespan_s);
}

TEST_CASE("A warm start that no longer fits is mended, even where GB and DP leave nodes out") {
  double warm_s = 0;
  double cold_s = 0;
  for (std::uint64_t draw = 70; draw < 76; ++draw) {
    PointProblem problem = paper_problem(Layout::random, 4, draw);
    const Plan<> plan = search(problem, {.iterations = 20'000});
    problem.fleet[0].flight_time_s = 0.85 * plan.tours[0].time_s;
    const Metrics warm = searched(problem, {.iterations = 1000, .warm_start = visits_of(plan)});
    const Metrics cold = searched(problem, {.iterations = 1000});
    CHECK(warm.reward >= cold.reward);
    warm_s += warm.makespan_s;
    cold_s += cold.makespan_s;
  }
  CHECK(warm_s < 0.97 * cold_s);
}

TEST_CASE(
    "Very many points, which are searched in parts, come near the length that such tours tend to") {
  constexpr std::size_t nodes = 21'000;
  const double tends_to_s = 0.7124 * nodes * 100 / 10;
  const Metrics found = searched(without_limits(Layout::random, nodes, 1), {.iterations = 30'000});
  CHECK(found.left_out.empty());
  CHECK(found.total_time_s < 1.045 * tends_to_s);
}

}  // namespace
}  // namespace swarmplan::test
