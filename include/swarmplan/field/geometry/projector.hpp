#pragma once

#include <algorithm>
#include <cmath>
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

  /// Sets `repaired` if an outline crossed itself.
  [[nodiscard]] Shape shape_of(const field::Region& region, Bias bias, bool& repaired) const {
    std::vector<Shape> parts;
    const auto opposite = static_cast<Bias>(-static_cast<int>(bias));
    for (const field::Polygon& polygon : region.polygons) {
      std::vector<Shape> holes;
      holes.reserve(polygon.holes.size());
      for (const field::Ring& hole : polygon.holes) {
        holes.push_back(inside_of(hole, opposite, repaired));
      }
      parts.push_back(inside_of(polygon.outer, bias, repaired) - nothing.union_of(holes));
    }
    for (const field::Circle& circle : region.circles) {
      parts.push_back(disc(circle, bias));
    }
    return nothing.union_of(parts);
  }

  [[nodiscard]] Shape shape_of(const field::Region& region, Bias bias = Bias::nearest) const {
    bool repaired = false;
    return shape_of(region, bias, repaired);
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
  [[nodiscard]] Shape filled(const field::Ring& ring, bool& repaired) const {
    if (ring.size() < 3) {
      return nothing;
    }
    Shape shape = nothing.polygon(to_metres(frame, ring));
    if (shape.valid()) {
      return shape;
    }
    repaired = true;
    return shape.enclosed();
  }

  [[nodiscard]] Shape inside_of(const field::Ring& ring, Bias bias, bool& repaired) const {
    Shape on_globe = filled(ring, repaired);
    const field::Ring charted = bias == Bias::nearest ? ring : as_charted(ring);
    if (charted.size() == ring.size()) {
      return on_globe;
    }
    bool ignored = false;
    const Shape on_chart = filled(charted, ignored);
    return bias == Bias::grow ? on_globe | on_chart : on_globe & on_chart;
  }

  /// With each edge of over 0.02 degrees cut into steps that are straight in degrees.
  static field::Ring as_charted(const field::Ring& ring) {
    field::Ring steps;
    for (std::size_t vertex = 0; vertex < ring.size(); ++vertex) {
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
    const int sides = std::clamp(static_cast<int>(2 * std::sqrt(circle.radius_m)), 16, 96);
    const double half_step = std::numbers::pi / sides;
    const double radius_m = circle.radius_m / (bias == Bias::grow ? std::cos(half_step) : 1);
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
