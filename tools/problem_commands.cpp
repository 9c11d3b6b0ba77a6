// solve, lp and simulate: the subcommands on a problem in metres.

#include "planning.hpp"
#include "swarmplan/io/plan_file.hpp"
#include "swarmplan/io/problem_file.hpp"
#include "swarmplan/io/simulation_report.hpp"
#include "swarmplan/io/solution_file.hpp"
#include "swarmplan/milp/mip_start.hpp"

namespace swarmplan::cli {
namespace {

io::AnyProblem load(const std::string& path, const std::optional<LowBatteryRule>& rule = {}) {
  io::Warnings warnings;
  io::AnyProblem any = io::read_problem(path, &warnings);
  print_warnings(warnings);
  if (rule) {
    std::visit([&](auto& problem) { problem.low_battery = rule; }, any);
  }
  return any;
}

struct Solved {
  Plan<> plan;
  double seconds;
};

template <Graph G>
Solved solve(const Problem<G>& problem, const PlannerArguments& arguments) {
  const Clock::time_point began = Clock::now();
  Solved solved{with_planner(arguments,
                             [&]<class Choice>(const Choice& choice) {
                               if constexpr (std::is_same_v<Choice, SearchOptions>) {
                                 return search(problem, choice);
                               } else {
                                 return choice(problem);
                               }
                             }),
                seconds_since(began)};
  if (const auto violations = verify(problem, solved.plan); !violations.empty()) {
    throw std::logic_error("the plan is not safe to fly: " + violations.front().message);
  }
  return solved;
}

void print_plan(nlohmann::json json, const std::string& planner, double seconds) {
  json["planner"] = planner;
  json["solve_time_s"] = seconds;
  std::cout << json.dump() << '\n';
}

template <Graph G>
void print_solution(const milp::Formulation<G>& formulation, const LpArguments& arguments) {
  const Clock::time_point began = Clock::now();
  const auto plan = io::read_solution(arguments.solution, formulation);
  if (!plan) {
    throw InputError(arguments.solution +
                     ": the solver found the model infeasible, so there is no plan");
  }
  print_plan(io::plan_json(formulation.problem(), *plan), arguments.model, seconds_since(began));
}

template <Graph G>
void run_lp(const Problem<G>& problem, const LpArguments& arguments) {
  const milp::Model last = arguments.model == "p2" ? milp::Model::p2 : milp::Model::p3;
  const auto formulation = about(arguments.problem, [&] {
    return milp::Formulation(problem, arguments.model == "p1" ? milp::Model::p1 : last,
                             arguments.form == "flow" ? milp::Form::flow : milp::Form::subsets);
  });
  if (!arguments.solution.empty()) {
    print_solution(formulation, arguments);
  } else if (!arguments.mip_start.empty()) {
    const Plan<> plan = io::read_plan(arguments.mip_start);
    about(arguments.mip_start, [&] {
      milp::write_mip_start(std::cout, formulation, plan,
                            arguments.solver == "cbc" ? milp::Solver::cbc : milp::Solver::highs);
    });
  } else {
    milp::write_lp(std::cout, formulation);
  }
}

SimulationOptions simulation_options(const SimulateArguments& arguments, std::size_t drones) {
  SimulationOptions options{
      .battery_error = share_of("--battery-error", arguments.battery_error_percent, 0, 1000),
      .replan = !arguments.no_replan};
  const SearchOptions asked = search_options(arguments.planning);
  options.seed = options.search.seed = asked.seed;
  options.search.objective = asked.objective;
  options.search.horizon_s = asked.horizon_s;
  for (const std::string& loss : arguments.losses) {
    const auto [drone, seconds] =
        number_pair("--lose", loss, '@', "DRONE_INDEX@SECONDS, such as 1@300");
    if (drone >= static_cast<double>(drones) || drone != std::floor(drone)) {
      throw InputError(
          fmt::format("--lose is '{}', but there are {} drones, numbered from 0", loss, drones));
    }
    options.events.push_back({seconds, Event::Lose{static_cast<std::size_t>(drone)}});
  }
  return options;
}

}  // namespace

void run(const SolveArguments& arguments) {
  std::visit(
      [&](const auto& problem) {
        const Solved solved = solve(problem, arguments.planning);
        const Metrics measured =
            metrics(problem, solved.plan, search_options(arguments.planning).horizon_s);
        print_plan(io::plan_json(solved.plan, measured), arguments.planning.planner,
                   solved.seconds);
      },
      load(arguments.problem, low_battery_rule(arguments.planning)));
}

void run(const LpArguments& arguments) {
  std::visit([&](const auto& problem) { run_lp(problem, arguments); }, load(arguments.problem));
}

void run(const SimulateArguments& arguments) {
  const io::AnyProblem any = load(arguments.problem, low_battery_rule(arguments.planning));
  const auto* problem = std::get_if<PointProblem>(&any);
  if (problem == nullptr) {
    throw InputError(arguments.problem + ": simulate needs nodes with two coordinates each");
  }
  const SimulationOptions options = simulation_options(arguments, problem->fleet.size());
  const Solved first = solve(*problem, arguments.planning);
  const Simulation simulation = simulate(*problem, first.plan, options);
  if (!arguments.report.empty()) {
    io::write_report(arguments.report, *problem, simulation);
  }
  print_plan(io::simulation_json(*problem, simulation), arguments.planning.planner, first.seconds);
}

}  // namespace swarmplan::cli
