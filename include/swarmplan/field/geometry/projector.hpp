#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/field/geometry/shape.hpp"

namespace swarmplan::detail {

/// Turns regions into valid shapes in local metres, and shapes back into polygons.
class Projection {
 public:
  /// A long edge is a different line on the globe than on a chart of latitude and longitude, and a
  /// circle is no polygon. This says which way to err.
  enum class Bias : std::int8_t { shrink = -1, nearest = 0, grow = 1 };

  explicit Projection(field::LatLon origin) : frame(origin) {}

  field::LocalFrame frame;
  Shape nothing;  ///< The maker of all shapes in this frame.

  /// What had to be put right in a region's outlines.
  struct Repairs {
    bool crossed = false;
    bool exchanged = false;  ///< An outer ring and its hole.
  };

  [[nodiscard]] Shape shape_of(const field::Region& region, Bias bias, Repairs& repairs) const {
    std::vector<Shape> parts;
    parts.reserve(region.polygons.size() + region.circles.size() + region.lines.size());
    for (const field::Polygon& polygon : region.polygons) {
      parts.push_back(inside_of(polygon, bias, repairs));
    }
    for (const field::Circle& circle : region.circles) {
      parts.push_back(disc(circle, bias));
    }
    for (const field::Line& line : region.lines) {
      parts.push_back(strip_along(line, bias));
    }
    return nothing.union_of(parts);
  }

  [[nodiscard]] Shape shape_of(const field::Region& region, Bias bias = Bias::nearest) const {
    Repairs repairs;
    return shape_of(region, bias, repairs);
  }

  [[nodiscard]] Shape line_of(std::span<const field::LatLon> track) const {
    return track.empty() ? nothing : nothing.line(to_metres(frame, track));
  }

  [[nodiscard]] std::vector<field::Polygon> polygons_of(const Shape& shape) const {
    std::vector<field::Polygon> polygons;
    for (const Rings& rings : shape.polygons()) {
      field::Polygon& polygon = polygons.emplace_back();
      polygon.outer = to_lat_lon(frame, rings.front());
      for (const Polyline& hole : std::span(rings).subspan(1)) {
        polygon.holes.push_back(to_lat_lon(frame, hole));
      }
    }
    return polygons;
  }

 private:
  /// An obstacle of no width is given this much on each side.
  static constexpr double thinnest_m = 0.1;

  [[nodiscard]] Shape filled(const field::Ring& ring, bool& crossed) const {
    if (ring.size() < 3) {
      crossed = crossed || !ring.empty();
      return nothing;
    }
    Shape shape = nothing.polygon(to_metres(frame, ring));
    if (shape.valid()) {
      return shape;
    }
    crossed = true;
    return shape.enclosed();
  }

  [[nodiscard]] Shape inside_of(const field::Polygon& polygon, Bias bias, Repairs& repairs) const {
    const auto opposite = static_cast<Bias>(-static_cast<int>(bias));
    std::vector<field::Ring> holes = polygon.holes;
    field::Ring outer = polygon.outer;
    for (field::Ring& hole : holes) {
      bool ignored = false;
      if (const Shape inner = filled(hole, ignored); inner.covers(filled(outer, ignored))) {
        std::swap(hole, outer);
        repairs.exchanged = true;
      }
    }
    std::vector<Shape> cut_out;
    cut_out.reserve(holes.size());
    for (const field::Ring& hole : holes) {
      cut_out.push_back(inside_of(hole, opposite, repairs.crossed));
    }
    Shape shape = inside_of(outer, bias, repairs.crossed) - nothing.union_of(cut_out);
    if (bias == Bias::grow && !outer.empty() &&
        (repairs.crossed || shape.offset(-thinnest_m).empty())) {
      // A spike or a flat outline encloses nothing, but is still in the way.
      outer.push_back(outer.front());
      if (!shape.offset(thinnest_m).covers(line_of(outer))) {
        return shape | strip_along({outer}, bias);
      }
    }
    return shape;
  }

