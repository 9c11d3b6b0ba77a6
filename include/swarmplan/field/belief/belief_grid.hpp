#pragma once

#include <memory>
#include <numeric>
#include <vector>

#include "swarmplan/field/geometry/lattice.hpp"

namespace swarmplan::detail {

/// The chance that the person is at each sample of the areas, and has not been found. Copies share
/// their lattice.
struct BeliefGrid {
  std::shared_ptr<const Lattice> lattice;
  std::vector<float> chances{};
  double elsewhere = 0;  ///< Outside the areas.

  [[nodiscard]] double inside() const {
    return std::accumulate(chances.begin(), chances.end(), 0.0);
  }

  [[nodiscard]] double within(const Shape& ground) const {
    double sum = 0;
    lattice->for_each_in(ground, [&](std::size_t sample) { sum += chances[sample]; });
    return sum;
  }

  void scale(double factor) {
    for (float& chance : chances) {
      chance = static_cast<float>(chance * factor);
    }
    elsewhere *= factor;
  }

  /// Bayes' rule: given that nobody was found, what is left is all there is.
  void normalise() {
    if (const double total = inside() + elsewhere; total > 0) {
      scale(1 / total);
    }
  }

  /// Takes out the chance that a leg finds the person, and returns it.
  double look_along(const Segment& leg, double swath_m, double detection) {
    const auto missed = static_cast<float>(1 - detection);
    double seen = 0;
    lattice->for_each_entering(leg, swath_m / 2, [&](std::size_t sample) {
      seen += chances[sample];
      chances[sample] *= missed;
    });
    return seen * detection;
  }

  /// The same for the first look of a track, all round its start.
  double look_round(const Vec2& point, double swath_m, double detection) {
    double seen = 0;
    lattice->for_each_near({point, point + Vec2(1e-6, 0)}, swath_m / 2, [&](std::size_t sample) {
      seen += chances[sample];
      chances[sample] *= static_cast<float>(1 - detection);
    });
    return seen * detection;
  }

  void look_along(std::span<const Vec2> track, double swath_m, double detection) {
    for (std::size_t point = 0; point < track.size(); ++point) {
      point == 0 ? look_round(track[0], swath_m, detection)
                 : look_along({track[point - 1], track[point]}, swath_m, detection);
    }
  }

  /// One look at all ground near the track, however often it passes.
  void look_once_along(std::span<const Vec2> track, double swath_m, double detection) {
    std::vector<bool> seen(chances.size());
    for (std::size_t point = 1; point < track.size(); ++point) {
      lattice->for_each_near(
          {track[point - 1], track[point]}, swath_m / 2, [&](std::size_t sample) {
            chances[sample] *= seen[sample] ? 1 : static_cast<float>(1 - detection);
            seen[sample] = true;
          });
    }
  }

  /// Runs `look`, which finds nobody on the hidden ground.
  template <class Look>
  void with_hidden(const Shape& hidden, Look look) {
    std::vector<std::pair<std::size_t, float>> kept;
    lattice->for_each_in(hidden, [&](std::size_t sample) {
      kept.emplace_back(sample, std::exchange(chances[sample], 0));
    });
    look();
    for (const auto& [sample, chance] : kept) {
      chances[sample] += chance;
    }
  }
};

}  // namespace swarmplan::detail
