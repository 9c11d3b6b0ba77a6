#pragma once

// Seeded terrain: hills, hollows, cliffs and voids.

#include <cmath>
#include <limits>

#include "support/random_surveys.hpp"

namespace swarmplan::test {

/// A square grid round the origin of `at_metres`.
template <class Height>
field::Terrain terrain_of(double reach_m, double cell_m, Height height_m) {
  const auto side = static_cast<std::size_t>(2 * reach_m / cell_m) + 1;
  field::Terrain terrain{at_metres(0, 0), cell_m, side, std::vector<float>(side * side)};
  for (std::size_t cell = 0; cell < side * side; ++cell) {
    terrain.heights_m[cell] =
        static_cast<float>(height_m(terrain.place_of(cell % side, cell / side)));
  }
  return terrain;
}

inline field::Terrain random_hills(Random& random) {
  struct Form {
    Eigen::Vector2d centre;
    double radius_m;
    double rise_m;
  };
  const auto forms = [&](std::size_t count, double least_m, double most_m, double steepest) {
    std::vector<Form> found;
    while (found.size() < count) {
      const Eigen::Vector2d centre = point_within(random, 700);
      const double radius_m = random.between(least_m, most_m);
      found.push_back({centre, radius_m, radius_m * steepest * random.between(-0.5, 1)});
    }
    return found;
  };
  const std::vector<Form> hills = forms(2 + random.below(6), 60, 500, 0.8);
  const std::vector<Form> mesas = forms(random.below(3), 30, 600, 0.3);
  const std::vector<Form> voids = forms(one_of<std::size_t>(random, {0, 0, 1, 3}), 10, 150, 0);
  const Eigen::Vector2d tilt = point_within(random, 0.2);
  const auto height_m = [&](const Eigen::Vector2d& point) {
    const auto away = [&](const Form& form) {
      return (point - form.centre).norm() / form.radius_m;
    };
    double metres = 1200 + tilt.dot(point);
    for (const Form& hill : hills) {
      metres += hill.rise_m * std::exp(-away(hill) * away(hill));
    }
    for (const Form& mesa : mesas) {
      metres += away(mesa) < 1 ? mesa.rise_m : 0;
    }
    const bool missing = std::ranges::any_of(voids, [&](const Form& gap) { return away(gap) < 1; });
    return missing ? std::numeric_limits<double>::quiet_NaN() : metres;
  };
  return terrain_of(1900, one_of(random, {10.0, 20.0, 30.0, 30.0}), height_m);
}

inline field::Survey over_random_hills(Random& random, field::Survey survey) {
  survey.terrain = random_hills(random);
  survey.clearance_m = one_of(random, {15.0, 30.0, 30.0, 40.0});
  survey.ceiling_straight_down = random.chance(0.15);
  return survey;
}

}  // namespace swarmplan::test
