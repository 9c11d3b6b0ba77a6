// plan and replan: the subcommands on real ground.

#include "planning.hpp"
#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/replan_survey.hpp"
#include "swarmplan/io/state_file.hpp"
#include "swarmplan/io/survey_input.hpp"
#include "swarmplan/io/survey_output.hpp"

namespace swarmplan::cli {
namespace {

std::optional<field::LatLon> position(std::string_view option, const std::string& text) {
  if (text.empty()) {
    return std::nullopt;
  }
  return about(option, [&] { return io::parse_position(text); });
}

double duration_s(std::string_view option, const std::string& text) {
  return about(option, [&] { return io::parse_duration_s(text); });
}

std::vector<field::Aircraft> fleet_of(const PlanArguments& arguments, io::Warnings& warnings) {
  io::FleetDefaults given{.launch = position("--launch", arguments.launch),
                          .speed_mps = arguments.speed_mps};
  within("--speed", arguments.speed_mps, 0.1, 200);
  if (!arguments.flight_time.empty()) {
    given.flight_time_s = duration_s("--flight-time", arguments.flight_time);
  }
  if (!arguments.fleet.empty()) {
    return io::read_fleet(arguments.fleet, given, &warnings);
  }
  if (!given.launch || !given.flight_time_s) {
    throw InputError(fmt::format("{} is required, unless --fleet gives it",
                                 given.launch ? "--flight-time" : "--launch"));
  }
  return io::like_drones(arguments.drones, given);
}

/// Where every drone has its own, the survey's is only a yardstick.
void set_swath(field::Survey& survey, const PlanArguments& arguments) {
  if (arguments.overlap_percent && !arguments.field_of_view_degrees &&
      std::ranges::none_of(survey.fleet, [](const field::Aircraft& craft) {
        return craft.field_of_view_degrees.has_value();
      })) {
    throw InputError("--overlap requires --fov, or a fleet with fields of view");
  }
  if (arguments.field_of_view_degrees) {
    survey.swath_m =
        field::camera_swath_m(within("--fov", *arguments.field_of_view_degrees, 1, 170),
                              survey.altitude_m, survey.overlap);
  } else if (arguments.swath_m) {
    survey.swath_m = within("--swath", *arguments.swath_m, 1e-3, 1e5);
  } else if (std::ranges::all_of(survey.fleet, [](const field::Aircraft& craft) {
               return craft.swath_m || craft.field_of_view_degrees;
             })) {
    survey.swath_m = survey.swath_of(0);
  } else {
    throw InputError("--swath is required, or --fov for a camera");
  }
}

field::Camera camera_of(const PlanArguments& arguments) {
  if (arguments.camera == "photos" || (arguments.camera.empty() && arguments.photo_spacing_m)) {
    return field::Camera::photos;
  }
  if (arguments.photo_spacing_m) {
    throw InputError("--photo-spacing is for --camera photos");
  }
  return arguments.camera == "off" ? field::Camera::off : field::Camera::video;
}

field::Survey survey_of(const PlanArguments& arguments, io::Warnings& warnings) {
  field::Survey survey{
      .fleet = fleet_of(arguments, warnings),

      .margin_m = arguments.margin_m,
      .altitude_m = arguments.altitude_m,
      .height_step_m = arguments.height_step_m,
      .low_battery = low_battery_rule(arguments.planning),
      .sorties = std::nullopt,
      .swap_s = duration_s("--swap-time", arguments.swap_time),
      .coverage_goal = share_of("--coverage", arguments.coverage_percent, 50),
      .last_seen = position("--last-seen", arguments.last_seen),
      .ceiling_m = arguments.ceiling_m,
      .spot_spacing_m =
          within("--spot-spacing", arguments.spot_spacing_m, field::Separation::spots_m, 1000),
      .overlap = share_of("--overlap", arguments.overlap_percent.value_or(20), 0, 95),
      .camera = camera_of(arguments),
      .photo_spacing_m = arguments.photo_spacing_m,
      .most_waypoints = arguments.most_waypoints};
  set_swath(survey, arguments);
  survey.model.reserve = share_of("--reserve", arguments.reserve_percent, 0, 99);
  if (!arguments.wind.empty()) {
    const auto [speed_mps, from_degrees] =
        number_pair("--wind", arguments.wind, '@', "SPEED@FROM_DEGREES, such as 5@270");
    within("--wind's direction", from_degrees, 0, 360);
    survey.model.wind = Wind::from_direction(speed_mps, from_degrees);
  }
  if (arguments.sorties != "auto") {
    survey.sorties = whole_number("--sorties", arguments.sorties);
  }
  io::add_areas(survey, arguments.area_file, arguments.areas, &warnings);
  for (const std::string& file : arguments.no_fly) {
    io::add_no_fly(survey, file, &warnings);
  }
  if (!arguments.fence.empty()) {
    io::add_fence(survey, arguments.fence, arguments.fence_names, &warnings);
  }
  return survey;
}

/// `options` are those of an earlier plan, or the defaults.
io::ExportOptions export_options(const OutputArguments& output, io::ExportOptions options = {}) {
  options.dji_model = output.dji_model.empty() ? options.dji_model : output.dji_model;
  if (!output.autopilot.empty()) {
    options.autopilot = output.autopilot == "px4" ? io::Autopilot::px4 : io::Autopilot::ardupilot;
  }
  io::check_export_options(options);
  return options;
}

void deliver(const field::SurveyPlan& plan, const std::filesystem::path& folder,
             const io::ExportOptions& options, const std::string& planner, double seconds) {
  print_warnings(
      io::write_survey(folder, plan, options, {{"planner", planner}, {"solve_time_s", seconds}}));
  std::cout << fmt::format("{}Report: {}\nMissions: {}\n", io::summary_text(plan),
                           (folder / "report.html").string(), (folder / "missions").string());
}

}  // namespace

void run(const PlanArguments& arguments) {
  io::Warnings warnings;
  const field::Survey survey = survey_of(arguments, warnings);
  const io::ExportOptions exports = export_options(arguments.output);
  field::check_survey(survey);
  const Clock::time_point began = Clock::now();
  field::SurveyPlan plan = with_planner(arguments.planning, [&](const auto& choice) {
    return about(arguments.area_file, [&] { return field::plan_survey(survey, choice); });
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
  const field::SurveyState state = io::read_state(arguments.state);
  const Clock::time_point began = Clock::now();
  const field::SurveyPlan plan = [&] {
    SearchOptions options = search_options(arguments.planning);
    if (!options.time_limit_s && !options.iterations) {
      options.iterations = usual_iterations;
    }
    const ProgressLine progress(options);
    return about(arguments.state, [&] { return field::replan_survey(old, state, options); });
  }();
  deliver(plan, arguments.output.folder, exports, "search", seconds_since(began));
}

}  // namespace swarmplan::cli
