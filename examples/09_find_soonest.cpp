// A search for the soonest find, from the place last seen and the distances at which such people
// were found. The distances here are made up.
// Usage: 09_find_soonest OUT

#include <swarmplan/field/plan_survey.hpp>
#include <swarmplan/io/survey_output.hpp>

int main(int argc, char** argv) try {
  using namespace swarmplan;
  if (argc != 2) {
    throw InputError("usage: 09_find_soonest OUT");
  }
  const field::LatLon launch{46.5120, 8.0410};
  const field::LatLon last_seen{46.5150, 8.0470};
  field::Survey survey{.areas = {{.name = "valley", .circles = {{last_seen, 1000}}}},
                       .fleet = {{.name = "north", .launch = launch, .flight_time_s = 1500},
                                 {.name = "south", .launch = launch, .flight_time_s = 1500}},
                       .swath_m = 50,
                       .last_seen = last_seen};
  survey.rings_m = {200, 380, 600, 1000};
  survey.detection = 0.8;
  // A team has walked up from the road, and would have found half of those within 30 m.
  survey.searched = {{.name = "team 1", .tracks = {{{launch, last_seen}, 60}}, .detection = 0.5}};

  const field::SurveyPlan plan =
      field::plan_survey(survey, {.objective = Objective::soonest, .iterations = 100'000});

  for (const std::string& warning : io::write_survey(argv[1], plan)) {
    fmt::print(stderr, "warning: {}\n", warning);
  }
  if (plan.outlook) {
    fmt::print("found by 10 minutes: {:.0f}% against {:.0f}% with plain coverage\n",
               100 * plan.outlook->found.by(600), 100 * plan.outlook->found_by_coverage.by(600));
  }
} catch (const swarmplan::InputError& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
