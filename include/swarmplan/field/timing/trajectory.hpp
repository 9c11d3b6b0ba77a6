#pragma once

#include <span>
#include <vector>

#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Straight and steady, from one place and time to another.
struct Motion {
  Vec3 from;
  Vec3 to;
  double from_s;
  double to_s;
};

/// Where a drone is whenever it is in the air.
using Trajectory = std::vector<Motion>;

inline Trajectory trajectory_of(std::span<const FlightPoint> line, const FlightTimes& times,
                                bool takes_off, double begins_s) {
  Trajectory motions;
  Vec3 at = takes_off ? at_height(ground_under(line.front().at), times.spot_m) : line.front().at;
  double now_s = begins_s;
  const auto move = [&](const Vec3& to, double after_s) {
    motions.push_back({at, to, now_s, begins_s + after_s});
    at = to;
    now_s = begins_s + after_s;
  };
  for (std::size_t point = 0; point < line.size(); ++point) {
    move(line[point].at, times.arrivals_s[point]);
    if (line[point].hold_s > 0) {
      move(line[point].at, times.arrivals_s[point] + line[point].hold_s);
    }
  }
  const Vec2 spot = ground_under(at);
  move(at_height(spot, std::min(at.z(), times.spot_m + Performance::slow_descent_m)),
       std::max(now_s - begins_s, times.duration_s - Performance::slow_descent_s));
  // One that is half way down already is out of the others' way sooner than the clock allows it.
  const double done =
      takes_off ? 0
                : std::clamp(1 - (at.z() - times.spot_m) / Performance::slow_descent_m, 0.0, 1.0);
  move(at_height(spot, times.spot_m),
       std::max(now_s - begins_s, times.duration_s - done * Performance::slow_descent_s));
  return motions;
}

}  // namespace swarmplan::detail
