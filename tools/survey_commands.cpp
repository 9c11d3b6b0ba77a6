// plan and replan: the subcommands on real ground.

#include "survey_arguments.hpp"
#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/replan_survey.hpp"

#include "swarmplan/io/survey_output.hpp"

namespace swarmplan::cli {
namespace {

/// `options` are those of an earlier plan, or the defaults.
io::ExportOptions export_options(const OutputArguments& output, io::ExportOptions options = {}) {
  options.dji_model = output.dji_model.empty() ? options.dji_model : output.dji_model;
  if (!output.autopilot.empty()) {
    options.autopilot = output.autopilot == "px4" ? io::Autopilot::px4 : io::Autopilot::ardupilot;
  }
  options.imperial = options.imperial || output.imperial;
  io::check_export_options(options);
  return options;
}

void deliver(const field::SurveyPlan& plan, const std::filesystem::path& folder,
             const io::ExportOptions& options, const std::string& planner, double seconds) {
  print_warnings(
      io::write_survey(folder, plan, options, {{"planner", planner}, {"solve_time_s", seconds}}));
  std::cout << fmt::format("{}Report: {}\nMissions: {}\n", io::summary_text(plan, options),
                           (folder / "report.html").string(), (folder / "missions").string());
}

std::string source_of_area(const PlanArguments& arguments) {
  if (!arguments.area_file.empty() || arguments.radius_m) {
    return arguments.area_file.empty() ? "--radius" : arguments.area_file;
  }
  return arguments.belief.rings.empty() ? arguments.belief.probability : "--rings";
}

}  // namespace

void run(const PlanArguments& arguments) {
  io::Warnings warnings;
  const field::Survey survey = survey_of(arguments, warnings);
  const io::ExportOptions exports = export_options(arguments.output);
  field::check_survey(survey);
  const Clock::time_point began = Clock::now();
  PlannerArguments planning = arguments.planning;
  if (planning.objective.empty() && arguments.belief.any()) {
    planning.objective = "soonest";
  }
  if (planning.objective == "soonest" && planning.planner != "search") {
    throw InputError(fmt::format(
        "--planner {} cannot plan for the soonest find; leave it out, or give --objective makespan",
        planning.planner));
  }
  field::SurveyPlan plan = with_planner(planning, [&](const auto& choice) {
    return about(source_of_area(arguments), [&] { return field::plan_survey(survey, choice); });
  });
  plan.warnings.insert(plan.warnings.begin(), warnings.begin(), warnings.end());
  if (plan.more_flights > 0 && survey.sorties) {
    plan.warnings.emplace_back("--sorties auto plans the further flights, with battery changes");
  }
  deliver(plan, arguments.output.folder, exports, arguments.planning.planner, seconds_since(began));
}

void run(const ReplanArguments& arguments) {
  // A crew at the keyboard can spare the search a moment more than a control loop can.
  constexpr std::uint64_t usual_iterations = 30'000;
  const std::filesystem::path stored = std::filesystem::path(arguments.folder) / "plan.json";
  const field::SurveyPlan old = io::read_survey_plan(stored);
  const io::ExportOptions exports =
      export_options(arguments.output, io::read_export_options(stored));
  const field::SurveyState state = gis::read_state(arguments.state);
  const Clock::time_point began = Clock::now();
  PlannerArguments planning = arguments.planning;
  if (field::replans_for_soonest(old, state)) {
    if (!planning.objective.empty() && planning.objective != "soonest") {
      print_warnings(
          {"the objective is soonest, as after any sighting, and for any plan that was made for "
           "it"});
    }
    planning.objective = "soonest";
  }
  const field::SurveyPlan plan = [&] {
    SearchOptions options = search_options(planning);
    if (!options.time_limit_s && !options.iterations && options.objective != Objective::soonest) {
      options.iterations = usual_iterations;
    }
    const ProgressLine progress(options);
    return about(arguments.state, [&] { return field::replan_survey(old, state, options); });
  }();
  deliver(plan, arguments.output.folder, exports, "search", seconds_since(began));
}

}  // namespace swarmplan::cli
