#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/shares/share.hpp"
#include "swarmplan/model/sort.hpp"

// Drones whose spots are close must take turns to climb and to descend. That time is charged to the
// shares before any lane is, so that the timetable finds the room for it.

namespace swarmplan::detail {

/// Beside the slip, the time to get clear of the drone before: upwards and away, or down through
/// the slow end of a landing.
inline constexpr double takeoff_slot_s = field::Separation::slip_s + 6;
inline constexpr double landing_slot_s = field::Separation::slip_s + 12;

/// The drones that fly, in groups whose spots are linked by gaps too narrow to use both at once.
inline std::vector<std::vector<std::size_t>> crowds_of(const Site& site) {
  std::vector<std::vector<std::size_t>> crowds;
  std::vector<bool> placed(site.drones.size());
  for (std::size_t first = 0; first < placed.size(); ++first) {
    if (placed[first] || site.drones[first].role == SiteDrone::Role::absent) {
      continue;
    }
    std::vector<std::size_t>& crowd = crowds.emplace_back(1, first);
    for (std::size_t member = 0; member < crowd.size(); ++member) {
      for (std::size_t other = first + 1; other < placed.size(); ++other) {
        const double gap_m =
            (site.drones[other].home.point() - site.drones[crowd[member]].home.point()).norm();
        if (!placed[other] && site.drones[other].role != SiteDrone::Role::absent &&
            gap_m < field::Separation::sideways_m + 1) {
          placed[other] = true;
          crowd.push_back(other);
        }
      }
    }
  }
  return crowds;
}

/// First up is first down. Past some number, one more drone costs more in turns than it saves: it
/// would have to be last up and first down, and so flies only if that pays.
inline void charge_takeoffs(const std::vector<Share*>& waiting, double work_s) {
  constexpr double turn_s = takeoff_slot_s + landing_slot_s;
  double worthwhile = 1;
  while (worthwhile < static_cast<double>(waiting.size()) &&
         (worthwhile + 1) * worthwhile * turn_s < 2 * work_s) {
    ++worthwhile;
  }
  double rank = 0;
  for (Share* share : waiting) {
    share->delay_s =
        rank * takeoff_slot_s + (rank < worthwhile ? worthwhile - 1 - rank : rank) * landing_slot_s;
    ++rank;
  }
}

/// Each must be down a slot before the one with the next fuller battery must, so that the fuller
/// can always wait for the emptier.
inline void charge_landings(const Site& site, std::vector<Share*> in_the_air) {
  sort_by(in_the_air, [](const Share* share) { return -share->budget_s; });
  double latest_s = infinity;
  double rank = 0;
  for (Share* share : in_the_air) {
    const double stop_s = site.drones[share->drone].performance.full_turn_s();
    share->budget_s = std::min(share->budget_s, latest_s);
    latest_s = share->budget_s - landing_slot_s - stop_s;
    share->delay_s = rank++ * landing_slot_s;
  }
}

/// `first` has each searching drone's first share, and `lanes_m` is what they have to fly.
inline void charge_slots(const Site& site, Shares& first, double lanes_m) {
  double fleet_mps = 0;
  for (const Share& share : first) {
    fleet_mps += site.drones[share.drone].performance.speed_mps;
  }
  for (const std::vector<std::size_t>& crowd : crowds_of(site)) {
    std::vector<Share*> waiting;
    std::vector<Share*> in_the_air;
    for (Share& share : first) {
      if (std::ranges::count(crowd, share.drone) > 0) {
        (share.airborne ? in_the_air : waiting).push_back(&share);
      }
    }
    charge_takeoffs(waiting, lanes_m / fleet_mps * static_cast<double>(waiting.size()));
    charge_landings(site, in_the_air);
  }
}

}  // namespace swarmplan::detail
