#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/shares/sorties.hpp"

namespace swarmplan::detail {

/// Every battery that the fleet may fly in so many rounds. A share's delay is the time at which it
/// is likely to begin: waits to land put off no find.
inline Sorties batteries_of(const Site& site, std::size_t rounds) {
  Sorties sorties = sorties_of(site, drones_that_can_go_on(site), 0, rounds);
  std::vector<double> ready_s(site.drones.size());
  for (const std::vector<std::size_t>& crowd : crowds_of(site)) {
    double turn_s = 0;
    for (const std::size_t drone : crowd) {
      ready_s[drone] =
          site.drones[drone].in_the_air ? 0 : std::exchange(turn_s, turn_s + takeoff_slot_s);
    }
  }
  for (const Share& share : sorties.homing) {
    ready_s[share.drone] = shape_flight(site, share).times.duration_s;
  }
  for (Share& share : sorties.searching) {
    share.delay_s = ready_s[share.drone] + (share.swaps_battery ? site.survey().swap_s : 0);
    ready_s[share.drone] = share.delay_s + std::max(0.0, share.budget_s);
  }
  return sorties;
}

/// How far the batteries fly before the horizon.
inline double range_m(const Site& site, const Shares& batteries, double horizon_s = infinity) {
  double metres = 0;
  for (const Share& share : batteries) {
    metres += std::max(0.0, std::min(share.budget_s, horizon_s - share.delay_s)) *
              site.drones[share.drone].performance.speed_mps;
  }
  return metres;
}

inline double last_landing_s(const Shares& batteries) {
  double latest_s = 0;
  for (const Share& share : batteries) {
    latest_s = std::max(latest_s, share.delay_s + share.budget_s);
  }
  return latest_s;
}

}  // namespace swarmplan::detail
