#pragma once

#include <geos_c.h>

#include <algorithm>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

using Polyline = std::vector<Vec2>;
/// A polygon's outer ring, then its holes. The rings are open, with the inside on their left.
using Rings = std::vector<Polyline>;

inline double length_m(std::span<const Vec2> path) {
  double metres = 0;
  for (std::size_t point = 1; point < path.size(); ++point) {
    metres += (path[point] - path[point - 1]).norm();
  }
  return metres;
}

/// The path up to a distance along it, and the rest. Both have the point between.
inline std::pair<Polyline, Polyline> split_at(std::span<const Vec2> path, double metres) {
  std::size_t next = 1;
  Vec2 cut = path.front();
  for (; next < path.size() && metres > 0; ++next) {
    const Segment leg{path[next - 1], path[next]};
    if (metres < leg.length()) {
      cut = leg.at(metres / leg.length());
      break;
    }
    metres -= leg.length();
    cut = leg.to;
  }
  const auto middle = path.begin() + static_cast<std::ptrdiff_t>(next);
  std::pair parts{Polyline(path.begin(), middle), Polyline(middle, path.end())};
  if (parts.first.back() != cut) {
    parts.first.push_back(cut);
  }
  parts.second.insert(parts.second.begin(), cut);
  return parts;
}

/// An immutable GEOS geometry in local metres. Shapes made from one another share a GEOS context,
/// and so belong to one thread.
class Shape {
 public:
  /// Nothing, in a new context.
  Shape() : context_(GEOS_init_r(), GEOS_finish_r), geometry_(collection({}).geometry_) {}

  /// Makers of new shapes in this one's context.
  [[nodiscard]] Shape point(const Vec2& at) const {
    return own(GEOSGeom_createPointFromXY_r(handle(), at.x(), at.y()));
  }
  [[nodiscard]] Shape line(std::span<const Vec2> points) const {
    return points.size() == 1 ? point(points.front())
                              : own(GEOSGeom_createLineString_r(handle(), sequence(points)));
  }
  /// The ring needs three points, and may cross itself.
  [[nodiscard]] Shape polygon(Polyline ring) const {
    ring.push_back(ring.front());
    GEOSGeometry* shell = GEOSGeom_createLinearRing_r(handle(), sequence(ring));
    return own(GEOSGeom_createPolygon_r(handle(), shell, nullptr, 0));
  }
  [[nodiscard]] Shape union_of(const std::vector<Shape>& shapes) const {
    return own(GEOSUnaryUnion_r(handle(), collection(shapes).get()));
  }

  Shape operator&(const Shape& other) const {
    return own(GEOSIntersection_r(handle(), get(), other.get())).areas_only();
  }
  Shape operator-(const Shape& other) const {
    return other.empty() ? *this : own(GEOSDifference_r(handle(), get(), other.get()));
  }
  Shape operator|(const Shape& other) const { return union_of({*this, other}); }

  /// All ground that an outline encloses, however often it crosses itself.
  [[nodiscard]] Shape enclosed() const {
    const Shape outline = union_of({boundary()});
    const GEOSGeometry* lines = outline.get();
    return union_of(own(GEOSPolygonize_r(handle(), &lines, 1)).parts());
  }
  /// Everything within `metres`, less a little in the rounded corners.
  [[nodiscard]] Shape widened(double metres) const {
    return own(GEOSBuffer_r(handle(), get(), metres, 8));
  }
  /// The same for a line, in short runs: the buffer of one long path that touches itself throughout
  /// is slow.
  [[nodiscard]] Shape strip_along(std::span<const Vec2> path, double metres) const {
    constexpr std::size_t run = 8;
    std::vector<Shape> strips;
    for (std::size_t first = 0; first < path.size() && (first == 0 || first + 1 < path.size());
         first += run) {
      strips.push_back(
          line(path.subspan(first, std::min(run + 1, path.size() - first))).widened(metres));
    }
    return union_of(strips);
  }
  /// Edges moved out by `metres`, or in if negative. Corners stay sharp, so they stay few, and
  /// lie at least that far off.
  [[nodiscard]] Shape offset(double metres) const {
    GEOSGeometry* sharp = GEOSBufferWithStyle_r(handle(), get(), metres, 1, GEOSBUF_CAP_SQUARE,
                                                GEOSBUF_JOIN_MITRE, 1.5);
    // GEOS fails on a rare degenerate corner. Round ones do not, but their chords lie nearer.
    constexpr double beyond_chords = 1.02;
    return sharp != nullptr ? own(sharp) : widened(beyond_chords * metres);
  }
  [[nodiscard]] Shape simplified(double tolerance_m) const {
    return own(GEOSTopologyPreserveSimplify_r(handle(), get(), tolerance_m));
  }
  [[nodiscard]] Shape boundary() const { return own(GEOSBoundary_r(handle(), get())); }
  [[nodiscard]] Shape envelope() const { return own(GEOSEnvelope_r(handle(), get())); }
  [[nodiscard]] Shape hull() const { return own(GEOSConvexHull_r(handle(), get())); }

