#include "support/catch.hpp"
#include "support/random_hills.hpp"
#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/terrain/clear_height.hpp"
#include "swarmplan/io/mission_files.hpp"

namespace swarmplan::test {
namespace {

field::Survey survey_on_a_slope() {
  field::Survey survey = small_survey();
  survey.terrain =
      terrain_of(600, 20, [](const Eigen::Vector2d& point) { return 500 + 0.3 * point.x(); });
  return survey;
}

float& height_at(field::Terrain& terrain, const Eigen::Vector2d& point) {
  const Eigen::Array2d cell = ((point - terrain.place_of(0, 0)) / terrain.cell_m).array().round();
  return terrain.heights_m.at(static_cast<std::size_t>(cell.y()) * terrain.columns +
                              static_cast<std::size_t>(cell.x()));
}

TEST_CASE("The clear height is never under that of a fine search, and not far over it") {
  constexpr double radius_m = 32;
  constexpr double reach_m = 10;
  Random random(5);
  double excess_m = 0;
  for (int draw = 0; draw < 30; ++draw) {
    const double roughness_m = one_of(random, {5.0, 40.0, 150.0});
    const detail::HeightGrid ground(
        terrain_of(150, one_of(random, {5.0, 10.0, 25.0}),
                   [&](const Eigen::Vector2d&) { return random.between(0, roughness_m); }),
        field::LocalFrame({47, 8}));
    const Eigen::Vector2d centre = point_within(random, 50);
    const Eigen::Vector2d heading = point_within(random, 1).normalized();
    const detail::Segment track{centre - reach_m * heading, centre + reach_m * heading};
    const auto needed_m = [&](double clearance_m) {
      double height_m = 0;
      for (int cell = 0; cell < 97 * 97; ++cell) {
        const int row = cell / 97;
        const Eigen::Vector2d point = centre + Eigen::Vector2d(cell % 97 - 48, row - 48);
        if (const double away_m = track.distance_to(point); away_m < clearance_m) {
          height_m = std::max(
              height_m, ground.at(point) + std::sqrt(clearance_m * clearance_m - away_m * away_m));
        }
      }
      return height_m;
    };
    const detail::ClearHeight clear(ground, radius_m, centre, heading, reach_m);
    CHECK(clear.at_least(0) >= needed_m(radius_m));
    CHECK(clear.roughly() >= clear.at_least(0));
    excess_m += clear.at_least(0) - needed_m(radius_m + 1);
  }
  CHECK(excess_m / 30 < 3);
}

TEST_CASE("The verifier finds ground that is too near, too far or unknown") {
  using Kind = field::Fault::Kind;
  const field::SurveyPlan sound = field::plan_survey(survey_on_a_slope(), {.iterations = 50});
  REQUIRE(field::verify(sound).empty());
  const auto finds = [&](Kind kind, double reach_m, float rise_m) {
    field::SurveyPlan plan = sound;
    field::Terrain terrain = plan.survey.terrain.value_or(field::Terrain{});
    for (int cell = 0; cell < 21 * 21; ++cell) {
      const int row = cell / 21;
      const Eigen::Vector2d offset = 20 * Eigen::Vector2d(cell % 21 - 10, row - 10);
      height_at(terrain, Eigen::Vector2d(260, 100) + offset) +=
          offset.norm() <= reach_m ? rise_m : 0;
    }
    plan.survey.terrain = terrain;
    CHECK_THAT(refusal([&] { return io::mission_files(plan); }), says("not safe to fly"));
    return std::ranges::count(field::verify(plan), kind, &field::Fault::kind) > 0;
  };
  CHECK(finds(Kind::near_ground, 0, 110));
  CHECK(finds(Kind::above_ceiling, 180, -200));
  CHECK(finds(Kind::over_unknown_ground, 140, NAN));
}

TEST_CASE("A malformed terrain is refused") {
  const auto refusal_of = [](auto spoil) {
    field::Survey survey = survey_on_a_slope();
    field::Terrain terrain = survey.terrain.value_or(field::Terrain{});
    spoil(survey, terrain);
    survey.terrain = terrain;
    return refusal([&] { return field::plan_survey(survey); });
  };
  using field::Survey;
  using field::Terrain;
  CHECK_THAT(refusal_of([](Survey&, Terrain& grid) { grid.heights_m.pop_back(); }),
             says("terrain"));
  CHECK_THAT(refusal_of([](Survey&, Terrain& grid) { grid.cell_m = 0; }), says("terrain"));
  CHECK_THAT(refusal_of([](Survey&, Terrain& grid) { grid.heights_m[7] = -32768; }),
             says("terrain"));
  CHECK_THAT(refusal_of([](Survey&, Terrain& grid) { grid.centre.lat = 48; }), says("terrain"));
  CHECK_THAT(refusal_of([](Survey& survey, Terrain&) { survey.clearance_m = 110; }),
             says("clearance"));
}

}  // namespace
}  // namespace swarmplan::test
