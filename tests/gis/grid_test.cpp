#include "fuzz/readers.hpp"
#include "support/catch.hpp"
#include "swarmplan/gis.hpp"

namespace swarmplan::test {
namespace {

TEST_CASE("UTM and MGRS, as people type them") {
  // By PROJ.
  const field::LatLon alps{46.5119708, 8.0412549};
  const field::LatLon sydney{-33.8567887, 151.2152941};
  const field::LatLon washington{38.8894712, -77.0352769};
  for (const auto& [text, position] :
       std::vector<std::pair<std::string, field::LatLon>>{{"32T 426450 5151380", alps},
                                                          {"UTM 32 N, 426450mE, 5151380mN", alps},
                                                          {"32north 426450 5151380", alps},
                                                          {"32T MS 26450 51380", alps},
                                                          {"32tms2645051380", alps},
                                                          {"56H 334900 6252290", sydney},
                                                          {"56S 334900 6252290", sydney},
                                                          {"18S 323480 4306480", washington}}) {
    CAPTURE(text);
    CHECK(field::distance_m(gis::parse_position(text), position) < 0.8);
  }
  for (const auto& entry : std::vector<std::pair<std::string, std::string>>{
           {"19S 370000 4110000", "write 19north or 19south"},
           {"32U 426450 5151380", "not in its band"},
           {"61T 426450 5151380", "its zone"},
           {"32T AA 26450 51380", "no position in UTM or MGRS"}}) {
    CHECK_THAT(refusal([&] { return gis::parse_position(entry.first); }), says(entry.second));
  }
}

TEST_CASE("The sample outline reads the same through GDAL") {
  for (const char* name : {"outline.gpx", "outline-shp.zip"}) {
    field::Survey survey;
    gis::add_file(survey, io::Use::area, std::filesystem::path(SWARMPLAN_TEST_DATA) / name);
    CHECK(field::area_m2(survey.areas.at(0)) == Approx(38'385).epsilon(1e-3));
    CHECK_THAT(
        refusal([&] { io::add_areas(survey, std::filesystem::path(SWARMPLAN_TEST_DATA) / name); }),
        says("swarmplan::gis reads"));
  }
}

}  // namespace
}  // namespace swarmplan::test
