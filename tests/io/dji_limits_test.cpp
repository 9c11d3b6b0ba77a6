#include "swarmplan/io/missions/dji_limits.hpp"

#include "support/catch.hpp"
#include "support/surveys.hpp"

namespace swarmplan::test {
namespace {

TEST_CASE("Two waypoints too close for DJI become one, if the margin has room") {
  field::Survey survey = small_survey();
  const field::Flight flight{.waypoints = {{at_metres(0, 0)},
                                           {at_metres(100, 0)},
                                           {at_metres(100.3, 0.2)},
                                           {at_metres(100, 100)},
                                           {at_metres(0, 0)}},
                             .battery_left = 0.9};
  const field::Flight thinned = detail::without_crowded_waypoints(survey, flight);
  CHECK(detail::dji_objection(survey, flight).has_value());
  CHECK(thinned.waypoints.size() == 4);
  CHECK_FALSE(detail::dji_objection(survey, thinned).has_value());
  survey.margin_m = 1;
  CHECK(detail::without_crowded_waypoints(survey, flight).waypoints.size() == 5);
}

}  // namespace
}  // namespace swarmplan::test
