#include <numeric>

#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/plan_checks.hpp"
#include "swarmplan/mission/replan.hpp"

namespace swarmplan::test {
namespace {

using Arrivals = std::vector<double>;

/// By the plain reference: a tour's time up to each stop, with no landing and no limits.
template <Graph G>
Arrivals reference_arrivals_s(Problem<G> problem, std::size_t index,
                              const std::vector<NodeId>& tour) {
  Arrivals arrivals(problem.graph.size(), detail::infinity);
  problem.low_battery.reset();
  problem.model.descent_mps.reset();
  problem.fleet[index].flight_time_s = 1e12;
  for (auto stop = tour.begin(); stop != tour.end(); ++stop) {
    const double seconds =
        reference_tour_s(problem, index, {tour.begin(), stop + 1}).value_or(detail::infinity);
    arrivals[*stop] = std::min(arrivals[*stop], problem.fleet[index].delay_s + seconds);
  }
  return arrivals;
}

Arrivals earlier(Arrivals one, const Arrivals& other) {
  std::ranges::transform(one, other, one.begin(),
                         [](double first, double second) { return std::min(first, second); });
  return one;
}

template <Graph G>
double earliness_of(const Problem<G>& problem, const Arrivals& arrivals, double horizon_s) {
  double sum = 0;
  for (NodeId node = 0; node < arrivals.size(); ++node) {
    sum += problem.reward(node) * std::max(0.0, horizon_s - arrivals[node]);
  }
  return sum;
}

/// Every way in which the drones from `index` on can visit the nodes of `left`, after `tour`.
template <Graph G>
double most_earliness(const Problem<G>& problem, double horizon_s, std::size_t index,
                      std::vector<NodeId> tour, const std::vector<NodeId>& left,
                      const Arrivals& so_far) {
  if (index == problem.fleet.size()) {
    return earliness_of(problem, so_far, horizon_s);
  }
  double best = tour.empty() ? most_earliness(problem, horizon_s, index + 1, {}, left, so_far) : 0;
  std::vector<NodeId> whole{problem.fleet[index].start};
  whole.insert(whole.end(), tour.begin(), tour.end());
  whole.push_back(problem.fleet[index].landing());
  if (!tour.empty() && reference_tour_s(problem, index, whole)) {
    best = most_earliness(problem, horizon_s, index + 1, {}, left,
                          earlier(so_far, reference_arrivals_s(problem, index, whole)));
  }
  tour.emplace_back();
  for (const NodeId node : left) {
    std::vector<NodeId> others = left;
    std::erase(others, tour.back() = node);
    best = std::max(best, most_earliness(problem, horizon_s, index, tour, others, so_far));
  }
  return best;
}

template <Graph G>
void check_against_brute_force(const Problem<G>& problem, double horizon_s) {
  const Plan<> plan = search(
      problem, {.objective = Objective::soonest, .iterations = 6000, .horizon_s = horizon_s});
  std::vector<NodeId> nodes(problem.graph.size());
  std::iota(nodes.begin(), nodes.end(), NodeId{0});
  std::erase_if(nodes, [&](NodeId node) { return problem.reward(node) == 0; });
  Arrivals arrivals(problem.graph.size(), detail::infinity);
  const double best = most_earliness(problem, horizon_s, 0, {}, nodes, arrivals);
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    arrivals = earlier(arrivals, reference_arrivals_s(problem, drone, plan.tours[drone].nodes));
  }
  const double found = earliness_of(problem, arrivals, horizon_s);
  REQUIRE(flyable(problem, plan));
  CHECK(metrics(problem, plan, horizon_s).earliness == Approx(found).margin(1e-6));
  CHECK(found == Approx(best).epsilon(1e-9));
  CHECK(plan.bounds.value_or(Bounds{.most_earliness = -1}).most_earliness >= found - 1e-6);
  CHECK(bounds(problem, horizon_s).most_earliness >= found - 1e-6);
}

/// Asymmetric, but with no short cut through another node.
MatrixGraph<> one_way_streets(std::size_t count, Random& random) {
  const auto size = static_cast<Eigen::Index>(count);
  Eigen::MatrixXd distances =
      Eigen::MatrixXd::NullaryExpr(size, size, [&] { return random.between(100, 200); });
  distances.diagonal().setZero();
  return MatrixGraph(distances);
}

TEST_CASE("The soonest plan of a small problem is that of brute force, and its bound holds") {
  Random random(20);
  for (std::size_t trial = 0; trial < 150; ++trial) {
    CAPTURE(trial);
    const std::size_t nodes = 1 + random.below(6);
    const std::size_t drones = 1 + random.below(3);
    const double horizon_s = trial % 3 == 0 ? random.between(10, 80) : 400;
    trial % 4 == 0
        ? check_against_brute_force(
              with_mixed_fleet(one_way_streets(nodes, random), drones, random), horizon_s)
        : check_against_brute_force(hard_problem(nodes, drones, random), horizon_s);
  }
}

// Assertions are on, so this also holds every rewrite's predicted summary against the tour's.
TEST_CASE("The soonest plan is safe, and no later than GB's or DP's, on every kind of problem") {
  Random random(21);
  const auto check = [](const auto& problem) {
    const Plan<> plan = search(problem, {.objective = Objective::soonest, .iterations = 1000});
    const double earliness = metrics(problem, plan).earliness + 1e-6;
    REQUIRE(flyable(problem, plan));
    CHECK(earliness >= metrics(problem, greedy_best(problem)).earliness);
    CHECK(earliness >= metrics(problem, dual_path(problem)).earliness);
    CHECK(earliness <= bounds(problem).most_earliness + 1e-5);
  };
  for (std::size_t trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    const std::size_t nodes = 1 + random.below(40);
    check(hard_problem(nodes, random.below(6), random));
    check(with_mixed_fleet(random_matrix(nodes, random, 0.3), 3, random));
  }
}

PointProblem heavy_node_behind() {
  return {.graph = PointGraph<>({{0, 0}, {100, 0}, {200, 0}, {-300, 0}}),
          .fleet = {{.flight_time_s = 200, .delay_s = 5}},
          .rewards = {0, 1, 1, 8}};
}

TEST_CASE("The likeliest node comes first, and the time to find is as worked out by hand") {
  const PointProblem problem = heavy_node_behind();
  const Plan<> plan = search(problem, {.objective = Objective::soonest, .iterations = 500});
  CHECK(plan.tours.front().nodes == std::vector<NodeId>{0, 3, 1, 2, 0});
  CHECK(metrics(problem, plan).mean_time_to_find_s.value_or(0) ==
        Approx((8 * 35 + 75 + 85) / 10.0));
  CHECK(metrics(problem, plan).earliness == Approx(10 * 205 - (8 * 35 + 75 + 85)));
  CHECK(metrics(problem, plan, 40).earliness == Approx(8 * 5));
  CHECK_THAT(refusal([&] { return search(problem, {.horizon_s = -1}); }), says("horizon_s is -1"));
}

TEST_CASE("A warm start is kept for the soonest, and a replan turns to a new peak") {
  const PointProblem large = paper_problem(Layout::clustered, 3, 4);
  const Plan<> good = search(large, {.objective = Objective::soonest, .iterations = 3000});
  CHECK(search(large,
               {.objective = Objective::soonest, .iterations = 0, .warm_start = visits_of(good)})
            .tours == good.tours);

  const SearchOptions options{.objective = Objective::soonest, .iterations = 500};
  const Replanned<> turned = replan(heavy_node_behind(), {{1, 2, 3}}, options);
  CHECK(visits_of(turned.plan) == Visits{{3, 1, 2}});
  CHECK(replan(heavy_node_behind(), {{3, 1, 2}}, options).changed.empty());
}

}  // namespace
}  // namespace swarmplan::test
