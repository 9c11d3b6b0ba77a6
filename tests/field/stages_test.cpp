// The stages that need no search, each alone.

#include "support/catch.hpp"
#include "support/surveys.hpp"
#include "swarmplan/field/shares/slots.hpp"
#include "swarmplan/field/site/build_site.hpp"
#include "swarmplan/field/timetable/waits.hpp"

namespace swarmplan::test {
namespace {

detail::SitePointer site_of(const field::Survey& survey) {
  return detail::build_site(detail::start_afresh(survey));
}

TEST_CASE("Drones of one launch point get spots of their own, clear of a zone beside it") {
  field::Survey survey = small_survey();
  survey.no_fly.push_back(box(-60, 12, 0, 60));
  while (survey.fleet.size() < 9) {
    survey.fleet.push_back({std::to_string(survey.fleet.size()), at_metres(-20, 0), 600});
  }
  const detail::SitePointer site = site_of(survey);
  const std::vector<field::Aircraft>& fleet = site->survey().fleet;
  CHECK(fleet[0].launch == at_metres(-20, 0));
  for (std::size_t drone = 0; drone < fleet.size(); ++drone) {
    CHECK(site->ground->zones.distance_to(site->drones[drone].home.point()) >= 10);
    for (std::size_t other = 0; other < drone; ++other) {
      CHECK(field::distance_m(fleet[drone].launch, fleet[other].launch) > 5.99);
    }
  }
}

TEST_CASE("Of two drones in the air with like batteries, one must be down a slot earlier") {
  const detail::SitePointer site = site_of(small_survey());
  detail::Shares shares{{.drone = 0, .airborne = true, .budget_s = 300},
                        {.drone = 1, .airborne = true, .budget_s = 310}};
  detail::charge_slots(*site, shares, 1000);
  CHECK(shares[1].budget_s == 310);
  CHECK(shares[0].budget_s < 310 - detail::landing_slot_s);
}

TEST_CASE("Two corners too close for DJI are parted, outside the margin") {
  const detail::Shape maker;
  const detail::Shape zone = maker.polygon({{0, 0}, {100, 0}, {50.15, 50}, {49.85, 50}});
  const detail::Airspace airspace(maker.point({0, 0}).offset(500) - zone);
  detail::WaypointList waypoints(airspace, 1);
  for (const detail::Vec2& point : detail::Polyline{{0, 0}, {49.85, 50}, {50.15, 50}, {100, 0}}) {
    waypoints.add(point);
  }
  const detail::FlightLine line = waypoints.line_at(60);
  for (std::size_t point = 1; point < line.size(); ++point) {
    const detail::Segment leg{detail::ground_under(line[point - 1].at),
                              detail::ground_under(line[point].at)};
    CHECK(leg.length() > 0.6);
    CHECK(airspace.holds(leg));
  }
}

TEST_CASE("A drone waits at the last waypoint at which it safely can") {
  detail::ShapedFlight flight{.share = {.drone = 1},
                              .line = {{{0, 0, 60}}, {{200, 0, 60}}, {{400, 0, 60}}}};
  flight.times = detail::time_flight({}, flight.line, false);
  detail::Traffic traffic;
  traffic.add(0, {{{300, 0, 60}, {300, 0, 60}, 0, 50}});
  // With its stop spread over the last leg, it would be 15 m short of the other at 31.3 s. It may
  // be there at 80.1 s.
  CHECK(detail::HoldFinder(traffic, flight, 100).find() == std::vector<double>{0, 49, 0});
  CHECK_FALSE(detail::HoldFinder(traffic, flight, 48).find().has_value());
  flight.times = detail::time_flight({}, flight.line, true);
  const detail::Trajectory way = detail::trajectory_of(flight.line, flight.times, true, 0);
  CHECK(detail::first_clear_takeoff_s(traffic, flight.share.drone, way, 0) == 19);
}

}  // namespace
}  // namespace swarmplan::test
