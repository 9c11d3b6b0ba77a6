#include "fuzz/readers.hpp"
#include "support/catch.hpp"

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long samples are split over lines
namespace swarmplan::test {
namespace {

io::Features features_in(const std::string& bytes) {
  io::Warnings warnings;
  return detail::outlines_of(detail::parse_contents(bytes, warnings), warnings);
}

std::string as_utf16(std::string_view ascii) {
  std::string wide = "\xFF\xFE";
  for (const char letter : ascii) {
    wide += {letter, '\0'};
  }
  return wide;
}

std::string kml_with(std::string_view coordinates) {
  return fmt::format(
      "<k:kml><k:Folder><k:Placemark><k:MultiGeometry><k:Point><k:coordinates>1,1</k:coordinates></"
      "k:Point>"
      "<k:LineString><k:coordinates>{}</k:coordinates></k:LineString></k:MultiGeometry></"
      "k:Placemark></k:Folder></k:kml>",
      coordinates);
}

TEST_CASE("One triangle, as every kind of program and person saves it") {
  const std::string csv = "lat,lon\n47.5,-8.25\n47.5,-8.125\n47.75,-8.25\n";
  const std::string kml =
      kml_with("-8.25, 47.5, 0\n\t-8.125 ,47.5,0 <!-- x --> -8.25,47.75,0, -8.25,47.5,");
  const std::vector<std::string> files{
      csv,
      "\xEF\xBB\xBF" + csv,
      as_utf16(csv),
      as_utf16(csv).substr(2),
      kml,
      as_utf16(kml),
      detail::zipped({{"images/a.png", "x"}, {"files/Area.KML", kml}}),
      "Search "
      "12;2026\r\n\r\nID;LONGITUDE;Latitude\r\n1;-8,25;47,5\r\n2;-8,125;47,5\r\n;;\r\n3;-8,25;47,"
      "75\r\n",
      "\"47,5\",\"-8,25\"\r\"47,5\",\"-8,125\"\r\"47,75\",\"-8,25\"",
      "1,47.5,-8.25\n2,47.5,-8.125\n3,47.75,-8.25\n",
      "X\tY\n-8.25\t47.5\n-8.125\t47.5\n-8.25\t47.75\n",
      "47 30.0 N, 8 15.0 W\nN47 30, W8 7.5\n8 15 W, 47 45 N\n",
      "47\xB0"
      "30'00\"N,8\xB0"
      "15'00\"W\n47\xB0"
      "30'N,8\xB0"
      "07'30\"W\n47.75\xB0,-8.25\xB0\n",
      "#saved by Mission Planner\n47.5 -8.25\n47.5\t-8.125 60\n47.75  -8.25\n47.5 -8.25\n",
      "QGC WPL 110\n0 1 0 16 0 0 0 0 0 0 0 1\n# fence\n1 0 3 5001 3 0 0 0 47.5 -8.25 0 1\n"
      "2,0,3,5001,3,0,0,0,47.5,-8.125,0,1\n3\t0\t3\t5001\t3\t0\t0\t0\t47.75\t-8.25\t0\t1\t\n",
      R"({"fileType":"Plan","mission":{"items":[{"complexItemType":"survey","polygon":[[47.5,-8.25],[47.5,-8.125],[47.75,-8.25]]}]}})",
      R"({"features":[{"geometry":null,"properties":{"class":"Folder"}},{"geometry":{"coordinates":[1,1,0,0],"type":"Point"}},
         {"geometry":{"coordinates":[[[351.75,47.5,0,0],[-8.125,47.5],[-8.125,47.5],[-8.25,47.75]]],"type":"Polygon"}}]})"};
  for (const std::string& file : files) {
    CAPTURE(file);
    const io::Features features = features_in(file);
    REQUIRE(features.size() == 1);
    CHECK(features[0].region.polygons.at(0).outer ==
          field::Ring{{47.5, -8.25}, {47.5, -8.125}, {47.75, -8.25}});
  }
}

