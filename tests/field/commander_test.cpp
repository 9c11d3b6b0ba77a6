#include "support/catch.hpp"
#include "support/random_hills.hpp"
#include "support/strip_plan.hpp"
#include "support/surveys.hpp"
#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/survey_commander.hpp"

namespace swarmplan::test {
namespace {

using field::Activity;

/// Both drones have just reached their first waypoints.
struct Aloft {
  field::SurveyCommander commander{strip_plan()};
  double now_s = 1;

  Aloft() {
    for (const field::Flight& flight : strip_plan().flights) {
      commander.confirm_loaded(flight.drone);
      commander.confirm_begun(flight.drone);
      hover(flight.drone);
    }
  }

  void hover(std::size_t drone, Activity activity = Activity::on_mission, double battery = 0.98) {
    const field::Flight& flight = strip_plan().flights[drone];
    REQUIRE(!commander.report(
        {drone, now_s, flight.waypoints[0].position, flight.altitude_m, battery, activity, 1},
        now_s));
  }

  /// The western drone, whatever its mission.
  void fly_east(double height_m, double period_s, std::size_t waypoint = 1) {
    now_s += 100;
    for (int fix = 0; fix * period_s <= 40; ++fix) {
      now_s += period_s;
      REQUIRE(!commander.report({0, now_s, at_metres(100 + 10 * fix * period_s, 100), height_m, 0.9,
                                 Activity::on_mission, waypoint},
                                now_s));
    }
  }

