#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "swarmplan/search/state/instance.hpp"

namespace swarmplan::detail {

/// How far a cell of a 2^16 square lies along Moore's curve: Hilbert's, closed into a ring.
inline std::uint32_t along_curve(std::uint32_t east, std::uint32_t north) {
  constexpr std::uint32_t half = 1U << 15U;
  const bool right = east >= half;
  const bool top = north >= half;
  std::uint32_t along = (right ? 3U : 0U) ^ (top ? 1U : 0U);
  // Each quarter's curve runs along the middle line: up on the left, and down on the right.
  std::uint32_t x = right ? ~north : north;
  std::uint32_t y = right ? east : ~east;
  for (std::uint32_t bit = 15; bit-- > 0;) {
    const std::uint32_t high_x = (x >> bit) & 1U;
    const std::uint32_t high_y = (y >> bit) & 1U;
    along = 4 * along + ((3 * high_x) ^ high_y);
    const std::uint32_t low_row = high_y - 1;
    const std::uint32_t turn = ((x ^ y) ^ (0U - high_x)) & low_row;
    x ^= turn;
    y ^= turn;
  }
  return along;
}

/// The targets along a space-filling curve: a ring a quarter longer than the shortest, any run of
/// which is a compact piece of ground.
inline std::vector<Stop> curve_order(const SearchInstance& instance) {
  double west = infinity;
  double east = -infinity;
  double south = infinity;
  double north = -infinity;
  for (const Stop stop : instance.targets) {
    const Eigen::Vector3d& point = instance.points[stop];
    west = std::min(west, point.x());
    east = std::max(east, point.x());
    south = std::min(south, point.y());
    north = std::max(north, point.y());
  }
  const double side_m = std::max({east - west, north - south, 1e-9});
  const auto cell = [&](double from_middle_m) {
    return static_cast<std::uint32_t>(std::clamp(0.5 + from_middle_m / side_m, 0.0, 1.0) * 65535);
  };
  std::vector<std::uint64_t> keys;
  keys.reserve(instance.targets.size());
  for (const Stop stop : instance.targets) {
    const Eigen::Vector3d& point = instance.points[stop];
    const std::uint64_t along =
        along_curve(cell(point.x() - (west + east) / 2), cell(point.y() - (south + north) / 2));
    keys.push_back((along << 32U) + stop);
  }
  std::sort(keys.begin(), keys.end());
  return {keys.begin(), keys.end()};
}

/// Turns the ring so that the drone joins it where that is the least detour.
inline void open_ring(const SearchInstance& instance, DroneId drone, std::vector<Stop>& ring) {
  const std::vector<Eigen::Vector3d>& points = instance.points;
  std::pair best(infinity, ring.begin());
  for (auto first = ring.begin(); first != ring.end(); ++first) {
    const Stop last = first == ring.begin() ? ring.back() : first[-1];
    best = std::min(best, {separation_m(points[instance.start(drone)], points[*first]) +
                               separation_m(points[last], points[instance.end(drone)]) -
                               separation_m(points[last], points[*first]),
                           first});
  }
  std::rotate(ring.begin(), best.second, ring.end());
}

}  // namespace swarmplan::detail
