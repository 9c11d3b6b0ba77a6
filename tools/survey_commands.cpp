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
  return detail::at_place(option, [&] { return detail::position_in(text); });
}

double duration_s(std::string_view option, const std::string& text) {
  return detail::at_place(option, [&] { return detail::duration_in(text); });
}

std::vector<field::Aircraft> fleet_of(const PlanArguments& arguments, io::Warnings& warnings) {
  io::FleetDefaults given{.launch = position("--launch", arguments.launch),
                          .speed_mps = arguments.speed_mps};
  detail::require_between("--speed", arguments.speed_mps, 0.1, 200);
  if (!arguments.flight_time.empty()) {
    given.flight_time_s = duration_s("--flight-time", arguments.flight_time);
  }
  if (!arguments.fleet.empty()) {
    return io::read_fleet(arguments.fleet, given, &warnings);
  }
  if (!given.launch || !given.flight_time_s) {
    refuse("{} is required, unless --fleet gives it", given.launch ? "--flight-time" : "--launch");
  }
  std::vector<field::Aircraft> fleet;
  while (fleet.size() < arguments.drones) {
    fleet.push_back(detail::aircraft_with("", fleet.size(), given));
  }
  return fleet;
}

double swath_of(const PlanArguments& arguments) {
  if (arguments.field_of_view_degrees) {
    detail::require_between("--fov", *arguments.field_of_view_degrees, 1, 170);
    return field::camera_swath_m(*arguments.field_of_view_degrees, arguments.altitude_m,
                                 share_of("--overlap", arguments.overlap_percent, 0, 95));
  }
  if (!arguments.swath_m) {
    refuse("--swath is required, or --fov for a camera");
  }
  detail::require_positive("--swath", *arguments.swath_m);
  return *arguments.swath_m;
}

field::Survey survey_of(const PlanArguments& arguments, io::Warnings& warnings) {
  field::Survey survey{.fleet = fleet_of(arguments, warnings),
                       .swath_m = swath_of(arguments),
                       .margin_m = arguments.margin_m,
                       .altitude_m = arguments.altitude_m,
                       .height_step_m = arguments.height_step_m,
                       .low_battery = low_battery_rule(arguments.planning),
                       .sorties = std::nullopt,
                       .swap_s = duration_s("--swap-time", arguments.swap_time),
                       .coverage_goal = share_of("--coverage", arguments.coverage_percent, 50),
                       .last_seen = position("--last-seen", arguments.last_seen)};
  survey.model.reserve = share_of("--reserve", arguments.reserve_percent, 0, 99);
  if (!arguments.wind.empty()) {
    const auto [speed_mps, from_degrees] =
        number_pair("--wind", arguments.wind, '@', "SPEED@FROM_DEGREES, such as 5@270");
    detail::require_between("--wind's direction", from_degrees, 0, 360);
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

void print_summary(const field::SurveyPlan& plan, const std::filesystem::path& folder) {
  using detail::clock_text;
  std::size_t width = 5;
  for (const field::Aircraft& craft : plan.survey.fleet) {
    width = std::max(width, detail::excerpt(craft.name).size());
  }
  std::cout << fmt::format("{:{}}  flight  height  take-off  time used  battery left\n", "drone",
                           width);
  for (std::size_t drone = 0; drone < plan.survey.fleet.size(); ++drone) {
    const std::string name =
        fmt::format("{:{}}", detail::excerpt(plan.survey.fleet[drone].name), width);
    if (std::ranges::count(plan.flights, drone, &field::Flight::drone) == 0) {
      std::cout << name << (plan.flown.empty() ? "  stays on the ground\n" : "  has no flight\n");
    }
    for (const field::Flight& flight : plan.flights) {
      if (flight.drone == drone) {
        std::cout << fmt::format("{}  {:6}  {:4g} m  {:>8}  {:>9}  {:11.0f}%{}\n", name,
                                 flight.sortie + 1, flight.altitude_m,
                                 flight.airborne ? "airborne" : clock_text(flight.begins_s),
                                 clock_text(flight.duration_s), 100 * flight.battery_left,
                                 flight.stranded ? "  STRANDED" : "");
      }
    }
  }
  std::cout << fmt::format(
      "\nCovered {} of {:.{}f} ha; last landing after {}.\nReport: {}\nMissions: {}\n",
      detail::percent_text(plan.coverage), plan.area_m2 / 1e4, plan.area_m2 < 1e5 ? 3 : 1,
      clock_text(plan.makespan_s()), (folder / "report.html").string(),
      (folder / "missions").string());
}

void deliver(const field::SurveyPlan& plan, const OutputArguments& output,
             const std::string& planner, double seconds) {
  print_warnings(io::write_survey(output.folder, plan, {.dji_model = output.dji_model},
                                  {{"planner", planner}, {"solve_time_s", seconds}}));
  print_summary(plan, output.folder);
}

}  // namespace

void run(const PlanArguments& arguments) {
  io::Warnings warnings;
  const field::Survey survey = survey_of(arguments, warnings);
  detail::dji_model_named(arguments.output.dji_model);
  detail::validate_survey(survey);
  const detail::Stopwatch watch;
  field::SurveyPlan plan = with_planner(arguments.planning, [&](const auto& choice) {
    return detail::at_place(arguments.area_file,
                            [&] { return field::plan_survey(survey, choice); });
  });
  plan.warnings.insert(plan.warnings.begin(), warnings.begin(), warnings.end());
  if (plan.more_flights > 0 && survey.sorties) {
    plan.warnings.emplace_back("--sorties auto plans the further flights, with battery changes");
  }
  deliver(plan, arguments.output, arguments.planning.planner, watch.seconds());
}

void run(const ReplanArguments& arguments) {
  const field::SurveyPlan old =
      io::read_survey_plan(std::filesystem::path(arguments.folder) / "plan.json");
  const field::SurveyState state = io::read_state(arguments.state);
  const detail::Stopwatch watch;
  const field::SurveyPlan plan = [&] {
    SearchOptions options = search_options(arguments.planning);
    const ProgressLine progress(options);
    return detail::at_place(arguments.state,
                            [&] { return field::replan_survey(old, state, options); });
  }();
  deliver(plan, arguments.output, "search", watch.seconds());
}

}  // namespace swarmplan::cli
