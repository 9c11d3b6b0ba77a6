#pragma once

// Seeded beliefs about where the person is, for a `random_survey`.

#include "support/random_surveys.hpp"

namespace swarmplan::test {

inline field::LatLon random_place(Random& random, double radius_m) {
  const Eigen::Vector2d point = point_within(random, radius_m);
  return at_metres(point.x(), point.y());
}

/// Specks, and one ridge.
inline field::ProbabilityMap random_map(Random& random) {
  constexpr std::size_t side = 40;
  field::ProbabilityMap map{at_metres(0, 0), 30, side, std::vector<float>(side * side)};
  const std::size_t ridge = 15 + random.below(10);
  for (std::size_t cell = 0; cell < map.chances.size(); ++cell) {
    map.chances[cell] = cell % side == ridge ? 5 : one_of(random, {0.0F, 0.2F, 1.0F});
  }
  return map;
}

inline void add_random_belief(Random& random, field::Survey& survey) {
  survey.detection = one_of(random, {1.0, 1.0, 0.6});
  const std::uint32_t form = random.below(4);
  if (form == 0) {
    survey.last_seen = random_place(random, 150);
    survey.rings_m = {80, 170, 300, 700};
  } else if (form == 1) {
    survey.probability = random_map(random);
  } else if (form == 2) {
    survey.areas.push_back(blob(random, point_within(random, 400), 120));
    survey.areas.back().probability = 0.6;
  }
  if (random.chance(0.3)) {
    survey.searched.push_back(
        {"walkers", {{{random_place(random, 400), random_place(random, 400)}, 60}}, 0.8});
  }
  if (random.chance(0.2)) {
    survey.most_waypoints = 30;
  }
}

}  // namespace swarmplan::test
