// Flies a survey over MAVLink, and recalls a drone on the way. The drones are simulated: for real
// ones, take each channel from link::open_channel, and the time from a clock.

#include <swarmplan/field/plan_survey.hpp>
#include <swarmplan/link.hpp>

int main() try {
  using namespace swarmplan;
  const field::LatLon launch{46.5120, 8.0410};
  const field::SurveyPlan plan =
      field::plan_survey({.areas = {{.name = "meadow", .circles = {{{46.5140, 8.0440}, 200}}}},
                          .fleet = {{.name = "north", .launch = launch, .flight_time_s = 1200},
                                    {.name = "south", .launch = launch, .flight_time_s = 1200}},
                          .swath_m = 40},
                         {.iterations = 2000});

  double now_s = 0;
  const auto radio = link::simulated_fleet(plan, [&] { return now_s; });
  link::Operation operation(plan, {{radio}, {radio}}, {.launches = true, .accepts = true});

  constexpr double step_s = 0.1;
  bool recalled = false;
  while (!operation.situation().finished) {
    now_s += step_s;
    operation.step(step_s);
    if (!recalled && operation.situation().coverage > 0.5) {
      const link::Request recall{
          .method = "POST", .path = "/drones/north/recall", .host = "localhost"};
      recalled = operation.serve(recall, 80).status == 200;
    }
    for (const std::string& line : operation.take_news()) {
      fmt::print("{}\n", line);
    }
  }
  fmt::print("{:.1f}% of the ground was seen\n", 100 * operation.commander().record().coverage);
} catch (const swarmplan::InputError& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
