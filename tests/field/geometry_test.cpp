#include "support/catch.hpp"
#include "support/surveys.hpp"
#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/geometry/coverage_grid.hpp"
#include "swarmplan/field/projection.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::test {
namespace {

using detail::Polyline;
using detail::Shape;
using detail::Vec2;

Polyline random_points(std::size_t count, double size, detail::Random& random) {
  const Vec2 corner{random.between(0, 900 - size), random.between(0, 900 - size)};
  Polyline points;
  while (points.size() < count) {
    points.emplace_back(corner + Vec2{random.between(0, size), random.between(0, size)});
  }
  return points;
}

/// Floyd and Warshall over all vertices, with GEOS to say which can see each other.
double shortest_way_m(const Shape& free, const Vec2& from, const Vec2& to) {
  Polyline points{from, to};
  for (const detail::Segment& edge : free.edges()) {
    points.push_back(edge.from);
  }
  const Shape lenient = free.offset(1e-4);
  std::vector metres(points.size(), std::vector(points.size(), 0.0));
  for (std::size_t one = 0; one < points.size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      const bool clear = lenient.covers(free.line(std::array{points[one], points[other]}));
      metres[one][other] = metres[other][one] =
          clear ? (points[one] - points[other]).norm() : detail::infinity;
    }
  }
  for (std::size_t via = 0; via < points.size(); ++via) {
    for (std::vector<double>& row : metres) {
      for (std::size_t other = 0; other < points.size(); ++other) {
        row[other] = std::min(row[other], row[via] + metres[via][other]);
      }
    }
  }
  return metres[0][1];
}

TEST_CASE("Detours are the shortest ways round, and never cross an obstacle") {
  detail::Random random(16);
  for (std::size_t trial = 0; trial < 15; ++trial) {
    const Shape maker;
    Shape free = maker.polygon({{-50, -50}, {950, -50}, {950, 950}, {-50, 950}});
    for (int obstacle = 0; obstacle < 5; ++obstacle) {
      free = free - maker.polygon(random_points(4, 500, random)).enclosed().offset(1);
    }
    const Vec2 from(-20, random.between(0, 900));
    const Vec2 to = free.gap_to(free.point(random_points(1, 0, random).front())).from;
    Polyline course{from};
    const bool found = detail::Airspace(free).route(from, to, course);
    course.push_back(to);
    const double shortest_m = shortest_way_m(free, from, to);
    CAPTURE(trial);
    REQUIRE(found == (shortest_m < detail::infinity));
    if (found) {
      CHECK(free.offset(0.03).covers(free.line(course)));
      CHECK(detail::length_m(course) == Approx(shortest_m).margin(0.1));
    }
  }
}

TEST_CASE("The coverage grid agrees with exact geometry") {
  detail::Random random(17);
  const Shape ground = Shape().polygon({{0, 0}, {900, 0}, {900, 900}, {450, 300}, {0, 900}});
  detail::CoverageGrid grid(ground, 60);
  for (int trial = 0; trial < 10; ++trial) {
    const Polyline path = random_points(6, 900, random);
    CHECK(grid.gain_m2(path) ==
          Approx((ground & ground.line(path).widened(30)).area()).epsilon(0.01));
  }
  CHECK(grid.seen_m2() == 0);
}

TEST_CASE("Local metres are true across the 180th meridian and near the pole") {
  for (const field::LatLon origin : {field::LatLon{-16.8, 179.999}, field::LatLon{-77.4, 169.2}}) {
    const field::LocalFrame frame(origin);
    CHECK(field::distance_m(frame.to_lat_lon({-9000, 4000}), frame.to_lat_lon({7000, 16000})) ==
          Approx(20000).epsilon(1e-5));
  }
  CHECK(field::distance_m({0, 179.5}, {0, -179.5}) == Approx(111319.49));
}

TEST_CASE("A crossed outline keeps all that it encloses") {
  const field::Ring bow_tie{at_metres(0, 0), at_metres(200, 200), at_metres(200, 0),
                            at_metres(0, 200)};
  CHECK(field::area_m2({.polygons = {{bow_tie}}}) == Approx(20000));
  // Where a loop overlaps the rest, the even-odd rule would open a hole in a no-fly zone.
  field::Ring star;
  for (int tip = 0; tip < 5; ++tip) {
    star.push_back(at_metres(100 * std::cos(0.8 * std::numbers::pi * tip),
                             100 * std::sin(0.8 * std::numbers::pi * tip)));
  }
  CHECK(field::area_m2({.polygons = {{star}}}) == Approx(11225.7));
}

}  // namespace
}  // namespace swarmplan::test
