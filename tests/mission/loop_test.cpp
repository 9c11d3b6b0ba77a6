#include "support/catch.hpp"
#include "support/instances.hpp"
#include "swarmplan/mission/simulate.hpp"

namespace swarmplan::test {
namespace {

PointProblem field_of(std::size_t drones, double flight_time_s) {
  Random random(1);
  return {.graph = PointGraph(make_points(Layout::grid, 24, random)),
          .fleet = Fleet<>(drones, {.flight_time_s = flight_time_s}),
          .model = {.reserve = 0.2}};
}

TEST_CASE("Bad telemetry is turned away with a reason, and the plan stands") {
  const PointProblem problem = field_of(2, 400);
  Commander commander(problem, greedy_best(problem));
  REQUIRE_FALSE(commander.report({.time_s = 10, .position = {50, 0}, .battery = 0.98}, 10));
  const std::vector<NodeId> path = commander.path(0);
  const std::vector<std::pair<Telemetry, std::string>> cases{
      {{.time_s = 10, .battery = 0.1}, "repeated"},
      {{.time_s = 9, .battery = 0.1}, "out of order"},
      {{.time_s = 11, .battery = 0.1}, "late"},
      {{.time_s = 1e6, .battery = 0.1}, "from the future"},
      {{.time_s = NAN}, "time_s is nan"},
      {{.time_s = 20, .position = {NAN, 0}}, "position is nan"},
      {{.time_s = 20, .battery = NAN}, "battery is nan"},
      {{.time_s = 20, .battery = 55}, "battery is 55"},
      {{.time_s = 20, .position = {9000, 0}}, "implausible"},
      {{.time_s = 20, .reached = {1, 24}}, "reached is 24"},
      {{.drone = 2, .time_s = 20}, "drone is 2"}};
  for (const auto& entry : cases) {
    CHECK_THAT(commander.report(entry.first, 20).value_or("accepted"), says(entry.second));
    CHECK(commander.update(20).empty());
    CHECK(commander.path(0) == path);
    CHECK(commander.state().drones[0].battery == 0.98);
  }
}

TEST_CASE("The drain is learnt from telemetry, and a sudden drop does not spoil it") {
  const PointProblem problem = field_of(1, 1000);
  Commander commander(problem, greedy_best(problem));
  for (int second = 0; second < 300; ++second) {
    const double battery = 1 - 1.3 * second / 1000 - (second > 100 ? 0.2 : 0);
    REQUIRE_FALSE(commander.report({.time_s = 1.0 * second, .battery = battery}, second));
  }
  CHECK(commander.state().drones[0].drain == Approx(1.3).margin(0.03));
}

TEST_CASE("Undisturbed, the simulation flies the plan to the second") {
  Random random(15);
  for (std::size_t trial = 0; trial < 20; ++trial) {
    PointProblem problem = field_of(2, 500);
    problem.graph = PointGraph(make_points(Layout::random, 20, random));
    problem.model = FlightModel::multirotor(Wind::from_direction(4, random.between(0, 360)));
    problem.fleet[0].altitude_m = 30;
    problem.fleet[1].delay_s = 12.5;
    problem.fleet[1].end = 3;
    const Plan<> plan = dual_path(problem);
    const Simulation flown = simulate(problem, plan);
    for (std::size_t drone = 0; drone < 2; ++drone) {
      REQUIRE(flown.flown.tours[drone].nodes == plan.tours[drone].nodes);
      REQUIRE(flown.flown.tours[drone].time_s == Approx(plan.tours[drone].time_s));
    }
  }
}

TEST_CASE("Replanning covers for a lost drone") {
  const PointProblem problem = field_of(2, 500);
  const Plan<> plan = greedy_best(problem);
  SimulationOptions options{.events = {{25, Event::Lose{1}}}, .search = {.iterations = 200}};
  const Simulation flown = simulate(problem, plan, options);
  CHECK(flown.fates == std::vector{Fate::landed, Fate::lost});
  CHECK(flown.flown.tours[1].nodes ==
        std::vector(plan.tours[1].nodes.begin(), plan.tours[1].nodes.begin() + 3));
  CHECK(metrics(problem, flown.flown).coverage == 1);
  options.replan = false;
  CHECK(metrics(problem, simulate(problem, plan, options).flown).coverage < 0.8);
}

TEST_CASE("With batteries up to 40% worse than the model, only drones that replan all get home") {
  const PointProblem problem = field_of(1, 250);
  const Plan<> plan = greedy_best(problem);
  std::size_t flat_without = 0;
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    SimulationOptions options{.battery_error = 0.4, .seed = seed, .search = {.iterations = 50}};
    REQUIRE(simulate(problem, plan, options).fates.front() == Fate::landed);
    options.replan = false;
    flat_without += simulate(problem, plan, options).fates.front() == Fate::flat ? 1U : 0U;
  }
  CHECK(flat_without > 0);
}

TEST_CASE("A recall, a battery drop, a change of wind and an added drone all end on the ground") {
  const PointProblem problem = field_of(2, 400);
  const Simulation flown = simulate(problem, greedy_best(problem),
                                    {.events = {{15, Event::Recall{0}},
                                                {30, Event::BatteryDrop{1, 0.5}},
                                                {35, Wind::from_direction(3, 0)},
                                                {300, Drone<>{.flight_time_s = 900}}},
                                     .search = {.iterations = 200}});
  CHECK(flown.fates == std::vector(3, Fate::landed));
  CHECK(flown.flown.tours[0].nodes == std::vector<NodeId>{0, 1, 0});
  CHECK(flown.logs[1].back().battery >= 0.2);
  CHECK(metrics(PointProblem{problem.graph, flown.fleet}, flown.flown).coverage == 1);
}

TEST_CASE("A first fix far away does not shut out the good ones") {
  const PointProblem problem = field_of(1, 600);
  Commander commander(problem, greedy_best(problem), {.search = {.iterations = 100}});
  commander.report({.time_s = 1, .position = {40'000, 30'000}}, 1);
  commander.update(1);
  CHECK(commander.stranded(0));
  REQUIRE_FALSE(commander.report({.time_s = 2, .position = {3, 0}}, 2));
  commander.update(2);
  CHECK_FALSE(commander.stranded(0));
  CHECK(commander.state().searched == std::vector<NodeId>{0});
  CHECK(commander.path(0).size() == 24);
}

TEST_CASE("Fixes that agree outvote a run of wrong ones, and scattered ones never do") {
  const PointProblem problem = field_of(1, 600);
  Commander commander(problem, greedy_best(problem));
  auto believes = [&, time_s = 0.0](double east) mutable {
    ++time_s;
    return !commander.report({.time_s = time_s, .position = {east, 0}}, time_s);
  };
  REQUIRE((believes(9000) && believes(9001)));
  CHECK_FALSE((believes(5000) || believes(-7000) || believes(3000) || believes(0) || believes(5)));
  CHECK(believes(10));
}

TEST_CASE("Through noise, gusts, a sagging gauge and a broken link, the drones still get home") {
  const PointProblem problem = field_of(2, 300);
  const Plan<> plan = greedy_best(problem);
  const double calm_s = simulate(problem, plan).flown.tours[0].time_s;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Simulation flown = simulate(
        problem, plan,
        {.seed = seed, .search = {.iterations = 50}, .disturbances = {3, 3, 0.08, 0.01, 0.3}});
    CHECK(flown.fates == std::vector(2, Fate::landed));
    CHECK(flown.flown.tours[0].time_s != Approx(calm_s));
  }
  CHECK_THAT(refusal([&] { return simulate(problem, plan, {.disturbances = {.link_loss = 1}}); }),
             says("link_loss is 1"));
}

}  // namespace
}  // namespace swarmplan::test
