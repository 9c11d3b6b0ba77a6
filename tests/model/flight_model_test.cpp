#include "support/catch.hpp"
#include "swarmplan/planners/make_plan.hpp"

namespace swarmplan::test {
namespace {

PointProblem corner_problem(const FlightModel& model) {
  return {.graph = PointGraph<>({{0, 0}, {100, 0}, {100, 100}, {200, 0}, {100, 0}}),
          .fleet = {{.flight_time_s = 1000, .altitude_m = 60}},
          .model = model};
}

TEST_CASE("The paper's model is distance over speed") {
  const PointProblem problem = corner_problem({});
  const detail::FlightCosts costs(problem, 0);
  CHECK(costs.tour_s(std::vector<NodeId>{1, 2}) == Approx(34.14213562));
  CHECK(costs.budget_s() == 1000);
}

TEST_CASE("A headwind costs, a crosswind costs less, and a tailwind earns nothing") {
  const PointProblem problem = corner_problem({.wind = Wind::from_direction(6, 90)});
  const detail::FlightCosts costs(problem, 0);
  CHECK(costs.leg_s(0, 1) == Approx(100.0 / 4));
  CHECK(costs.leg_s(1, 2) == Approx(100.0 / 8));
  CHECK(costs.leg_s(1, 0) == Approx(100.0 / 10));
}

TEST_CASE("Turns, climb, descent and reserve") {
  const PointProblem problem = corner_problem(FlightModel::multirotor());
  const detail::FlightCosts costs(problem, 0);
  CHECK(costs.turn_s(0, 1, 3) == 0);
  CHECK(costs.turn_s(0, 1, 2) == Approx(4 * std::sqrt(0.5)));
  CHECK(costs.turn_s(0, 1, 0) == Approx(4));
  CHECK(costs.tour_s(std::vector<NodeId>{1}) == Approx(20 + 10 + 4 + 10 + 30));
  CHECK(costs.budget_s() == Approx(800));
}

TEST_CASE("Neither a repeated node nor a coincident one hides a turn") {
  const PointProblem problem = corner_problem(FlightModel::multirotor());
  const detail::FlightCosts costs(problem, 0);
  CHECK(costs.tour_s(std::vector<NodeId>{1, 1}) == Approx(74));
  CHECK(costs.tour_s(std::vector<NodeId>{1, 4}) == Approx(74));
}

TEST_CASE("A leg in space takes no less than its climb or descent") {
  Problem<PointGraph<double, 3>> problem{
      .graph = PointGraph<double, 3>({{0, 0, 0}, {0, 0, 900}, {400, 0, 30}}),
      .fleet = {{.flight_time_s = 200}},
      .model = {.climb_mps = 3, .descent_mps = 2}};
  const detail::FlightCosts costs(problem, 0);
  CHECK(costs.tour_s(std::vector<NodeId>{1}) == Approx(750));
  CHECK(costs.leg_s(2, 0) == Approx(std::hypot(400, 30) / 10));
  CHECK(make_plan(problem, {{1, 2}}).tours[0].nodes == std::vector<NodeId>{0, 2, 0});
  problem.model = {};
  CHECK(detail::FlightCosts(problem, 0).tour_s(std::vector<NodeId>{1}) == Approx(180));
}

}  // namespace
}  // namespace swarmplan::test
