// solve, lp and simulate: the subcommands on a problem in metres.

#include <sstream>

#include "planning.hpp"
#include "swarmplan/io/plan_file.hpp"
#include "swarmplan/io/problem_file.hpp"
#include "swarmplan/io/simulation_report.hpp"
#include "swarmplan/io/storage/output_folder.hpp"
#include "swarmplan/milp/mip_start.hpp"

namespace swarmplan::cli {
namespace {

using detail::Json;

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
  const detail::Stopwatch watch;
  Solved solved{with_planner(arguments,
                             [&]<class Choice>(const Choice& choice) {
                               if constexpr (std::is_same_v<Choice, SearchOptions>) {
                                 return search(problem, choice);
                               } else {
                                 return choice(problem);
                               }
                             }),
                watch.seconds()};
  detail::require_verified(problem, solved.plan);
  return solved;
}

template <Graph G>
Json plan_json(const Problem<G>& problem, const Solved& solved, const std::string& planner) {
  Json json = io::plan_json(problem, solved.plan);
  json["planner"] = planner;
  json["solve_time_s"] = solved.seconds;
  return json;
}

template <Graph G>
void print_solution(const milp::Formulation<G>& formulation, const LpArguments& arguments) {
  const detail::Stopwatch watch;
  const auto plan = detail::read_text_file(arguments.solution, limits::problem_file_bytes, nullptr,
                                           [&](const std::string& text, io::Warnings&) {
                                             std::istringstream in(text);
                                             return milp::read_solution(in, formulation);
                                           });
  if (!plan) {
    refuse("{}: the solver found the model infeasible, so there is no plan", arguments.solution);
  }
  std::cout << detail::json_text(
      plan_json(formulation.problem(), {*plan, watch.seconds()}, arguments.model));
}

template <Graph G>
void run_lp(const Problem<G>& problem, const LpArguments& arguments) {
  const milp::Model last = arguments.model == "p2" ? milp::Model::p2 : milp::Model::p3;
  const auto formulation = detail::at_place(arguments.problem, [&] {
    return milp::Formulation(problem, arguments.model == "p1" ? milp::Model::p1 : last,
                             arguments.form == "flow" ? milp::Form::flow : milp::Form::subsets);
  });
  if (!arguments.solution.empty()) {
    print_solution(formulation, arguments);
  } else if (!arguments.mip_start.empty()) {
    const Plan<> plan = io::read_plan(arguments.mip_start);
    detail::at_place(arguments.mip_start, [&] {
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
  for (const std::string& loss : arguments.losses) {
    const auto [drone, seconds] =
        number_pair("--lose", loss, '@', "DRONE_INDEX@SECONDS, such as 1@300");
    if (drone >= static_cast<double>(drones) || drone != std::floor(drone)) {
      refuse("--lose is '{}', but there are {} drones, numbered from 0", loss, drones);
    }
    options.events.push_back({seconds, Event::Lose{static_cast<std::size_t>(drone)}});
  }
  return options;
}

}  // namespace

void run(const SolveArguments& arguments) {
  std::visit(
      [&](const auto& problem) {
        std::cout << detail::json_text(
            plan_json(problem, solve(problem, arguments.planning), arguments.planning.planner));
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
    refuse("{}: simulate needs nodes with two coordinates each", arguments.problem);
  }
  const SimulationOptions options = simulation_options(arguments, problem->fleet.size());
  const Solved first = solve(*problem, arguments.planning);
  const Simulation simulation = simulate(*problem, first.plan, options);
  Json json = plan_json(*problem, {simulation.flown, first.seconds}, arguments.planning.planner);
  json["simulated"] = true;
  json["replans"] = simulation.replans;
  double last_in_air_s = 0;
  for (std::size_t drone = 0; drone < simulation.fates.size(); ++drone) {
    json["tours"][drone]["fate"] = detail::name_of(simulation.fates[drone]);
    json["tours"][drone]["battery_left"] = simulation.logs[drone].back().battery;
    last_in_air_s = std::max(last_in_air_s, simulation.ended_s[drone]);
  }
  json["metrics"]["makespan_s"] = last_in_air_s;
  if (!arguments.report.empty()) {
    detail::replace_file(arguments.report, io::report_html(*problem, simulation));
  }
  std::cout << detail::json_text(json);
}

}  // namespace swarmplan::cli
