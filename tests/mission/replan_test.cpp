#include "swarmplan/mission/replan.hpp"

#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/plan_checks.hpp"
#include "swarmplan/mission/sorties.hpp"

namespace swarmplan::test {
namespace {

/// Three arms of two nodes each, and a drone at the first node of each arm.
struct Star {
  PointProblem problem{
      .graph = PointGraph<>({{0, 0}, {100, 0}, {200, 0}, {0, 100}, {0, 200}, {-100, 0}, {-900, 0}}),
      .fleet = Fleet<>(3, {.flight_time_s = 400})};
  Plan<> plan = make_plan(problem, {{1, 2}, {3, 4}, {5, 6}});
  FleetState<> state{.drones = {{DroneStatus::flying, {100, 0}, 0.9},
                                {DroneStatus::flying, {0, 100}, 0.9},
                                {DroneStatus::flying, {-100, 0}, 0.9}},
                     .searched = {0, 1, 3, 5}};

  [[nodiscard]] Replanned<> replanned() const {
    return replan(problem, plan, state, {.iterations = 500});
  }
};

using Indices = std::vector<std::size_t>;

TEST_CASE("With nothing amiss, a replan changes no tour") {
  const Replanned<> result = Star().replanned();
  CHECK(result.changed.empty());
  CHECK(result.plan.tours[0].nodes == std::vector<NodeId>{7, 2, 0});
}

TEST_CASE("A lost drone's nodes go to one other drone, and the third keeps its tour") {
  Star star;
  star.state.drones[1].status = DroneStatus::out;
  const Replanned<> result = star.replanned();
  CHECK(visits_of(result.plan) == Visits{{2, 4}, {}, {6}});
  CHECK(result.changed == Indices{0, 1});
}

TEST_CASE("After a battery drop, an added drone takes over what no longer fits") {
  Star star;
  for (DroneState<>& drone : star.state.drones) {
    drone.battery = 0.1;
  }
  CHECK(visits_of(star.replanned().plan) == Visits{{2}, {4}, {}});
  star.problem.fleet.push_back({.flight_time_s = 400});
  star.state.drones.emplace_back();
  CHECK(visits_of(star.replanned().plan) == Visits{{2}, {4}, {}, {6}});
}

TEST_CASE("A drone that the wind strands is flagged and sent straight home") {
  Star star;
  star.state.drones[0].battery = 0.1;
  star.problem.model.wind = Wind::from_direction(8, 270);
  const Replanned<> result = star.replanned();
  CHECK(result.stranded == Indices{0});
  CHECK(result.plan.tours[0].nodes == std::vector<NodeId>{7, 0});
  CHECK(result.plan.tours[0].time_s == Approx(50));
}

TEST_CASE("From any state, every airborne drone gets a safe way home or is flagged") {
  Random random(14);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const PointProblem problem = hard_problem(25, 4, random);
    FleetState<> state{.searched = {random.below(25), random.below(25)}};
    for (std::size_t drone = 0; drone < 4; ++drone) {
      state.drones.push_back({static_cast<DroneStatus>(random.below(4)),
                              {random.between(0, 600), random.between(0, 400)},
                              random.unit(),
                              1.2});
    }
    Replanned<> result = replan(problem, greedy_best(problem), state, {.iterations = 100});
    PointProblem rest = remaining_problem(problem, state);
    CAPTURE(trial);
    for (const std::size_t drone : result.stranded) {
      Tour<>& tour = result.plan.tours[drone];
      REQUIRE(tour.nodes == std::vector{25 + drone, problem.fleet[drone].landing()});
      REQUIRE_FALSE(reference_tour_s(rest, drone, tour.nodes).has_value());
      tour = {};
      rest.fleet[drone].airborne = false;
    }
    REQUIRE(flyable(rest, result.plan));
  }
}

TEST_CASE("Later sorties are flown only when they are needed") {
  PointProblem problem = Star().problem;
  problem.fleet = {{.flight_time_s = 185}};
  problem.fleet = with_sorties(problem, 3, 60);
  CHECK(problem.fleet[2].delay_s == 490);
  const Plan<> plan = search(problem, {.iterations = 1000});
  CHECK(metrics(problem, plan).coverage == 1);
  CHECK(plan.tours[0].time_s == Approx(180));
  CHECK(plan.tours[2].nodes.empty());
}

}  // namespace
}  // namespace swarmplan::test
