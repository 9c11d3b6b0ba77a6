#include "swarmplan/model/validate.hpp"

#include "support/catch.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::test {
namespace {

std::string refusal_after(void (*spoil)(PointProblem&)) {
  PointProblem problem{.graph = PointGraph<>({{0, 0}, {100, 0}}),
                       .fleet = {{.flight_time_s = 60}, {.flight_time_s = 60}}};
  spoil(problem);
  return refusal([&] { validate(problem); });
}

TEST_CASE("Bad input is refused by field, index and value") {
  const std::vector<std::pair<void (*)(PointProblem&), std::string>> cases{
      {[](PointProblem&) {}, "(not refused)"},
      {[](PointProblem& p) { p.graph = PointGraph<>({{0, 0}, {1, NAN}}); }, "nodes[1][1] is nan"},
      {[](PointProblem& p) { p.fleet[1].flight_time_s = -5; }, "drones[1].flight_time_s is -5"},
      {[](PointProblem& p) { p.fleet[0].speed_mps = 0; }, "drones[0].speed_mps is 0"},
      {[](PointProblem& p) { p.fleet[1].start = 2; }, "drones[1].start is 2"},
      {[](PointProblem& p) { p.fleet[1].end = 7; }, "drones[1].end is 7"},
      {[](PointProblem& p) { p.fleet[0].battery = 30; }, "drones[0].battery is 30"},
      {[](PointProblem& p) { p.rewards = {1}; }, "rewards has 1 entries"},
      {[](PointProblem& p) { p.rewards = {1, -2}; }, "rewards[1] is -2"},
      {[](PointProblem& p) { p.model.reserve = 20; }, "model.reserve is 20"},
      {[](PointProblem& p) { p.model.wind = Wind::from_direction(10, 33); }, "wind speed, 10 m/s"},
      {[](PointProblem& p) { p.low_battery = {0.3, -1}; }, "low_battery.radius_m is -1"},
      {[](PointProblem& p) { p.fleet.resize(1001); }, "the limit is 1000"},
      {[](PointProblem& p) { p.fleet[0] = {.flight_time_s = 5, .end = 1, .airborne = true}; },
       "drones[0] is airborne and needs 10.0 s"}};
  for (const auto& entry : cases) {
    CHECK_THAT(refusal_after(entry.first), says(entry.second));
  }
}

TEST_CASE("A matrix must be square and not negative, and cannot carry wind") {
  CHECK_THAT(refusal([] { return MatrixGraph<>(Eigen::MatrixXd::Zero(2, 3)); }), says("2 x 3"));
  Problem<MatrixGraph<>> problem{.graph = MatrixGraph<>(Eigen::MatrixXd{{0, 1}, {-4, 0}})};
  CHECK_THAT(refusal([&] { validate(problem); }), says("distances[1][0] is -4"));
  problem.graph = MatrixGraph<>(Eigen::MatrixXd{{0, 1}, {4, 0}});
  problem.model.wind = {1, 0};
  CHECK_THAT(refusal([&] { validate(problem); }), says("need a graph with positions"));
}

TEST_CASE("The portable random numbers, log and exp match their references") {
  CHECK(detail::Random(0).bits() == 0xe220a8397b1dcdafU);
  for (const double value : {1e-9, 0.3, 0.5, 1.0, 7.5}) {
    CHECK(detail::portable_log(value) == Approx(std::log(value)).margin(2e-6));
    CHECK(detail::portable_exp(-value) == Approx(std::exp(-value)).epsilon(1e-6));
  }
}

}  // namespace
}  // namespace swarmplan::test
