#pragma once

#include "swarmplan/field/belief/believe.hpp"
#include "swarmplan/field/soonest/pursuit.hpp"

namespace swarmplan::detail {

/// Outwards from where a drone is summoned to.
inline Lanes spiral_from(const Site& site, const Summons& summons) {
  constexpr int sides = 8;
  const double swath_m = summons.lane.swath_m;
  return clip_lanes(
      site.airspace(),
      lay_spiral({summons.lane.to, summons.radius_m, {swath_m}, sides, 2 * swath_m}).front());
}

/// In place of what an earlier replan laid for the same sighting, if the drone is not there yet.
inline void add_spiral(const Site& site, const Summons& summons, SharesDraft& draft) {
  constexpr double same_m = 1;
  const Lanes spiral = spiral_from(site, summons);
  const auto laid_before = [&](const Lane& lane) {
    return (lane.to - summons.lane.to).norm() < same_m ||
           std::ranges::any_of(
               spiral,
               [&](const Lane& side) {
                 return std::max(side.distance_to(lane.from), side.distance_to(lane.to)) < same_m;
               });
  };
  std::erase_if(draft.spare, laid_before);
  for (Share& share : draft.shares) {
    std::erase_if(share.lanes, laid_before);
  }
  Lanes& lanes = draft.shares[summons.share].lanes;
  lanes.insert(lanes.begin(), spiral.begin(), spiral.end());
}

/// The second and third stages for `soonest`, when the drones cannot wait for patterns to race.
/// Each keeps its lanes, and one that is summoned first searches round the sighting. The search is
/// asked only if that leaves lanes over.
inline SharedLanes pursue_in_a_hurry(const SitePointer& site, const SearchOptions& options,
                                     Warnings& warnings) {
  std::size_t rounds = 1;
  for (const DroneAtStart& drone : site->start.drones) {
    rounds = std::max(rounds, drone.intended.size());
  }
  const Sorties sorties = batteries_of(*site, site->survey().sorties ? rounds : rounds + 1);
  SharesDraft draft = as_they_stand(site, sorties);
  if (!sorties.searching.empty()) {
    const BeliefGrid belief = believe(*site);
    const Drafter drafter(*site, belief, sorties.searching,
                          options.horizon_s.value_or(last_landing_s(sorties.searching)), warnings);
    for (const Summons& summons : drafter.summonses()) {
      add_spiral(*site, summons, draft);
    }
    draft = drafter.judged(std::move(draft.shares), std::move(draft.spare), true);
    if (!draft.spare.empty()) {
      const double piece_m = piece_length_m(*site, total_length_m(draft.all_lanes()));
      draft.spare = cut_lanes(draft.spare, piece_m);
      const SharesDraft found = drafter.searched(draft, {}, piece_m, options);
      draft.keep_better(drafter.judged(found.shares, found.spare, true));
    }
  }
  SharedLanes shared = shared_as(site, sorties, std::move(draft.shares));
  shared.left = std::move(draft.spare);
  return shared;
}

}  // namespace swarmplan::detail
