// From a drawn area to missions and a report: what `swarmplan plan` does.
// Usage: 06_survey examples/data/valley.geojson OUT

#include <swarmplan/field/plan_survey.hpp>
#include <swarmplan/io/survey_input.hpp>
#include <swarmplan/io/survey_output.hpp>

int main(int argc, char** argv) try {
  using namespace swarmplan;
  if (argc != 3) {
    throw InputError("usage: 06_survey AREA OUT");
  }
  const field::LatLon launch{46.5120, 8.0410};
  field::Survey survey{.fleet = {{.name = "north", .launch = launch, .flight_time_s = 1500},
                                 {.name = "south", .launch = launch, .flight_time_s = 1500}},
                       .swath_m = field::camera_swath_m(84, 60, 0.25)};
  io::add_areas(survey, argv[1]);

  const field::SurveyPlan plan = field::plan_survey(survey, {.time_limit_s = 0.2});

  for (const std::string& warning : io::write_survey(argv[2], plan)) {
    fmt::print("warning: {}\n", warning);
  }
  fmt::print("{} flights see {:.0f}%\n", plan.flights.size(), 100 * plan.coverage);
} catch (const swarmplan::InputError& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
