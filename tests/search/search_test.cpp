#include "swarmplan/search/search.hpp"

#include "support/brute_force.hpp"
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "swarmplan/analysis/verify.hpp"

namespace swarmplan::test {
namespace {

Objective objective_by_turns(std::size_t trial) {
  return trial % 2 == 0 ? Objective::makespan : Objective::total_time;
}

PointProblem small_grid(std::size_t drones, double flight_time_s) {
  Random random(1);
  return {.graph = PointGraph(make_points(Layout::grid, 54, random)),
          .fleet = Fleet<>(drones, {.flight_time_s = flight_time_s})};
}

TEST_CASE("The search finds the optimum of small problems, and its bounds hold") {
  Random random(10);
  for (std::size_t trial = 0; trial < 120; ++trial) {
    const std::size_t nodes = 1 + random.below(7);
    const PointProblem problem = hard_problem(nodes, 1 + random.below(3), random);
    const Objective objective = objective_by_turns(trial);
    const Plan<> plan = search(problem, {.objective = objective, .iterations = 1500});
    const Optima optima = brute_force(problem);
    const auto best = optimum(problem, trial % 2 == 0 ? optima.makespan_s : optima.total_time_s);
    const detail::Score found = detail::score_of(problem, plan);
    const Bounds limits = plan.bounds.value_or(Bounds{-1});
    CAPTURE(trial);
    REQUIRE(flyable(problem, plan));
    CHECK(found.reward == best.first);
    CHECK(found.time_s(objective) == Approx(best.second).margin(1e-6));
    CHECK(limits.most_reward >= best.first);
    if (metrics(problem, plan).left_out.empty()) {
      CHECK(limits.least_makespan_s <= optimum(problem, optima.makespan_s).second + 1e-6);
      CHECK(limits.least_total_time_s <= optimum(problem, optima.total_time_s).second + 1e-6);
    }
  }
}

template <Graph G>
void check_safe_and_no_worse(const Problem<G>& problem, Objective objective,
                             std::uint64_t iterations) {
  const Plan<> plan = search(problem, {.objective = objective, .iterations = iterations});
  const detail::Score found = detail::score_of(problem, plan);
  REQUIRE(flyable(problem, plan));
  REQUIRE(found.reward <= bounds(problem).most_reward);
  REQUIRE_FALSE(detail::score_of(problem, greedy_best(problem)).beats(found, objective));
  REQUIRE_FALSE(detail::score_of(problem, dual_path(problem)).beats(found, objective));
}

// Assertions are on, so this also holds every move's predicted time against a recomputation.
TEST_CASE("The search is safe, and never worse than GB or DP, on every kind of problem") {
  Random random(11);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const std::size_t nodes = 1 + random.below(40);
    const std::uint64_t iterations = trial % 5 == 0 ? 0 : 500;
    const Objective objective = objective_by_turns(trial);
    CAPTURE(trial);
    check_safe_and_no_worse(hard_problem(nodes, random.below(6), random), objective, iterations);
    check_safe_and_no_worse(with_mixed_fleet(random_matrix(nodes, random, 0.3), 3, random),
                            objective, iterations);
  }
}

TEST_CASE("The search stops when it meets its bound") {
  const PointProblem problem = small_grid(1, 1000);
  const Plan<> plan =
      search(problem, {.objective = Objective::total_time, .iterations = UINT64_MAX});
  CHECK(plan.tours.front().time_s == Approx(540));
  CHECK(bounds(problem).least_total_time_s == Approx(540));
}

TEST_CASE("The shorter tours are tight when one far node decides the makespan") {
  const PointProblem problem{.graph = PointGraph<>({{0, 0},
                                                    {-5000, 0},
                                                    {100, 0},
                                                    {200, 0},
                                                    {200, 100},
                                                    {200, 200},
                                                    {100, 200},
                                                    {0, 200},
                                                    {0, 100}}),
                             .fleet = Fleet<>(3, {.flight_time_s = 2000})};
  const Metrics found = metrics(problem, search(problem, {.iterations = 20000}));
  CHECK(found.makespan_s == Approx(1000));
  CHECK(found.total_time_s == Approx(1080));
}

TEST_CASE("A warm start is kept, mended or refused") {
  const PointProblem problem = small_grid(2, 250);
  const Plan<> good = search(problem, {.iterations = 2000});
  CHECK(search(problem, {.iterations = 0, .warm_start = visits_of(good)}).tours == good.tours);
  CHECK(flyable(problem, search(problem, {.iterations = 50,
                                          .warm_start = Visits{{53, 1, 45, 8, 8}, {1, 0, 1}}})));
  CHECK_THAT(refusal([&] { return search(problem, {.warm_start = Visits{{54}, {}}}); }),
             says("warm_start[0] is 54"));
  CHECK_THAT(refusal([&] { return search(problem, {.time_limit_s = -1}); }),
             says("time_limit_s is -1"));
}

TEST_CASE("A stop token ends the search, and progress never gets worse") {
  const PointProblem problem = small_grid(2, 250);
  std::stop_source source;
  std::vector<double> rewards;
  const Plan<> plan = search(problem, {.iterations = UINT64_MAX,
                                       .stop = source.get_token(),
                                       .on_progress = [&](const SearchProgress& best) {
                                         rewards.push_back(best.reward);
                                         if (rewards.size() == 3) {
                                           source.request_stop();
                                         }
                                       }});
  CHECK(flyable(problem, plan));
  CHECK(std::ranges::is_sorted(rewards));
  CHECK(rewards.back() == metrics(problem, plan).reward);
}

TEST_CASE("A tour is flown the way round that is nearer home on a low battery") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const PointProblem problem{.graph = PointGraph(make_points(Layout::random, 40, random)),
                               .fleet = {{.flight_time_s = 200}}};
    Plan<> plan = search(problem, {.iterations = 200});
    const auto chosen_m = metrics(problem, plan).distance_at_30_percent_m;
    std::ranges::reverse(plan.tours.front().nodes);
    REQUIRE(chosen_m.has_value());
    CHECK(chosen_m <= metrics(problem, plan).distance_at_30_percent_m);
  }
}

}  // namespace
}  // namespace swarmplan::test
