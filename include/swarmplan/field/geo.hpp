#pragma once

#include <geodesic.h>
#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "swarmplan/model/error.hpp"

namespace swarmplan::field {

/// Degrees on WGS 84.
struct LatLon {
  double lat = 0;
  double lon = 0;

  bool operator==(const LatLon&) const = default;
};

/// Without the closing repeat of the first vertex; either winding.
using Ring = std::vector<LatLon>;

struct Polygon {
  Ring outer{};
  std::vector<Ring> holes{};
};

struct Circle {
  LatLon centre{};
  double radius_m = 0;
};

/// The ground within half a width of a line or of one point. An obstacle needs no width.
struct Line {
  std::vector<LatLon> points{};
  double width_m = 0;
};

/// The height at which a no-fly zone begins.
struct Floor {
  double height_m = 0;
  bool above_sea = false;  ///< Or else above the ground.
};

/// A named piece of ground: the union of its parts. Outlines may cross themselves.
struct Region {
  std::string name{};
  std::vector<Polygon> polygons{};
  std::vector<Circle> circles{};
  std::vector<Line> lines{};
  std::optional<Floor> floor{};         ///< A zone with one binds only flights that may reach it.
  std::optional<double> probability{};  ///< Of an area: that the person is in it.
  /// Of an area without a probability: how many times likelier than usual its ground is.
  double priority = 1;
};

/// Metres east and north of an origin, in the azimuthal equidistant projection. It has no seam at
/// the 180th meridian or the poles, and within 200 km its scale is right to 0.02%.
class LocalFrame {
 public:
  explicit LocalFrame(LatLon origin) : origin_(origin) {
    geod_init(&ellipsoid_, 6378137, 1 / 298.257223563);
  }

  [[nodiscard]] LatLon origin() const { return origin_; }

  [[nodiscard]] Eigen::Vector2d to_metres(LatLon position) const {
    double metres = 0;
    double azimuth = 0;
    geod_inverse(&ellipsoid_, origin_.lat, origin_.lon, position.lat, position.lon, &metres,
                 &azimuth, nullptr);
    return metres * Eigen::Vector2d(std::sin(azimuth * degree), std::cos(azimuth * degree));
  }

  [[nodiscard]] LatLon to_lat_lon(const Eigen::Vector2d& point) const {
    LatLon position;
    geod_direct(&ellipsoid_, origin_.lat, origin_.lon, std::atan2(point.x(), point.y()) / degree,
                point.norm(), &position.lat, &position.lon, nullptr);
    return position;
  }

 private:
  static constexpr double degree = std::numbers::pi / 180;

  LatLon origin_;
  geod_geodesic ellipsoid_{};
};

inline double distance_m(LatLon from, LatLon to) { return LocalFrame(from).to_metres(to).norm(); }

}  // namespace swarmplan::field

namespace swarmplan::detail {

inline void require_position(std::string_view name, field::LatLon position) {
  if (std::abs(position.lat) <= 90 && std::abs(position.lon) <= 180) {
    return;
  }
  const bool swapped = std::abs(position.lon) <= 90 && std::abs(position.lat) <= 180;
  refuse("{} is at latitude {}, longitude {}, which is not on the globe{}", name, position.lat,
         position.lon, swapped ? "; are latitude and longitude swapped?" : "");
}

/// Calls `visit` with each vertex and each circle's centre.
template <class RegionType, class Visit>
void for_each_position(RegionType& region, Visit visit) {
  for (auto& polygon : region.polygons) {
    std::ranges::for_each(polygon.outer, visit);
    for (auto& hole : polygon.holes) {
      std::ranges::for_each(hole, visit);
    }
  }
  for (auto& circle : region.circles) {
    visit(circle.centre);
  }
  for (auto& line : region.lines) {
    std::ranges::for_each(line.points, visit);
  }
}

inline std::vector<Eigen::Vector2d> to_metres(const field::LocalFrame& frame,
                                              std::span<const field::LatLon> positions) {
  std::vector<Eigen::Vector2d> points;
  points.reserve(positions.size());
  for (const field::LatLon position : positions) {
    points.push_back(frame.to_metres(position));
  }
  return points;
}

inline field::Ring to_lat_lon(const field::LocalFrame& frame,
                              std::span<const Eigen::Vector2d> points) {
  field::Ring ring;
  ring.reserve(points.size());
  for (const Eigen::Vector2d& point : points) {
    ring.push_back(frame.to_lat_lon(point));
  }
  return ring;
}

}  // namespace swarmplan::detail
