#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/flights/shape_flight.hpp"
#include "swarmplan/field/shares/routing.hpp"
#include "swarmplan/field/shares/slots.hpp"

namespace swarmplan::detail {

/// The searching drones, less those in the air that cannot get home with their reserve.
inline std::vector<std::size_t> drones_that_can_go_on(const Site& site) {
  std::vector<std::size_t> drones = site.searchers();
  std::erase_if(drones, [&](std::size_t drone) {
    return site.drones[drone].in_the_air && !shape_flight(site, present_share(site, drone)).fits;
  });
  return drones;
}

/// The batteries that the fleet has, as shares without lanes.
struct Sorties {
  Shares searching{};  ///< Round after round.
  Shares homing{};     ///< Of drones in the air that can only go home on this battery.
  Shares last{};       ///< Each searching drone's latest, without lanes.
  std::size_t rounds = 1;
};

/// Adds a battery for each drone that may have another. A later sortie is delayed as if those
/// before it used all their battery, so the least makespan fills the early ones first.
inline void add_round(const Site& site, Sorties& sorties) {
  ++sorties.rounds;
  for (Share& before : sorties.last) {
    const std::size_t batteries = site.start.drones[before.drone].charge.swaps + sorties.rounds;
    if (batteries <= site.survey().sorties.value_or(batteries) &&
        sorties.searching.size() < limits::drones) {
      const double delay_s = before.delay_s + std::max(0.0, before.budget_s) + site.survey().swap_s;
      before = fresh_share(site, before.drone);
      before.delay_s = delay_s;
      sorties.searching.push_back(before);
    }
  }
}

inline Sorties sorties_of(const Site& site, const std::vector<std::size_t>& drones, double lanes_m,
                          std::size_t rounds) {
  Sorties sorties;
  Shares& last = sorties.last;
  for (std::size_t drone = 0; drone < site.drones.size(); ++drone) {
    if (std::ranges::count(drones, drone) > 0) {
      last.push_back(present_share(site, drone));
    } else if (site.drones[drone].in_the_air) {
      sorties.homing.push_back(present_share(site, drone));
    }
  }
  charge_slots(site, last, lanes_m);

  const Routing bare(site, last);
  for (std::size_t index = 0; index < last.size(); ++index) {
    const FlightCosts costs(bare.problem, index);
    (last[index].airborne && !costs.fits(costs.tour_s({})) ? sorties.homing : sorties.searching)
        .push_back(last[index]);
  }
  while (sorties.rounds < rounds) {
    add_round(site, sorties);
  }
  return sorties;
}

}  // namespace swarmplan::detail