  [[nodiscard]] double seen_m2() const { return 160'000 * commander.assess(now_s).coverage; }
};

TEST_CASE("Ground counts by the track and the height that were flown, and only once") {
  const auto strip_m2 = [](double width_m) {
    return 400 * width_m + std::numbers::pi * width_m * width_m / 4;
  };
  Aloft low;
  low.fly_east(29.5, 1);
  CHECK(low.seen_m2() == Approx(strip_m2(25)).epsilon(0.02));
  CHECK(160'000 * low.commander.record().coverage == Approx(strip_m2(25)).epsilon(0.02));
  for (int pass = 0; pass < 2; ++pass) {
    low.fly_east(90, 1);
    CHECK(low.seen_m2() == Approx(strip_m2(50)).epsilon(0.02));
  }
  Aloft too_high;
  too_high.fly_east(200, 1);
  CHECK(too_high.seen_m2() == 0);
  Aloft seldom_heard;
  seldom_heard.fly_east(60, 5, strip_plan().flights[0].waypoints.size() - 1);
  seldom_heard.hover(1);
  CHECK(seldom_heard.seen_m2() == 0);
  CHECK(seldom_heard.commander.assess(seldom_heard.now_s).reasons ==
        std::vector<std::string>{"some ground was missed"});
}

TEST_CASE("A survey's commander turns away what the other commander does") {
  Aloft flight;
  const auto reason = [&](double time_s, double east_m, double battery) {
    return flight.commander
        .report({0, time_s, at_metres(east_m, 100), 60, battery, Activity::on_mission}, 3)
        .value_or("");
  };
  CHECK_THAT(reason(1, -30, 0.9), says("repeated"));
  CHECK_THAT(reason(20, -30, 0.9), says("from the future"));
  CHECK_THAT(reason(2, -30, 1.5), says("battery"));
  CHECK(reason(2, -30, 0.9).empty());
  CHECK_THAT(reason(3, 700, 0.9), says("implausible"));
  CHECK(flight.seen_m2() == 0);
}

TEST_CASE("Missions that still hold are left alone") {
  Aloft flight;
  const auto changed = [&] {
    return flight.commander.propose(flight.now_s, flight.now_s + 2).changed;
  };
  CHECK(flight.commander.assess(flight.now_s).reasons.empty());
  flight.commander.set_wind(Wind::from_direction(2, 0));
  CHECK(changed().empty());
  flight.commander.add_zone(box(700, 10, 730, 60));
  CHECK(changed() == std::vector<std::size_t>{1});
  const field::Proposal outdated = flight.commander.propose(flight.now_s, flight.now_s);
  flight.commander.recall(1);
  CHECK(changed() == std::vector<std::size_t>{0, 1});
  CHECK_THAT(refusal([&] {
               flight.commander.accept(outdated);
               return 0;
             }),
             says("out of date"));
}

TEST_CASE("A new mission begins where the drone will be, and takes up what a lost one left") {
  Aloft flight;
  flight.commander.lose(1);
  const std::vector<field::Waypoint>& old = strip_plan().flights[0].waypoints;
  const field::Proposal proposal =
      flight.commander.propose(flight.now_s, flight.now_s + old[2].time_s - old[0].time_s);
  REQUIRE(proposal.plan.flights.size() == 1);
  CHECK(field::distance_m(proposal.plan.flights[0].waypoints[0].position, old[2].position) < 1);
  CHECK(proposal.plan.coverage > 0.99);
  flight.commander.accept(proposal);
  CHECK(flight.commander.next_order(0)->flight.airborne);
  CHECK(flight.commander.next_order(1) == nullptr);
}

TEST_CASE("A drone on its way home is given more work only if a change cannot take its reserve") {
  const auto changed_with = [](double spare_s) {
    Aloft flight;
    const field::Flight& west = strip_plan().flights[0];
    const std::size_t last = west.waypoints.size() - 1;
    const auto report = [&](double battery) {
      REQUIRE(!flight.commander.report({0, flight.now_s, west.waypoints[last - 1].position,
                                        west.altitude_m, battery, Activity::on_mission, last},
                                       flight.now_s));
    };
    flight.now_s += 100;
    report(0.98);
    const double home = flight.commander.assess(flight.now_s).drones[0].battery_for_home;
    flight.now_s += 0.1;
    report(home + strip_plan().survey.reserve_of(0) + spare_s / 1500);
    flight.commander.lose(1);
    return std::ranges::count(flight.commander.propose(flight.now_s, flight.now_s).changed, 0U) > 0;
  };
  CHECK(!changed_with(27));
  CHECK(changed_with(120));
}

TEST_CASE("From a valley, getting home takes no more than the rest of the mission") {
  field::Survey survey{
      .areas = {box(600, 0, 800, 200)}, .fleet = {{"one", at_metres(0, 100), 1500}}, .swath_m = 50};
  survey.terrain =
      terrain_of(1200, 20, [](const Eigen::Vector2d& at) { return 1000 - at.x() / 4; });
  const field::SurveyPlan plan = field::plan_survey(survey, {.iterations = 50});
  const field::Flight& flight = plan.flights.at(0);
  field::SurveyCommander commander(plan);
  commander.confirm_loaded(0);
  commander.confirm_begun(0);
  for (std::size_t point = 0; point + 1 < flight.waypoints.size(); ++point) {
    const double now_s = flight.waypoints[point].time_s;
    REQUIRE(!commander.report({0, now_s, flight.waypoints[point].position, flight.height_at(point),
                               1 - now_s / 1500, Activity::on_mission, point + 1},
                              now_s));
    CHECK(commander.assess(now_s).drones[0].battery_for_home <
          1 - flight.battery_left - now_s / 1500 + 0.01);
  }
}

TEST_CASE("A silent drone keeps its work until it cannot be flying, and a piloted one does not") {
  Aloft flight;
  flight.now_s += 20;
  flight.hover(0);
  const field::Situation silent = flight.commander.assess(flight.now_s);
  CHECK(silent.drones[1].status == field::AircraftSituation::Status::silent);
  CHECK(field::distance_m(silent.drones[1].position, strip_plan().survey.fleet[1].launch) > 50);
  CHECK(silent.reasons.empty());
  flight.now_s += 1000;
  flight.hover(0, Activity::piloted);
  CHECK(flight.commander.assess(flight.now_s).reasons ==
        std::vector<std::string>{"'west' has been taken over by its pilot", "'east' is overdue"});
}

TEST_CASE("The nearest drone goes to a sighting first, and the other flies on") {
  Aloft flight;
  flight.commander.add_sighting({at_metres(650, 130), 60});
  const field::Proposal proposal = flight.commander.propose(flight.now_s, flight.now_s);
  REQUIRE(proposal.changed == std::vector<std::size_t>{1});
  CHECK(field::distance_m(proposal.plan.flights[0].lanes[0].to, at_metres(650, 130)) < 1);
}

}  // namespace
}  // namespace swarmplan::test
