#pragma once

#include <vector>

#include "swarmplan/field/lanes/sweep.hpp"
#include "swarmplan/field/site/site.hpp"

namespace swarmplan::detail {

/// The ground for the drones of about one swath.
struct Band {
  double swath_m = 0;  ///< The narrowest of theirs.
  std::vector<std::size_t> drones{};
  Shape ground{};
  double rate_m2ps = 0;  ///< At which they see ground.
};

/// The part of a shape that lies between two lines along the frame's direction.
inline Shape strip_of(const Shape& shape, const TurnedFrame& frame, double from_y, double to_y) {
  constexpr double far_m = 4 * limits::survey_radius_m;
  return shape & shape.polygon({frame.out_of({-far_m, from_y}), frame.out_of({far_m, from_y}),
                                frame.out_of({far_m, to_y}), frame.out_of({-far_m, to_y})});
}

inline std::vector<Band> drones_by_swath(const Site& site) {
  constexpr double alike_ratio = 1.15;
  std::vector<std::size_t> drones = site.searchers();
  sort_by(drones, [&](std::size_t drone) { return site.drones[drone].swath_m; });
  std::vector<Band> bands;
  for (const std::size_t index : drones) {
    const SiteDrone& drone = site.drones[index];
    if (bands.empty() || drone.swath_m > alike_ratio * bands.back().swath_m) {
      bands.push_back({.swath_m = drone.swath_m, .ground = site.visible});
    }
    bands.back().drones.push_back(index);
    bands.back().rate_m2ps += bands.back().swath_m * drone.performance.speed_mps;
  }
  return bands;
}

/// Divides the visible ground among the fleet's swaths, along the best sweep's lanes, so that a
/// wide camera is not held to the lanes of a narrow one.
inline std::vector<Band> bands_of(const Site& site) {
  // A wide camera can help with narrow lanes, but not the other way round.
  constexpr double narrowest_bonus = 1.1;
  std::vector<Band> bands = drones_by_swath(site);
  if (bands.size() < 2) {
    return bands;
  }
  bands.front().rate_m2ps *= narrowest_bonus;
  const Performance& first = site.drones[bands.front().drones.front()].performance;
  const TurnedFrame frame(
      Sweeper(site.visible.hull(), bands.front().swath_m, first).best(1).front().angle);
  sort_by(bands, [&](const Band& band) {
    return frame.into(site.drones[band.drones.front()].home.point()).y();
  });
  double total_m2ps = 0;
  for (const Band& band : bands) {
    total_m2ps += band.rate_m2ps;
  }
  const Span extent = extent_across(site.visible.edges(), frame);
  double from_y = extent.from - 1;
  for (Band& band : bands) {
    Span cut{from_y, extent.to + 1};
    while (&band != &bands.back() && cut.length() > 0.01) {
      const double middle = (cut.from + cut.to) / 2;
      const bool enough = strip_of(site.visible, frame, from_y, middle).area() >
                          site.visible.area() * band.rate_m2ps / total_m2ps;
      (enough ? cut.to : cut.from) = middle;
    }
    band.ground = strip_of(site.visible, frame, from_y, cut.to);
    from_y = cut.to;
  }
  return bands;
}

}  // namespace swarmplan::detail
