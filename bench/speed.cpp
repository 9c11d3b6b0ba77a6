// The planners and the matcher beside their baselines. bench/speed.py turns the times into ratios.

#include <benchmark/benchmark.h>

#include "support/instances.hpp"
#include "support/lemon_matcher.hpp"
#include "support/reference_planners.hpp"
#include "swarmplan/planners/christofides_variant.hpp"
#include "swarmplan/planners/dual_path.hpp"
#include "swarmplan/planners/greedy_best.hpp"
#include "swarmplan/search/search.hpp"

namespace speed {
namespace {

using namespace swarmplan;
using namespace swarmplan::test;

/// The paper's set-up at any size: five drones, whose batteries grow with the field.
PointProblem scaled_problem(Layout layout, std::size_t nodes, std::uint64_t seed) {
  Random random(seed);
  PointProblem problem = paper_problem(layout, 5, seed);
  problem.graph = PointGraph(make_points(layout, nodes, random));
  for (Drone<>& drone : problem.fleet) {
    drone.flight_time_s *= static_cast<double>(nodes) / 600;
  }
  return problem;
}

/// Small inputs go round several draws, so that the branch predictor cannot learn one by heart.
template <class Make, class Run>
void add(const std::string& name, std::size_t size, Make make, Run run) {
  const auto measure = [=](benchmark::State& state) {
    std::vector<decltype(make(size, 0))> inputs;
    while (inputs.size() < (size <= 600 ? 16U : 1U)) {
      inputs.push_back(make(size, inputs.size()));
    }
    while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(inputs.size()))) {
      for (const auto& input : inputs) {
        benchmark::DoNotOptimize(run(input));
      }
    }
  };
  benchmark::RegisterBenchmark(fmt::format("{}/{}", name, size).c_str(), measure)
      ->Unit(benchmark::kMillisecond);
}

void add_planners(Layout layout, const std::string& name) {
  const auto make = [layout](std::size_t nodes, std::uint64_t seed) {
    return scaled_problem(layout, nodes, seed);
  };
  for (const std::size_t nodes : {100'000U, 1'000'000U}) {
    add("gb/" + name, nodes, make, greedy_best);
    add("dp/" + name, nodes, make, dual_path);
  }
  if (layout == Layout::clustered) {
    return;
  }
  for (const std::size_t nodes : {600U, 60'000U}) {
    add("gb/" + name, nodes, make, greedy_best);
    add("dp/" + name, nodes, make, dual_path);
    add("gb-scan/" + name, nodes, make,
        [](const PointProblem& problem) { return ReferencePlanner(problem).greedy_best(); });
    add("dp-scan/" + name, nodes, make,
        [](const PointProblem& problem) { return ReferencePlanner(problem).dual_path(); });
  }
  add("cv-lemon/" + name, 600, make, [](const PointProblem& problem) {
    return ReferencePlanner(problem).christofides_variant(LemonMatcher{}, 0.5);
  });
  for (const std::size_t nodes : {600U, 6'000U}) {
    add("cv-opt/" + name, nodes, make, cv_opt);
    add("cv-ax/" + name, nodes, make, cv_ax);
  }
}

/// The same iterations, by the plain model and with wind, turns and mixed speeds.
void add_searches(Layout layout, const std::string& name) {
  const auto plain = [layout](std::size_t nodes, std::uint64_t seed) {
    return scaled_problem(layout, nodes, seed);
  };
  const auto windy = [plain](std::size_t nodes, std::uint64_t seed) {
    PointProblem problem = plain(nodes, seed);
    problem.model = {.wind = Wind::from_direction(4, 250), .acceleration_mps2 = 2.5};
    double speed_mps = 10;
    for (Drone<>& drone : problem.fleet) {
      drone.speed_mps = ++speed_mps;
    }
    return problem;
  };
  const auto run = [](const PointProblem& problem) {
    return search(problem, {.iterations = 20'000});
  };
  add("search/" + name, 600, plain, run);
  add("search-windy/" + name, 600, windy, run);
}

void add_matchers() {
  const auto make = [](std::size_t count, std::uint64_t seed) {
    Random random(seed);
    Eigen::MatrixXd costs = distance_matrix(make_points(Layout::random, count, random));
    const double ours = matching_cost(costs, BlossomMatcher{}(costs));
    if (std::abs(ours / matching_cost(costs, LemonMatcher{}(costs)) - 1) > 1e-10) {
      throw std::logic_error("the blossom matcher and LEMON disagree");
    }
    return costs;
  };
  for (const std::size_t count : {200U, 600U, 2'000U}) {
    add("blossom/random", count, make, BlossomMatcher{});
    add("lemon/random", count, make, LemonMatcher{});
  }
}

}  // namespace
}  // namespace speed

int main(int argc, char** argv) {
  using namespace speed;
  add_planners(Layout::random, "random");
  add_planners(Layout::grid, "grid");
  add_planners(Layout::clustered, "clustered");
  add_searches(Layout::random, "random");
  add_searches(Layout::grid, "grid");
  add_matchers();
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
