// Experiments on replanning, as CSV on standard output. bench/replanning.py sums them up.
// Usage: bench_replanning quick|loss|battery|disturbed DRAWS

#include "support/instances.hpp"
#include "swarmplan/mission/simulate.hpp"

namespace replanning {
namespace {

using namespace swarmplan;
using namespace swarmplan::test;

/// Where the fleet is at a moment of an undisturbed flight.
FleetState<> state_at(const PointProblem& problem, const Plan<>& plan, double time_s) {
  FleetState<> state;
  for (std::size_t drone = 0; drone < plan.tours.size(); ++drone) {
    SimulatedDrone craft(problem, drone);
    craft.follow(plan.tours[drone].nodes);
    const Telemetry report = craft.fly_until(time_s, problem);
    state.drones.push_back({report.airborne ? DroneStatus::flying : DroneStatus::ready,
                            report.position, report.battery});
    state.searched.insert(state.searched.end(), report.reached.begin(), report.reached.end());
  }
  return state;
}

/// After an event at a random time: a replan of 20 ms beside a fresh search of 1 s.
void print_quick_replan(std::uint64_t draw, Random& random) {
  const PointProblem problem =
      paper_problem(draw % 2 == 0 ? Layout::grid : Layout::random, 5, draw);
  const Plan<> plan = search(problem, {.time_limit_s = 0.5});
  FleetState<> state = state_at(problem, plan, random.unit() * metrics(problem, plan).makespan_s);
  DroneState<>& struck = state.drones[random.below(5)];
  const std::string_view event = std::array{"none", "battery drop", "drone lost"}.at(draw % 3);
  if (event == "drone lost") {
    struck.status = DroneStatus::out;
  } else if (event == "battery drop") {
    struck.battery *= 0.7;
  }
  const detail::Stopwatch watch;
  Replanned<> replanned = replan(problem, plan, state, {.time_limit_s = 0.02});
  const double took_s = watch.seconds();
  // A stranded drone flies the same way home in either plan, so it is left out of both.
  for (const std::size_t drone : replanned.stranded) {
    state.drones[drone].status = DroneStatus::out;
    replanned.plan.tours[drone] = {};
  }
  const PointProblem rest = remaining_problem(problem, state);
  const Metrics quick = metrics(rest, replanned.plan);
  const Metrics fresh = metrics(rest, search(rest, {.time_limit_s = 1}));
  fmt::print("{},{},{},{},{},{}\n", event, took_s, quick.reward, fresh.reward, quick.makespan_s,
             fresh.makespan_s);
}

void print_loss(std::uint64_t draw, Random& random) {
  const PointProblem problem = paper_problem(Layout::grid, 6, draw);
  const Plan<> plan = search(problem, {.iterations = 30'000});
  const std::size_t lost = random.below(6);
  const Event loss{random.unit() * plan.tours[lost].time_s, Event::Lose{lost}};
  const auto coverage = [&](bool replans) {
    return 100 *
           metrics(problem, simulate(problem, plan, {.events = {loss}, .replan = replans}).flown)
               .coverage;
  };
  fmt::print("{},{}\n", coverage(true), coverage(false));
}

/// Five flights, on full batteries with a 20% reserve.
void print_battery_error(std::uint64_t draw, const Disturbances& disturbances) {
  PointProblem problem = paper_problem(draw % 2 == 0 ? Layout::grid : Layout::random, 5, draw);
  problem.model.reserve = 0.2;
  const Plan<> plan = search(problem, {.iterations = 10'000});
  for (const bool replans : {true, false}) {
    const Simulation flown = simulate(problem, plan,
                                      {.battery_error = 0.4,
                                       .seed = draw,
                                       .replan = replans,
                                       .search = {.iterations = 500},
                                       .disturbances = disturbances});
    double least = 1;
    int in_reserve = 0;
    for (const std::vector<Telemetry>& log : flown.logs) {
      least = std::min(least, log.back().battery);
      in_reserve += log.back().battery < 0.19 ? 1 : 0;
    }
    fmt::print("{},{},{},{}{}", std::ranges::count(flown.fates, Fate::flat), in_reserve,
               100 * least, 100 * metrics(problem, flown.flown).coverage, replans ? "," : "\n");
  }
}

}  // namespace
}  // namespace replanning

int main(int argc, char** argv) {
  const std::string experiment = argc == 3 ? argv[1] : "";
  if (experiment == "quick") {
    fmt::print("event,took_s,reward,fresh_reward,makespan_s,fresh_makespan_s\n");
  } else if (experiment == "loss") {
    fmt::print("coverage,coverage_without\n");
  } else if (experiment == "battery" || experiment == "disturbed") {
    fmt::print(
        "flat,in_reserve,least_battery,coverage,flat_without,in_reserve_without,least_battery_"
        "without,coverage_without\n");
  } else {
    fmt::print(stderr, "run this through bench/replanning.py\n");
    return 2;
  }
  swarmplan::detail::Random random(99);
  for (std::uint64_t draw = 0; draw < std::stoul(argv[2]); ++draw) {
    if (experiment == "quick") {
      replanning::print_quick_replan(draw, random);
    } else if (experiment == "loss") {
      replanning::print_loss(draw, random);
    } else if (experiment == "battery") {
      replanning::print_battery_error(draw, {});
    } else {
      replanning::print_battery_error(draw, {.position_noise_m = 3,
                                             .gust_mps = 3,
                                             .gauge_sag = 0.08,
                                             .gauge_noise = 0.01,
                                             .link_loss = 0.3});
    }
  }
}
