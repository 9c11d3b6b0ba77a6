#pragma once

// Seeded inputs for the tests and the benchmarks.

#include <cmath>
#include <cstdint>
#include <vector>

#include "swarmplan/model/problem.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::test {

using detail::Random;
using Points = std::vector<Eigen::Vector2d>;

enum class Layout : std::uint8_t { random, grid, clustered, coincident };
inline constexpr std::array layouts{Layout::random, Layout::grid, Layout::clustered,
                                    Layout::coincident};

/// One point per hectare on a 3:2 field, as in the paper, with node 0 in the corner.
inline Points make_points(Layout layout, std::size_t count, Random& random) {
  const auto columns =
      static_cast<std::size_t>(std::lround(std::sqrt(1.5 * static_cast<double>(count))));
  const double width = 100.0 * static_cast<double>(columns);
  const auto anywhere = [&] {
    const double east = random.between(0, width);
    return Eigen::Vector2d(east, random.between(0, width / 1.5));
  };
  Points centres(layout == Layout::coincident ? count / 4 + 1 : count / 100 + 3);
  std::ranges::generate(centres, anywhere);
  Points points(count, Eigen::Vector2d::Zero());
  for (std::size_t node = 1; node < count; ++node) {
    const std::size_t row = node / columns;
    if (layout == Layout::grid) {
      points[node] = 100 * Eigen::Vector2d(node % columns, row);
    } else if (layout == Layout::random) {
      points[node] = anywhere();
    } else {
      points[node] = centres[random.below(centres.size())];
      if (layout == Layout::clustered) {
        const double radius = 40 * random.exponential();
        const double angle = random.between(0, 6.283);
        points[node] += radius * Eigen::Vector2d(std::cos(angle), std::sin(angle));
      }
    }
  }
  return points;
}

/// The paper's set-up: 600 nodes, 10 m/s, batteries of 20 to 30 minutes.
inline PointProblem paper_problem(Layout layout, std::size_t drones, std::uint64_t seed) {
  Random random(seed);
  PointProblem problem{.graph = PointGraph(make_points(layout, 600, random))};
  for (std::size_t drone = 0; drone < drones; ++drone) {
    problem.fleet.push_back({.flight_time_s = random.between(1200, 1800)});
  }
  return problem;
}

/// Mixed speeds, batteries, starts and ends, and perhaps rewards.
template <Graph G>
Problem<G> with_mixed_fleet(G graph, std::size_t drones, Random& random) {
  using S = typename G::Scalar;
  Problem<G> problem{.graph = std::move(graph)};
  const std::size_t count = problem.graph.size();
  const bool one_base = random.chance(0.4);
  for (std::size_t index = 0; index < drones; ++index) {
    const double most_s = 40 + 24 * static_cast<double>(count) / static_cast<double>(drones);
    Drone<S> drone{.flight_time_s = static_cast<S>(random.between(0, most_s))};
    drone.speed_mps = static_cast<S>(8 + 2 * random.below(3));
    drone.start = one_base ? 0 : random.below(count);
    if (!one_base && random.chance(0.5)) {
      drone.end = random.below(count);
    }
    problem.fleet.push_back(drone);
  }
  if (random.chance(0.5)) {
    for (std::size_t node = 0; node < count; ++node) {
      problem.rewards.push_back(static_cast<S>(random.below(6)));
    }
  }
  return problem;
}

/// Adds, each by chance: wind, turns, climb, reserve, delays and the low-battery rule.
inline PointProblem hard_problem(std::size_t nodes, std::size_t drones, Random& random) {
  const Layout layout = layouts[random.below(layouts.size())];
  auto problem = with_mixed_fleet(PointGraph(make_points(layout, nodes, random)), drones, random);
  if (random.chance(0.6)) {
    problem.model = FlightModel::multirotor();
    for (Drone<>& drone : problem.fleet) {
      drone.altitude_m = random.between(0, 20);
      drone.flight_time_s *= 1.5;
      drone.delay_s = random.chance(0.2) ? 30 : 0;
    }
  }
  if (random.chance(0.5)) {
    const double speed_mps = random.between(0, 7);
    problem.model.wind = Wind::from_direction(speed_mps, random.between(0, 360));
  }
  if (random.chance(0.3)) {
    problem.low_battery = {.battery = 0.5, .radius_m = random.between(0, 500)};
  }
  return problem;
}

/// Asymmetric and far from metric, with a share of the arcs forbidden.
inline MatrixGraph<> random_matrix(std::size_t count, Random& random, double forbidden = 0) {
  const auto size = static_cast<Eigen::Index>(count);
  Eigen::MatrixXd distances(size, size);
  for (double& metres : distances.reshaped()) {
    metres = random.chance(forbidden) ? detail::infinity : 10.0 + random.below(400);
  }
  distances.diagonal().setZero();
  return MatrixGraph(distances);
}

inline Eigen::MatrixXd distance_matrix(const Points& points) {
  const auto size = static_cast<Eigen::Index>(points.size());
  return Eigen::MatrixXd::NullaryExpr(size, size, [&](Eigen::Index from, Eigen::Index to) {
    return (points[static_cast<std::size_t>(from)] - points[static_cast<std::size_t>(to)]).norm();
  });
}

}  // namespace swarmplan::test