  [[nodiscard]] bool empty() const { return GEOSisEmpty_r(handle(), get()) == 1; }
  [[nodiscard]] bool valid() const { return GEOSisValid_r(handle(), get()) == 1; }
  [[nodiscard]] bool intersects(const Shape& other) const {
    return answer(GEOSIntersects_r(handle(), get(), other.get()));
  }
  [[nodiscard]] bool covers(const Shape& other) const {
    return answer(GEOSCovers_r(handle(), get(), other.get()));
  }
  [[nodiscard]] double area() const {
    double square_metres = 0;
    GEOSArea_r(handle(), get(), &square_metres);
    return square_metres;
  }
  /// How far this area goes from the origin.
  [[nodiscard]] double reach_m() const {
    double metres = 0;
    for (const Segment& edge : edges()) {
      metres = std::max(metres, edge.from.norm());
    }
    return metres;
  }
  /// Of this line.
  [[nodiscard]] double length_within(const Shape& ground) const {
    double metres = 0;
    GEOSLength_r(handle(), own(GEOSIntersection_r(handle(), get(), ground.get())).get(), &metres);
    return metres;
  }
  [[nodiscard]] std::size_t vertex_count() const {
    return static_cast<std::size_t>(GEOSGetNumCoordinates_r(handle(), get()));
  }

  /// These need shapes that are not empty.
  [[nodiscard]] Vec2 centroid() const {
    const Shape centre = own(GEOSGetCentroid_r(handle(), get()));
    return points_of(GEOSGeom_getCoordSeq_r(handle(), centre.get())).front();
  }
  /// The shortest way from this shape to the other.
  [[nodiscard]] Segment gap_to(const Shape& other) const {
    GEOSCoordSequence* ends = checked(GEOSNearestPoints_r(handle(), get(), other.get()));
    const Polyline points = points_of(ends);
    GEOSCoordSeq_destroy_r(handle(), ends);
    return {points.front(), points.back()};
  }
  /// With an index, so that two shapes of many vertices are no slower than their sum.
  [[nodiscard]] double distance_between_outlines(const Shape& other) const {
    double metres = 0;
    checked(GEOSDistanceIndexed_r(handle(), get(), other.get(), &metres) == 1 ? &metres : nullptr);
    return metres;
  }
  [[nodiscard]] double distance_to(const Vec2& at) const { return gap_to(point(at)).length(); }

  /// Of a line.
  [[nodiscard]] Polyline points() const {
    return points_of(GEOSGeom_getCoordSeq_r(handle(), get()));
  }

  /// The separate polygons, or lines.
  [[nodiscard]] std::vector<Shape> parts() const {
    std::vector<Shape> found;
    for (int index = 0; index < GEOSGetNumGeometries_r(handle(), get()); ++index) {
      const GEOSGeometry* part = GEOSGetGeometryN_r(handle(), get(), index);
      if (GEOSisEmpty_r(handle(), part) == 0) {
        found.push_back(own(GEOSGeom_clone_r(handle(), part)));
      }
    }
    return found;
  }

  [[nodiscard]] std::vector<Rings> polygons() const {
    std::vector<Rings> found;
    for (const Shape& part : areas_only().parts()) {
      Rings& rings = found.emplace_back();
      rings.push_back(open_ring(GEOSGetExteriorRing_r(handle(), part.get()), true));
      for (int hole = 0; hole < GEOSGetNumInteriorRings_r(handle(), part.get()); ++hole) {
        rings.push_back(open_ring(GEOSGetInteriorRingN_r(handle(), part.get(), hole), false));
      }
    }
    return found;
  }

