#include "support/catch.hpp"
#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/analysis/verify.hpp"

namespace swarmplan::test {
namespace {

PointProblem line_problem() {
  return {.graph = PointGraph<>({{0, 0}, {100, 0}, {200, 0}, {400, 0}, {900, 0}}),
          .fleet = {{.flight_time_s = 82}, {.flight_time_s = 100, .delay_s = 70}},
          .rewards = {0, 1, 2, 4, 8}};
}

TEST_CASE("verify finds each kind of violation") {
  using Kind = Violation::Kind;
  PointProblem problem = line_problem();
  const auto kinds = [&](const Tour<>& tour) {
    std::vector<Kind> found;
    for (const Violation& violation : verify(problem, {.tours = {tour, {}}})) {
      found.push_back(violation.kind);
    }
    return found;
  };
  CHECK(kinds({{0, 3, 2, 0}, 80}).empty());
  CHECK(kinds({{0, 5, 0}, 0}) == std::vector{Kind::unknown_node});
  CHECK(kinds({{1, 0}, 20}) == std::vector{Kind::wrong_start});
  CHECK(kinds({{0, 1}, 20}) == std::vector{Kind::wrong_end});
  CHECK(kinds({{0, 4, 0}, 180}) == std::vector{Kind::over_battery});
  CHECK(kinds({{0, 1, 0}, 19}) == std::vector{Kind::wrong_time});
  CHECK(verify(problem, {}).at(0).kind == Kind::tour_count);
  problem.low_battery = {.battery = 0.3, .radius_m = 150};
  CHECK(kinds({{0, 3, 2, 0}, 80}) == std::vector{Kind::far_on_low_battery});
  CHECK(kinds({{0, 2, 3, 0}, 80}).empty());
  problem.fleet[0].airborne = true;
  CHECK(kinds({}) == std::vector{Kind::wrong_end});
}

TEST_CASE("The metrics of a plan worked by hand") {
  const Metrics found = metrics(line_problem(), {.tours = {{{0, 3, 2, 0}, 80}, {{0, 1, 0}, 20}}});
  CHECK(found.coverage == Approx(0.8));
  CHECK(found.reward == 7);
  CHECK(found.total_time_s == 100);
  CHECK(found.makespan_s == 90);
  CHECK(found.mean_distance_m == Approx(700.0 / 3));
  CHECK(found.distance_at_30_percent_m == 200);
  CHECK(found.distance_at_25_percent_m == 0);
  CHECK(found.left_out == std::vector<NodeId>{4});
}

}  // namespace
}  // namespace swarmplan::test
