#include "swarmplan/field/verify.hpp"

#include "support/catch.hpp"
#include "support/surveys.hpp"
#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/io/mission_files.hpp"

namespace swarmplan::test {
namespace {

using FaultKind = field::Fault::Kind;

const field::SurveyPlan& sound_plan() {
  static const field::SurveyPlan plan = field::plan_survey(small_survey(), {.iterations = 100});
  return plan;
}

bool has_fault(const field::SurveyPlan& plan, FaultKind kind) {
  return std::ranges::count(field::verify(plan), kind, &field::Fault::kind) > 0;
}

TEST_CASE("Each rule finds the fault that is put in, and no such plan is exported") {
  using field::SurveyPlan;
  REQUIRE(sound_plan().flights.size() == 2);
  REQUIRE(field::verify(sound_plan()).empty());
  const std::vector<std::pair<FaultKind, void (*)(SurveyPlan&)>> cases{
      {FaultKind::malformed, [](SurveyPlan& p) { p.flights[0].drone = 2; }},
      {FaultKind::malformed, [](SurveyPlan& p) { p.flights[0].waypoints[1].position.lat = NAN; }},
      {FaultKind::wrong_start,
       [](SurveyPlan& p) { p.flights[0].waypoints[0].position = at_metres(-21, 0); }},
      {FaultKind::wrong_end, [](SurveyPlan& p) { p.flights[0].waypoints.pop_back(); }},
      {FaultKind::wrong_time, [](SurveyPlan& p) { p.flights[0].duration_s -= 1; }},
      {FaultKind::over_battery, [](SurveyPlan& p) { p.charges[0].battery = 0.3; }},
      {FaultKind::over_battery, [](SurveyPlan& p) { p.charges[0].drain = 4; }},
      {FaultKind::over_battery, [](SurveyPlan& p) { p.survey.model.wind = {9.5, 0}; }},
      {FaultKind::far_on_low_battery, [](SurveyPlan& p) { p.survey.low_battery = {0.95, 20}; }},
      {FaultKind::not_ready, [](SurveyPlan& p) { p.flights[0].swaps_battery = true; }},
      {FaultKind::not_ready,
       [](SurveyPlan& p) { p.flights.insert(p.flights.begin(), field::Flight(p.flights[0])); }},
      {FaultKind::in_zone,
       [](SurveyPlan& p) { p.flights[0].waypoints[2].position = at_metres(150, 100); }},
      {FaultKind::outside_fence,
       [](SurveyPlan& p) { p.survey.fences = {box(-100, -100, 200, 300)}; }},
      {FaultKind::within_margin, [](SurveyPlan& p) { p.survey.margin_m = 40; }},
      {FaultKind::above_ceiling, [](SurveyPlan& p) { p.flights[0].waypoints[2].rise_m = 61; }},
      {FaultKind::too_many_waypoints, [](SurveyPlan& p) { p.survey.most_waypoints = 4; }},
      {FaultKind::too_close,
       [](SurveyPlan& p) { p.flights[0].begins_s = p.flights[1].begins_s = 0; }},
      {FaultKind::shared_spot,
       [](SurveyPlan& p) { p.flights[1].waypoints.back().position = p.survey.fleet[0].launch; }}};
  for (const auto& [kind, spoil] : cases) {
    SurveyPlan plan = sound_plan();
    spoil(plan);
    CAPTURE(kind);
    CHECK(has_fault(plan, kind));
    CHECK_THAT(refusal([&] { return io::mission_files(plan); }), says("not safe to fly"));
  }
}

TEST_CASE("Only a stranded drone's bare way home is exported with a fault") {
  field::SurveyPlan plan = sound_plan();
  plan.flights.pop_back();
  plan.charges[0].battery = 0.1;
  field::Flight& flight = plan.flights[0];
  flight.airborne = flight.stranded = true;
  CHECK_THAT(refusal([&] { return io::mission_files(plan); }), says("not safe to fly"));
  for (field::Waypoint& waypoint : flight.waypoints) {
    waypoint.searching = false;
  }
  CHECK(has_fault(plan, FaultKind::over_battery));
  CHECK_FALSE(io::mission_files(plan).contents.empty());
}

TEST_CASE("A plan without an ID is retimed for export") {
  const field::SurveyPlan plan{
      .survey = small_survey(),
      .flights = {{.waypoints = {{at_metres(-20, 0)}, {at_metres(200, 0)}, {at_metres(-20, 0)}},
                   .altitude_m = 60}}};
  CHECK(has_fault(plan, FaultKind::wrong_time));
  CHECK_THAT(io::mission_files(plan).contents.at("01-a-flight-1.kml"), says("for 2:18"));
}

}  // namespace
}  // namespace swarmplan::test