  /// Ring after ring, each with the inside on its left.
  [[nodiscard]] std::vector<Segment> edges() const {
    std::vector<Segment> found;
    for (const Rings& rings : polygons()) {
      for (const Polyline& ring : rings) {
        for (std::size_t vertex = 0; vertex < ring.size(); ++vertex) {
          found.push_back({ring[vertex], ring[(vertex + 1) % ring.size()]});
        }
      }
    }
    return found;
  }

 private:
  using Context = std::shared_ptr<GEOSContextHandle_HS>;

  Shape(const Context& context, GEOSGeometry* geometry)
      : context_(context), geometry_(geometry, [context](GEOSGeometry* owned) {
          GEOSGeom_destroy_r(context.get(), owned);
        }) {}

  [[nodiscard]] GEOSContextHandle_t handle() const { return context_.get(); }
  [[nodiscard]] const GEOSGeometry* get() const { return geometry_.get(); }

  template <class Result>
  static Result* checked(Result* result) {
    if (result == nullptr) {
      throw std::runtime_error("a geometric operation failed on these outlines");
    }
    return result;
  }
  static bool answer(char result) {
    checked(result == 2 ? nullptr : &result);
    return result == 1;
  }
  [[nodiscard]] Shape own(GEOSGeometry* geometry) const { return {context_, checked(geometry)}; }

  [[nodiscard]] Shape collection(const std::vector<Shape>& shapes,
                                 int type = GEOS_GEOMETRYCOLLECTION) const {
    std::vector<GEOSGeometry*> copies;
    for (const Shape& shape : shapes) {
      if (!shape.empty()) {
        copies.push_back(GEOSGeom_clone_r(handle(), shape.get()));
      }
    }
    return own(GEOSGeom_createCollection_r(handle(), copies.empty() ? GEOS_MULTIPOLYGON : type,
                                           copies.data(), static_cast<unsigned>(copies.size())));
  }

  /// Without the points and lines that are left where two areas only touch.
  [[nodiscard]] Shape areas_only() const {
    std::vector<Shape> areas = parts();
    std::erase_if(areas, [&](const Shape& part) {
      return GEOSGeomTypeId_r(handle(), part.get()) != GEOS_POLYGON;
    });
    return collection(areas, GEOS_MULTIPOLYGON);
  }

  [[nodiscard]] GEOSCoordSequence* sequence(std::span<const Vec2> points) const {
    GEOSCoordSequence* coordinates =
        checked(GEOSCoordSeq_create_r(handle(), static_cast<unsigned>(points.size()), 2));
    for (unsigned index = 0; index < points.size(); ++index) {
      GEOSCoordSeq_setXY_r(handle(), coordinates, index, points[index].x(), points[index].y());
    }
    return coordinates;
  }

  [[nodiscard]] Polyline points_of(const GEOSCoordSequence* coordinates) const {
    unsigned count = 0;
    GEOSCoordSeq_getSize_r(handle(), checked(coordinates), &count);
    Polyline points(count);
    for (unsigned index = 0; index < count; ++index) {
      GEOSCoordSeq_getXY_r(handle(), coordinates, index, &points[index].x(), &points[index].y());
    }
    return points;
  }

  [[nodiscard]] Polyline open_ring(const GEOSGeometry* ring, bool anticlockwise) const {
    const GEOSCoordSequence* coordinates = GEOSGeom_getCoordSeq_r(handle(), ring);
    Polyline points = points_of(coordinates);
    char is_anticlockwise = 0;
    GEOSCoordSeq_isCCW_r(handle(), coordinates, &is_anticlockwise);
    if ((is_anticlockwise == 1) != anticlockwise) {
      std::ranges::reverse(points);
    }
    points.erase(std::unique(points.begin(), points.end()), points.end());
    points.pop_back();
    return points;
  }

  Context context_;
  std::shared_ptr<GEOSGeometry> geometry_;
};

}  // namespace swarmplan::detail