  [[nodiscard]] Shape inside_of(const field::Ring& ring, Bias bias, bool& crossed) const {
    Shape on_globe = filled(ring, crossed);
    const field::Ring charted = bias == Bias::nearest ? ring : as_charted(ring, ring.size());
    if (charted.size() == ring.size()) {
      return on_globe;
    }
    bool ignored = false;
    const Shape on_chart = filled(charted, ignored);
    return bias == Bias::grow ? on_globe | on_chart : on_globe & on_chart;
  }

  [[nodiscard]] Shape strip_along(const field::Line& line, Bias bias) const {
    field::Ring points = line.points;
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (points.empty() || (bias != Bias::grow && line.width_m == 0)) {
      return nothing;
    }
    if (bias != Bias::grow) {
      const Shape middle = line_of(points).simplified(line.width_m / 1000);
      return nothing.strip_along(middle.points(), line.width_m / 2);
    }
    const double half_m = std::max(thinnest_m, line.width_m / 2);
    field::Ring charted = as_charted(points, points.size() - 1);
    charted.push_back(points.back());
    const Shape on_globe = line_of(points).offset(half_m);
    return charted.size() == points.size() ? on_globe : on_globe | line_of(charted).offset(half_m);
  }

  /// The first so many edges, with each of over 0.02 degrees cut into steps that are straight in
  /// degrees.
  static field::Ring as_charted(const field::Ring& ring, std::size_t edges) {
    field::Ring steps;
    for (std::size_t vertex = 0; vertex < edges; ++vertex) {
      const field::LatLon from = ring[vertex];
      const field::LatLon to = ring[(vertex + 1) % ring.size()];
      const double north = to.lat - from.lat;
      const double east = std::remainder(to.lon - from.lon, 360);
      const int count = std::min(1 + static_cast<int>(std::abs(east) / 0.02), 32);
      for (int step = 0; step < count; ++step) {
        steps.push_back({from.lat + north * step / count, from.lon + east * step / count});
      }
    }
    return steps;
  }

  [[nodiscard]] Shape disc(const field::Circle& circle, Bias bias) const {
    const int sides = std::clamp(static_cast<int>(4 * std::sqrt(circle.radius_m)), 16, 96);
    const double half_step = std::numbers::pi / sides;
    const double same_area = std::sqrt(2 * half_step / std::sin(2 * half_step));
    const double unless_shrunk = bias == Bias::grow ? 1 / std::cos(half_step) : same_area;
    const double radius_m = circle.radius_m * (bias == Bias::shrink ? 1 : unless_shrunk);
    const field::LocalFrame about(circle.centre);
    Polyline ring;
    for (int side = 0; side < sides; ++side) {
      const double angle = 2 * half_step * side;
      ring.push_back(
          frame.to_metres(about.to_lat_lon(radius_m * Vec2(std::cos(angle), std::sin(angle)))));
    }
    return nothing.polygon(ring);
  }
};

/// The middle of the box round the regions.
inline field::LatLon middle_of(const std::vector<field::Region>& regions) {
  std::vector<field::LatLon> positions;
  for (const field::Region& region : regions) {
    for_each_position(region, [&](field::LatLon position) { positions.push_back(position); });
  }
  if (positions.empty()) {
    refuse("areas is empty; there is nothing to search");
  }
  // The lowest vertex, so that the order of the regions does not matter.
  const field::LocalFrame rough(std::ranges::min(
      positions, {}, [](field::LatLon position) { return std::pair(position.lat, position.lon); }));
  Vec2 low = Vec2::Zero();
  Vec2 high = Vec2::Zero();
  for (const Vec2& point : to_metres(rough, positions)) {
    low = low.cwiseMin(point);
    high = high.cwiseMax(point);
  }
  return rough.to_lat_lon((low + high) / 2);
}

}  // namespace swarmplan::detail