TEST_CASE("A file that is ambiguous or damaged is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" \n", "it is empty"},
      {"hello", "it is not GeoJSON"},
      {"N46 30.720 E008 61.460\nN46 30.720 E008 02.460\n", "line 1"},
      {"N46 30.720 E008 02.460\nN46 30.720 E008 61.460\n", "line 2"},
      {"46 30.720 N 8 02.460 E\n46 30.720 N 8 61.460 E\n", "line 2"},
      {"32T 426450 5151380\n", "which swarmplan::gis reads"},
      {"name,lat,lon,radius\nMast,47,8,wide\n", "'Mast': its radius"},
      {"AC R\nAN Range\nAL GND\nDC 2\n", "'Range': line 4: it has no centre"},
      {"AC R\nAN Range\nAL GND\nDQ 47:00 N 8:00 E\n", "no OpenAir record"},
      {"47,5,8,25\n47,5,8,12\n47,7,8,25\n", "in doubt"},
      {"lat,lon\n47,5,8,25\n47,5,8,12\n", "line 2 has more numbers than there are titles"},
      {"47.5,8.2\n47.5,8.x\n47.7,8.2\n", "line 2: '47.5' and '8.x'"},
      {"47.5,8.x\n47.5,8.3\n47.7,8.2\n47.8,8.2\n", "line 1"},
      {"151.8,-26.6\n151.9,-26.6\n151.9,-26.7\n", "swapped"},
      {"x,y\n500000,6100000\n", "look like metres"},
      {"lat,Latitude,lon\n1,2,3\n", "the same meaning"},
      {R"({"type":"Polygon","coordinates":[[[500000,6100000]]]})", "has no crs"},
      {R"({"crs":"EPSG:1","type":"Polygon","coordinates":[]})", "PROJ does not know"},
      {R"({"type":"Polygon","coordinates":[[[8,47],[8,"x"]]]})", "coordinates[0][1][1] is \"x\""},
      {R"({"type":"Polygon","coordinates":[[[8,47],[NaN,1]]]})",
       "in coordinates[0][1][0]: cannot read 'NaN'"},
      {R"({"Shape":[]})", "CalTopo's JSON of 2016"},
      {"{\"a\":" + std::string(100, '['), "nested deeper"},
      {kml_with("8,5,47,5"), "it must be longitude,latitude"},
      {"<kml>\n<Placemark></kml>", "broken XML at line 2"},
      {"PK\x03\x04 and no more", "damaged archive"},
      {"QGC WPL 110\n1 0 3 5002 4 0 0 0 47.5 8.25 0 1\n", "states 4 vertices, but has 1"}};
  for (const auto& entry : cases) {
    CHECK_THAT(refusal([&] { return features_in(entry.first); }), says(entry.second));
  }
}

TEST_CASE("One fleet, in JSON and from several spreadsheets") {
  const io::FleetDefaults defaults{.launch = field::LatLon{47.5, 8.25}};
  for (const char* file :
       {R"({"drones":[{"name":"A, 1","flight_time_s":1530,"speed_mps":12.5}]})",
        R"([{"name":"A, 1","flight_time":"25.5 min","speed_mps":12.5,"launch":[47.5,8.25]}])",
        "name,flight_time_s,speed_mps,launch_lat,launch_lon\n\"A, 1\",1530,12.5,47.5,8.25\n",
        "Our drones\n\nSpeed (km/h);Launch;NAME;Flight Time [min];Pilot\n45;47.5, 8.25;A, "
        "1;25,5;Bo\n",
        "drone\tflight time\tspeed\nA, 1\t25.5min\t12.5 m/s\n"}) {
    CAPTURE(file);
    io::Warnings warnings;
    const field::Aircraft craft = detail::parse_fleet(file, defaults, warnings).at(0);
    CHECK(craft.name == "A, 1");
    CHECK(craft.flight_time_s == 1530);
    CHECK(craft.speed_mps == Approx(12.5));
    CHECK(craft.launch == defaults.launch);
  }
  for (const auto& entry : std::vector<std::pair<std::string, std::string>>{
           {"name,flight time\na,25\n", "line 2: '25' is no time"},
           {"name;flight time (s)\na;1,500\n", "'1,500' is no time"},
           {"name,speed\na,10\n", "no flight time"},
           {"name,flight time\na,9min\nTotal,9min\n", "a row of totals"},
           {"name,flight time,lat\na,9min,47\n", "not one each for latitude and longitude"},
           {R"([{"flight_time_s":60,"speed":3}])", "[0].speed is not a known key"}}) {
    io::Warnings warnings;
    CHECK_THAT(refusal([&] { return detail::parse_fleet(entry.first, defaults, warnings); }),
               says(entry.second));
  }
}

}  // namespace
}  // namespace swarmplan::test
// NOLINTEND(bugprone-suspicious-missing-comma)
