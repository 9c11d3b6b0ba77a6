#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "swarmplan/field/site/site.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

// What lies on the straight line between a drone and its spot.

namespace swarmplan::detail {

/// The height that clears all known ground within the clearance of a straight way home from any
/// point of the line.
inline double return_height_m(const Site& site, const FlightLine& line) {
  const Relief& relief = site.hills()->relief;
  const Shape& maker = site.ground->area;
  const double step_m = std::min(10.0, relief.filled.terrain.cell_m);
  const Vec2 spot = ground_under(line.back().at);
  std::vector<Shape> fans;
  for (std::size_t point = 1; point < line.size(); ++point) {
    fans.push_back(
        maker.line(std::array{ground_under(line[point - 1].at), ground_under(line[point].at), spot})
            .hull()
            .offset(step_m));
  }
  double highest_m = relief.filled.at(spot);
  for (const Vec2& point :
       lattice_in(maker.union_of(fans).simplified(step_m / 2).widened(relief.clearance_m).edges(),
                  step_m)) {
    highest_m = std::fmax(highest_m, relief.filled.at(point));
  }
  // A summit may lie between the samples.
  return std::fmax(highest_m + relief.clearance_m + step_m / 2, line.back().at.z());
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
