#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "swarmplan/field/terrain/relief.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

// What lies on the straight line between a drone and its spot.

namespace swarmplan::detail {

/// The ground under the straight ways home from a line: how far it reaches on each bearing.
class Fan {
 public:
  explicit Fan(const FlightLine& line) : spot_(ground_under(line.back().at)) {
    for (std::size_t point = 1; point < line.size(); ++point) {
      const Segment leg{ground_under(line[point - 1].at), ground_under(line[point].at)};
      const int steps = 1 + static_cast<int>(leg.length() / step_m);
      for (int step = 0; step <= steps; ++step) {
        const Vec2 way = leg.at(1.0 * step / steps) - spot_;
        double& reach_m = reaches_m_.at(wrapped(sector_of(way)));
        reach_m = std::max(reach_m, way.norm());
      }
    }
    farthest_m_ = std::ranges::max(reaches_m_);
  }

  /// It may say so of a point that is a little further off.
  [[nodiscard]] bool is_within(double metres, const Vec2& point) const {
    const double room_m = metres + step_m / 2;
    const double away_m = (point - spot_).norm();
    if (away_m <= room_m || away_m > farthest_m_ + room_m) {
      return away_m <= room_m;
    }
    const double middle = sector_of(point - spot_);
    const double spread = std::asin(room_m / away_m) / sector_angle;
    for (int sector = static_cast<int>(middle - spread); sector <= middle + spread; ++sector) {
      if (reaches_m_.at(wrapped(sector)) >= away_m - room_m) {
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr double step_m = 6;
  static constexpr std::size_t sectors = 1440;
  static constexpr double sector_angle = 2 * std::numbers::pi / sectors;

  /// With a turn added, so that it stays positive.
  static double sector_of(const Vec2& way) {
    return std::atan2(way.y(), way.x()) / sector_angle + sectors;
  }
  static std::size_t wrapped(double sector) { return static_cast<std::size_t>(sector) % sectors; }

  Vec2 spot_;
  std::array<double, sectors> reaches_m_{};
  double farthest_m_ = 0;
};

/// The height that clears all known ground within the clearance of a straight way home from any
/// point of the line.
inline double return_height_m(const Relief& relief, const FlightLine& line) {
  const field::Terrain& terrain = relief.filled.terrain;
  const double reach_m = relief.clearance_m + std::numbers::sqrt2 * terrain.cell_m;
  const Fan fan(line);
  double highest_m = line.back().at.z() - relief.clearance_m;
  for (std::size_t cell = 0; cell < terrain.heights_m.size(); ++cell) {
    if (const double height_m = terrain.heights_m[cell]; height_m > highest_m) {
      const std::size_t row = cell / terrain.columns;
      const Vec2 node(static_cast<double>(cell % terrain.columns), static_cast<double>(row));
      highest_m = fan.is_within(reach_m, relief.filled.point_of(node)) ? height_m : highest_m;
    }
  }
  return highest_m + relief.clearance_m;
}

/// When the ground stands between the drone and a pilot at its spot.
inline std::vector<field::Interval> times_out_of_sight(const HeightGrid& ground,
                                                       const FlightLine& line,
                                                       const FlightTimes& times) {
  constexpr double eye_m = 1.7;
  constexpr double step_m = 20;
  constexpr double gap_m = 60;
  const Vec3 eye = at_height(ground_under(line.back().at), times.spot_m + eye_m);
  const auto hidden = [&](const Vec3& drone) {
    const int steps = static_cast<int>((drone - eye).norm() / step_m);
    for (int step = 2; step < steps;
         ++step) {  // The grid knows little of the ground at the pilot's feet.
      if (const Vec3 point = eye + (drone - eye) * step / steps;
          point.z() < ground.at(ground_under(point))) {
        return true;
      }
    }
    return false;
  };
  std::vector<field::Interval> intervals;
  bool was_hidden = false;
  for (std::size_t point = 1; point < line.size(); ++point) {
    const Vec3 way = line[point].at - line[point - 1].at;
    const int steps = 1 + static_cast<int>(way.norm() / gap_m);
    const auto time_s = [&](int step) {
      return std::round(
          std::lerp(times.arrivals_s[point - 1], times.arrivals_s[point], 1.0 * step / steps));
    };
    for (int step = 1; step <= steps; ++step) {
      const bool is_hidden = hidden(line[point - 1].at + way * step / steps);
      if (is_hidden && !was_hidden) {
        intervals.push_back({time_s(step - 1)});
      }
      if (is_hidden || was_hidden) {
        intervals.back().to_s = time_s(step);
      }
      was_hidden = is_hidden;
    }
  }
  return intervals;
}

}  // namespace swarmplan::detail
