// One sample of each version of each format that we store. A sample is never edited: a change of
// format adds a new one, and the old ones must go on opening whole.

#include "fuzz/readers.hpp"
#include "support/catch.hpp"
#include "swarmplan/analysis/verify.hpp"

namespace swarmplan::test {
namespace {

std::filesystem::path sample(const char* name) {
  return std::filesystem::path(SWARMPLAN_TEST_DATA) / name;
}

TEST_CASE("A problem and a plan of version 1 open whole") {
  const PointProblem problem = io::read_point_problem(sample("problem-v1.json"));
  const Drone<>& drone = problem.fleet.at(0);
  CHECK(problem.graph.position(2) == Eigen::Vector2d(100, 100));
  CHECK(problem.rewards == std::vector<double>{0, 1, 5});
  CHECK(std::tuple(drone.flight_time_s, drone.speed_mps, drone.landing(), drone.altitude_m,
                   drone.battery, drone.delay_s,
                   drone.airborne) == std::tuple(1500.0, 12.0, NodeId{1}, 30.0, 0.9, 4.0, true));
  CHECK(problem.model.wind.east_mps == Approx(3));
  CHECK(problem.model.reserve == 0.2);
  CHECK(problem.low_battery.value_or(LowBatteryRule{}).radius_m == 1200);

  const Plan<> plan = io::read_plan(sample("plan-v1.json"));
  CHECK(plan.tours.at(0).nodes == std::vector<NodeId>{0, 2, 1});
  CHECK(plan.bounds.value_or(Bounds{}).most_reward == 6);
  CHECK(verify(problem, plan).empty());
}

TEST_CASE("A survey's plan of each version opens whole") {
  const char* name =
      GENERATE("survey-plan-v1.json", "survey-plan-v2.json", "survey-plan-v2-belief.json");
  nlohmann::json stored =
      detail::parse_json(detail::read_bytes(sample(name), limits::area_file_bytes));
  stored.erase("export");
  stored.erase("planner");
  stored.erase("solve_time_s");
  CHECK(io::survey_plan_json(io::read_survey_plan(sample(name))) == stored);
}

TEST_CASE("A fleet and a state of version 1 open whole") {
  const std::vector<field::Aircraft> fleet = io::read_fleet(sample("fleet-v1.json"));
  CHECK(std::tuple(fleet.at(0).name, fleet[0].flight_time_s, fleet[0].speed_mps) ==
        std::tuple("Hawk", 1500.0, 12.0));
  CHECK(fleet.at(1).launch == field::LatLon{46.5125, 8.042});

  const field::SurveyState state = io::read_state(sample("state-v1.json"));
  CHECK(state.drones.at(0).position == field::LatLon{46.5135, 8.045});
  CHECK(state.drones[0].battery == 0.85);
  CHECK(state.drones.at(1).status == DroneStatus::out);
  CHECK(state.drones[1].waypoints_reached == 3);
  CHECK(state.added.at(0).name == "spare");
  CHECK(state.wind.value_or(Wind{}).east_mps == Approx(3));
  CHECK(state.no_fly.at(0).circles.at(0).radius_m == 60);
}

TEST_CASE("A fleet and a state of version 2 open whole") {
  const std::vector<field::Aircraft> fleet = io::read_fleet(sample("fleet-v2.json"));
  const field::Aircraft& hawk = fleet.at(0);
  CHECK(std::tuple(hawk.climb_mps, hawk.descent_mps, hawk.acceleration_mps2, hawk.reserve,
                   hawk.altitude_m, hawk.field_of_view_degrees,
                   hawk.type) == std::tuple(4.0, 2.0, 3.0, 0.25, 70.0, 60.0, "m30t"));
  CHECK(fleet.at(1).swath_m == 45.0);
  CHECK(fleet[1].launch.lat == Approx(46.5125).epsilon(1e-12));

  const field::SurveyState state = io::read_state(sample("state-v2.json"));
  const field::AircraftState& drone = state.drones.at(0);
  CHECK(std::tuple(drone.mission_item, drone.height_m, drone.drain) ==
        std::tuple(std::size_t{6}, 75.0, 1.2));
  CHECK(state.no_fly.at(0).lines.at(0).width_m == 8);
  CHECK(state.no_fly[0].floor.value_or(field::Floor{}).height_m == 20);

  const field::Sighting sighting = io::read_state(sample("state-v2-sighting.json")).sightings.at(0);
  CHECK(std::tuple(sighting.position.lat, sighting.radius_m, sighting.chance) ==
        std::tuple(46.5122, 15.0, 0.4));
}

TEST_CASE("A newer version, or another format, is refused") {
  for (const char* reader : {"problem", "plan", "fleet", "state"}) {
    CHECK_THAT(refusal([&] { feed_reader(reader, R"({"version": 3})"); }),
               says("a newer swarmplan is needed"));
    CHECK_THAT(refusal([&] { feed_reader(reader, R"({"format": "other"})"); }),
               says("format is \"other\""));
  }
}

TEST_CASE("Telemetry survives its JSON form") {
  const std::string text = detail::read_bytes(sample("telemetry.json"), limits::area_file_bytes);
  CHECK(io::telemetry_json(io::parse_telemetry(text)) == detail::parse_json(text));
}

TEST_CASE("The sample outline reads the same from each format") {
  for (const char* name : {"outline.kml", "outline.kmz", "outline.csv", "outline.poly",
                           "outline.plan", "outline.waypoints"}) {
    field::Survey survey;
    io::add_areas(survey, sample(name));
    CHECK(survey.areas.at(0).polygons.at(0).outer ==
          field::Ring{{46.512, 8.041}, {46.512, 8.044}, {46.5135, 8.044}, {46.5135, 8.041}});
  }
}

}  // namespace
}  // namespace swarmplan::test
