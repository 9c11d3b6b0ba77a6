#include "support/catch.hpp"
#include "support/surveys.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::test {
namespace {

using detail::FlightLine;
using detail::Performance;
using detail::time_flight;

FlightLine there_and_back(double metres) { return {{{0, 0, 60}}, {{metres, 0, 60}}, {{0, 0, 60}}}; }

TEST_CASE("A flight's parts take what was measured") {
  const Performance drone;
  CHECK(drone.takeoff_s(60) == Approx(30.5));
  CHECK(drone.landing_s(70) == Approx(62));
  CHECK(drone.top_speed_mps(45) == Approx(7.6).margin(0.05));
  CHECK(drone.top_speed_mps(69) == Approx(10));
  // Two legs of 50 s, 2 s each from and to rest, and 4 s to turn round.
  const detail::FlightTimes times = time_flight(drone, there_and_back(500), true);
  CHECK(times.duration_s == Approx(30.5 + 108 + 22 + 50 / 1.5));
  CHECK(times.arrivals_s == std::vector{30.5, 84.5, 138.5});
  CHECK(times.battery_s == times.duration_s);
}

TEST_CASE("Climbing and holding cost the battery more than the clock") {
  const FlightLine line{{{0, 0, 10}}, {{0, 0, 60}}, {{300, 0, 60}, false, 20}, {{600, 0, 60}}};
  const detail::FlightTimes times = time_flight({}, line, false);
  CHECK(times.arrivals_s[1] == Approx(0.5 + 20 + std::hypot(2.5, 10) / 10));
  CHECK(times.battery_s - times.duration_s == Approx(5 + 4));
}

TEST_CASE("Each leg asks for the speed that the wind allows, and asking for more costs battery") {
  const Performance drone{.wind = Wind::from_direction(6, 90)};
  FlightLine line = there_and_back(400);
  const detail::FlightTimes priced = time_flight(drone, line, true);
  CHECK(priced.speeds_mps == std::vector<double>{4, 4, 10});
  line[1].speed_mps = 10;
  const detail::FlightTimes forced = time_flight(drone, line, true);
  CHECK(forced.duration_s == Approx(priced.duration_s - 60 + 2.4));
  CHECK(forced.battery_s == Approx(priced.battery_s));
  CHECK(time_flight({.wind = {-10, 0}}, line, true).battery_s == detail::infinity);
}

TEST_CASE("A drone's own rates come first, then the survey's, then the measured ones") {
  field::Survey survey = small_survey();
  survey.model.descent_mps = 1;
  survey.fleet[1].descent_mps = 3;
  CHECK(detail::performance_of(survey, 0).climb_mps == 2.5);
  CHECK(detail::performance_of(survey, 0).descent_mps == 1);
  CHECK(detail::performance_of(survey, 1).descent_mps == 3);
  survey.model = {};
  CHECK(time_flight(detail::performance_of(survey, 0), there_and_back(20), true).duration_s ==
        Approx(4));
}

}  // namespace
}  // namespace swarmplan::test
