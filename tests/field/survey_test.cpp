// The field cases are in tests/cli, where the exported files are checked by outside code.

#include "support/catch.hpp"
#include "support/replan_chain.hpp"
#include "swarmplan/field.hpp"
#include "swarmplan/io.hpp"
#include "swarmplan/io/json/survey_plan_json.hpp"

namespace swarmplan::test {
namespace {

TEST_CASE("A survey is planned, stored, read back, replanned and exported") {
  field::Survey survey = small_survey();
  survey.model.wind = Wind::from_direction(3, 200);
  const field::SurveyPlan plan = field::plan_survey(survey, {.iterations = 300});
  REQUIRE(plan.flights.size() == 2);
  CHECK(plan.area_m2 == Approx(57600));
  CHECK(plan.coverage > 0.99);

  io::Warnings warnings;
  const nlohmann::json stored = io::survey_plan_json(plan);
  const field::SurveyPlan read = detail::parse_survey_plan(stored.dump(), warnings);
  CHECK(io::survey_plan_json(read) == stored);

  const field::SurveyState state{.drones = {{.name = "b", .status = DroneStatus::out},
                                            {.name = "a",
                                             .position = plan.flights[0].waypoints[2].position,
                                             .battery = 0.9,
                                             .waypoints_reached = 3}},
                                 .no_fly = {box(310, 0, 330, 50)}};
  const field::SurveyPlan next = field::replan_survey(read, state, {.iterations = 300});
  REQUIRE(next.flights.size() == 1);
  CHECK(next.flights[0].airborne);
  CHECK(next.coverage > 0.98);
  CHECK(io::mission_files(next).contents.size() == 7);
  CHECK_THAT(io::report_html(next), says("flown already"));
}

TEST_CASE("A malformed survey is refused by field and value") {
  const auto refusal_after = [](void (*spoil)(field::Survey&)) {
    field::Survey survey = small_survey();
    spoil(survey);
    return refusal([&] { return field::plan_survey(survey, {.iterations = 0}); });
  };
  CHECK_THAT(refusal_after([](field::Survey& s) { s.swath_m = NAN; }), says("swath_m is nan"));
  CHECK_THAT(refusal_after([](field::Survey& s) { s.areas.clear(); }), says("areas is empty"));
  CHECK_THAT(refusal_after([](field::Survey& s) { s.fleet[1].name = "a"; }),
             says("a name of its own"));
  CHECK_THAT(refusal_after([](field::Survey& s) { s.model.wind = {8, 0}; }),
             says("drone 'b': speed_mps is 8"));
  CHECK_THAT(refusal_after([](field::Survey& s) { s.no_fly = s.areas; }),
             says("lies in no-fly zones"));
  CHECK_THAT(refusal_after([](field::Survey& s) { s.fences = s.areas; }),
             says("is outside fence 'box'"));
}

TEST_CASE("A planner's visit to another drone's spot is passed over") {
  const auto neighbourly = [](const auto& problem) {
    Visits visits = visits_of(greedy_best(problem));
    visits[0].insert(visits[0].begin(), problem.fleet[1].start);
    return make_plan(problem, visits);
  };
  CHECK(field::plan_survey(small_survey(), neighbourly).coverage > 0.99);
}

TEST_CASE("Height steps stay under the ceiling, and off the drones' own heights") {
  field::Survey survey = small_survey();
  survey.fleet.resize(5, survey.fleet[0]);
  survey.fleet[1].altitude_m = 66;
  survey.ceiling_m = 75;
  const auto heights = [&] {
    return std::vector{survey.altitude_of(0), survey.altitude_of(1), survey.altitude_of(2),
                       survey.altitude_of(3), survey.altitude_of(4)};
  };
  CHECK(heights() == std::vector<double>{60, 66, 70, 75, 60});
  survey.ceiling_m.reset();
  survey.altitude_m = 130;
  CHECK(heights() == std::vector<double>{130, 66, 130, 130, 130});
  CHECK(survey.swath_of(1) == Approx(50 * 66 / 130.0));
}

TEST_CASE("Random surveys hold through chains of random replans") {
  std::size_t in_the_air = 0;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const ChainResult result = ReplanChain(seed).run();
    CAPTURE(seed);
    CAPTURE(result.failures);
    CHECK(result.failures.empty());
    in_the_air += result.in_the_air;
  }
  CHECK(in_the_air > 30);
}

TEST_CASE("A drone that is about to touch down does not hold up one with no battery to wait") {
  const field::SurveyPlan first = field::plan_survey(small_survey(), {.iterations = 100});
  field::SurveyState state;
  for (const auto& [drone, height_m] : {std::pair(0U, 2.0), {1U, 45.0}}) {
    const field::Aircraft& craft = first.survey.fleet[drone];
    state.drones.push_back({.name = craft.name,
                            .status = DroneStatus::returning,
                            .position = craft.launch,
                            .battery = drone == 0 ? 0.5 : 0.13,
                            .height_m = height_m});
  }
  const std::vector<field::Fault> faults = field::verify(field::replan_survey(first, state));
  CHECK(std::ranges::count(faults, field::Fault::Kind::too_close, &field::Fault::kind) == 0);
}

TEST_CASE("So do surveys over random hills and cliffs") {
  std::size_t in_the_air = 0;
  // The last three: a cliff on the way out of a zone, a wrong count on a short flight, and a spot
  // between a void and a zone.
  for (const std::uint64_t seed : {0U, 101872U, 101876U, 101941U}) {
    const ChainResult result = ReplanChain(seed, true).run();
    CAPTURE(seed);
    CAPTURE(result.failures);
    CHECK(result.failures.empty());
    in_the_air += result.in_the_air;
  }
  CHECK(in_the_air > 4);
}

}  // namespace
}  // namespace swarmplan::test
