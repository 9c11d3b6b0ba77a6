#pragma once

#include <numeric>
#include <vector>

#include "swarmplan/field/geometry/strip.hpp"
#include "swarmplan/field/lanes/sweep.hpp"
#include "swarmplan/field/site/site.hpp"

namespace swarmplan::detail {

/// The ground for the drones of about one swath.
struct Band {
  double swath_m = 0;  ///< The narrowest of theirs.
  std::vector<std::size_t> drones{};
  Shape ground{};
};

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
  }
  return bands;
}

/// The ground that a band's drones see in that time, or before their batteries end.
inline double capacity_m2(const Site& site, const Band& band, double seconds) {
  constexpr double share_on_lanes = 0.75;
  double square_metres = 0;
  for (const std::size_t index : band.drones) {
    const Performance& drone = site.drones[index].performance;
    const double battery_s =
        drone.usable_s(1) * static_cast<double>(site.survey().sorties.value_or(limits::drones));
    square_metres += share_on_lanes * band.swath_m * drone.speed_mps * std::min(seconds, battery_s);
  }
  return square_metres;
}

/// Each band's share of the ground, such that all finish together.
inline std::vector<double> shares_of_ground(const Site& site, const std::vector<Band>& bands) {
  constexpr double longest_s = 1e7;
  std::vector<double> shares(bands.size());
  double total_m2 = 0;
  double seconds = 1;
  while (seconds < longest_s && total_m2 < site.visible.area()) {
    std::ranges::transform(bands, shares.begin(),
                           [&](const Band& band) { return capacity_m2(site, band, seconds); });
    total_m2 = std::accumulate(shares.begin(), shares.end(), 0.0);
    seconds *= 1.05;
  }
  for (double& share : shares) {
    share /= std::max(total_m2, Ground::least_area_m2);
  }
  return shares;
}

/// Divides the visible ground among the fleet's swaths, along the best sweep's lanes, so that a
/// wide camera is not held to the lanes of a narrow one.
inline std::vector<Band> bands_of(const Site& site) {
  std::vector<Band> bands = drones_by_swath(site);
  if (bands.size() < 2) {
    return bands;
  }
  const Performance& first = site.drones[bands.front().drones.front()].performance;
  const TurnedFrame frame(Sweeper(site.visible.hull(), bands.front().swath_m, first, site.hills())
                              .best(1)
                              .front()
                              .angle);
  sort_by(bands, [&](const Band& band) {
    return frame.into(site.drones[band.drones.front()].home.point()).y();
  });
  const std::vector<double> shares = shares_of_ground(site, bands);
  const Span extent = extent_across(site.visible.edges(), frame);
  double from_y = extent.from - 1;
  for (std::size_t band = 0; band < bands.size(); ++band) {
    Span cut{from_y, extent.to + 1};
    while (band + 1 < bands.size() && cut.length() > 0.01) {
      const double middle = (cut.from + cut.to) / 2;
      const bool enough =
          strip_of(site.visible, frame, from_y, middle).area() > site.visible.area() * shares[band];
      (enough ? cut.to : cut.from) = middle;
    }
    bands[band].ground = strip_of(site.visible, frame, from_y, cut.to);
    from_y = cut.to;
  }
  return bands;
}

}  // namespace swarmplan::detail
