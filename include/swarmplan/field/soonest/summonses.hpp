#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "swarmplan/field/flights/shape_flight.hpp"
#include "swarmplan/field/site/site.hpp"

namespace swarmplan::detail {

/// A sighting that nobody has flown over since, and the share that goes there first.
struct Summons {
  std::size_t share;
  Lane lane;
  double radius_m = 0;  ///< Of the sighting.
};

inline bool was_flown_over(const Site& site, const field::Sighting& sighting) {
  const GroundSeen& flown = site.start.seen;
  const Vec2 point = site.frame().to_metres(sighting.position);
  for (std::size_t track = sighting.tracks_before; track < flown.tracks.size(); ++track) {
    if (site.ground->projection.line_of(flown.tracks[track]).distance_to(point) <
        flown.swaths_m[track] / 2) {
      return true;
    }
  }
  return false;
}

/// The last metres of a share's way to a point, or to the nearest place that sees it. None if it
/// cannot get there and home.
inline std::optional<Lane> approach(const Site& site, Share share, const Vec2& point) {
  constexpr double length_m = 10;
  if (site.reachable.distance_to(point) > share.swath_m / 2) {
    return std::nullopt;
  }
  const Vec2 end = site.free->holds(point) ? point : FreeSpace::nearest_in(site.reachable, point);
  const Vec2 way = end - origin_of(site, share).point();
  const Vec2 step = length_m * (way.norm() > 2 * length_m ? way.normalized() : Vec2::UnitX());
  const Vec2 across(-step.y(), step.x());
  for (const Vec2& back : {step, across, Vec2(-across), Vec2(-step)}) {
    share.lanes = {{{end - back, end}, share.swath_m}};
    if (site.airspace().holds(share.lanes.front()) && !link_before(site, share, 0).empty()) {
      return shape_flight(site, share).fits ? std::optional(share.lanes.front()) : std::nullopt;
    }
  }
  return std::nullopt;
}

/// The latest sighting first: each gets the share that is there soonest, of those still free.
inline std::vector<Summons> summonses_for(const Site& site, const Shares& batteries,
                                          Warnings& warnings) {
  std::vector<Summons> summonses;
  const std::vector<field::Sighting>& sightings = site.survey().sightings;
  for (auto sighting = sightings.rbegin(); sighting != sightings.rend(); ++sighting) {
    if (was_flown_over(site, *sighting)) {
      continue;
    }
    std::optional<Summons> best;
    double best_s = infinity;
    for (std::size_t index = 0; index < batteries.size(); ++index) {
      Share share = batteries[index];
      const std::optional<Lane> lane =
          approach(site, share, site.frame().to_metres(sighting->position));
      if (!lane || std::ranges::count(summonses, index, &Summons::share) > 0) {
        continue;
      }
      share.lanes = {*lane};
      const SiteDrone& drone = site.drones[share.drone];
      // It does not wait its turn to take off.
      const double arrival_s = (share.swaps_battery ? share.delay_s : 0) +
                               shape_flight(site, share).times.arrivals_s.front() +
                               length_m(link_before(site, share, 0)) / drone.performance.speed_mps;
      if (arrival_s < best_s) {
        best_s = arrival_s;
        best = {index, *lane, sighting->radius_m};
      }
    }
    const std::string place = fmt::format("the sighting at {:.6f},{:.6f}", sighting->position.lat,
                                          sighting->position.lon);
    if (best) {
      summonses.push_back(*best);
      warnings.push_back(
          fmt::format("'{}' goes to {} first", site.name_of(batteries[best->share].drone), place));
    } else {
      warnings.push_back(
          fmt::format("no drone is sent straight to {}: none that is free can get there and home, "
                      "clear of the zones",
                      place));
    }
  }
  return summonses;
}

inline void put_summonses_first(std::span<const Summons> summonses, Shares& shares) {
  for (const Summons& summons : summonses) {
    for (Share& share : shares) {
      std::erase_if(share.lanes, [&](const Lane& lane) {
        return (lane.from == summons.lane.from && lane.to == summons.lane.to) ||
               (lane.from == summons.lane.to && lane.to == summons.lane.from);
      });
    }
  }
  for (const Summons& summons : summonses) {
    Share& share = shares[summons.share];
    share.lanes.insert(share.lanes.begin(), summons.lane);
    share.urgent = true;
  }
}

}  // namespace swarmplan::detail
