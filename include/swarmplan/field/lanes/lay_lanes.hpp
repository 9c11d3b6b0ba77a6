#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/lanes/bands.hpp"
#include "swarmplan/field/lanes/lane_design.hpp"

namespace swarmplan::detail {

/// The second stage's value: what is to be flown.
struct LaidLanes {
  SitePointer site;
  Lanes loose{};  ///< In the order of a good single tour, if they are newly laid.
  std::vector<std::vector<Lanes>>
      intended{};  ///< By drone and sortie: what an earlier plan gave it.

  double forgone_m2 = 0;  ///< Short of the goal, on purpose.

  [[nodiscard]] Lanes all() const {
    Lanes lanes;
    for (const std::vector<Lanes>& sorties : intended) {
      for (const Lanes& sortie : sorties) {
        append(lanes, sortie);
      }
    }
    append(lanes, loose);
    return lanes;
  }
};

inline void design_lanes(LaidLanes& laid, const LaneEffort& effort) {
  const Site& site = *laid.site;
  for (const Band& band :
       site.visible.area() < Ground::least_area_m2 ? std::vector<Band>{} : bands_of(site)) {
    if (band.ground.area() >= Ground::least_area_m2) {
      LaneDesigner designer(site, band.ground, band.swath_m, band.drones);
      append(laid.loose, designer.design(effort));
      laid.forgone_m2 += designer.forgone_m2;
    }
  }
}

/// The earlier plan's lanes, out of any new zone, and narrowed if no drone is left that sees
/// enough.
inline void inherit_lanes(LaidLanes& laid) {
  const Site& site = *laid.site;
  const double widest_m = site.swaths_m().back();
  const auto inherited = [&](const std::vector<field::Lane>& lanes) {
    return narrow_lanes(site.airspace(), lanes_in(site.frame(), lanes), widest_m);
  };
  laid.loose = inherited(site.start.open_lanes);
  for (std::size_t drone = 0; drone < site.drones.size(); ++drone) {
    for (const std::vector<field::Lane>& sortie : site.start.drones[drone].intended) {
      laid.intended[drone].push_back(inherited(sortie));
    }
  }
}

/// For the ground beside a new zone that the lanes cut short no longer see.
inline void patch_round_new_zones(LaidLanes& laid) {
  constexpr double least_share = 0.08;
  const Site& site = *laid.site;
  const double swath_m = site.swaths_m().front();
  CoverageGrid grid(site.visible, swath_m);
  site.start.seen.draw_on(grid, site.frame());
  for (const Lane& lane : laid.all()) {
    grid.use_swath(lane.swath_m);
    grid.add(std::array{lane.from, lane.to});
  }
  append(laid.loose, edge_lanes(site, grid, swath_m, least_share));
}

/// The second stage.
inline LaidLanes lay_lanes(const SitePointer& site, const LaneEffort& effort) {
  LaidLanes laid{.site = site, .intended = std::vector<std::vector<Lanes>>(site->drones.size())};
  site->start.under_way ? inherit_lanes(laid) : design_lanes(laid, effort);
  if (site->start.new_zones && site->visible.area() >= Ground::least_area_m2) {
    patch_round_new_zones(laid);
  }
  number_lanes(laid.loose, site->start.last_lane_id);
  return laid;
}

}  // namespace swarmplan::detail
