#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/flights/lift.hpp"
#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/site/site.hpp"
#include "swarmplan/field/terrain/ground_missed.hpp"

namespace swarmplan::detail {

/// Beside a wall, the clearance holds a drone so high that it sees only the uphill part of its
/// swath. This lays further lanes between the others, where they see what those miss.
class WallLanes {
 public:
  WallLanes(const Site& site, const Hills& hills, const Shape& ground, const Sight& sight)
      : site_(&site),
        relief_(&hills.relief),
        sight_(sight),
        missed_(ground, hills.relief.filled, sight.swath_m) {}

  Lanes between(const Lanes& lanes) {
    missed_.forget_outside();
    for (const Lane& lane : lanes) {
      add(lane);
    }
    const std::vector<Lanes> candidates = candidates_beside(lanes);
    Lanes found;
    for (const double share : {0.4, 0.28, 0.18, least_share}) {
      for (const Lanes& steps : candidates) {
        for (const Lane& run : runs_worth(steps, share)) {
          add(run);
          found.push_back(run);
        }
      }
    }
    return found;
  }

 private:
  /// Of a swath's width, the least that a lane must gain along its length.
  static constexpr double least_share = 0.1;

  [[nodiscard]] std::pair<Polyline, field::TrackHeights> lifted(const Segment& lane) const {
    std::pair<Polyline, field::TrackHeights> track{{}, {sight_.altitude_m}};
    const FlightLine level{{at_height(lane.from, 0)}, {at_height(lane.to, 0)}};
    for (const FlightPoint& point : Lift(*relief_, sight_, level, std::nullopt).line()) {
      track.first.push_back(ground_under(point.at));
      track.second.heights_m.push_back(point.at.z());
    }
    return track;
  }

  void add(const Segment& lane) {
    const auto [track, heights] = lifted(lane);
    missed_.add(track, heights, sight_.swath_m);
  }

  /// The share of its swath in which it would see missed ground, counting its round ends.
  double gain(const Segment& lane) {
    const double swept_m2 = (lane.length() + 0.8 * sight_.swath_m) * sight_.swath_m;
    if (missed_.missed_near_m2(lane, sight_.swath_m) < least_share / 2 * swept_m2) {
      return 0;
    }
    const auto [track, heights] = lifted(lane);
    return missed_.gain_m2(track, heights, sight_.swath_m) / swept_m2;
  }

  /// Parallel lines in steps, with only the steps that gain anything.
  std::vector<Lanes> candidates_beside(const Lanes& lanes) {
    std::vector<Lanes> candidates;
    for (const Lane& lane : lanes) {
      if (missed_.missed_near_m2(lane, 2 * sight_.swath_m) == 0) {
        continue;
      }
      for (const double aside : {0.5, -0.5, 0.3, -0.3, 0.15, -0.15}) {
        const Vec2 shift = aside * sight_.swath_m * Vec2(-lane.heading().y(), lane.heading().x());
        // It earns less than a whole lane, should the batteries not last for all.
        const Lane moved{{lane.from + shift, lane.to + shift}, sight_.swath_m / 2};
        Lanes steps = cut_lanes(clip_lanes(site_->airspace(), {moved}), sight_.swath_m);
        std::erase_if(steps, [&](const Lane& step) { return gain(step) < least_share / 2; });
        candidates.push_back(std::move(steps));
      }
    }
    return candidates;
  }

  Lanes runs_worth(Lanes steps, double share) {
    std::erase_if(steps, [&](const Lane& step) { return gain(step) < least_share / 2; });
    Lanes runs = join_lanes(steps);
    std::erase_if(runs, [&](const Lane& run) { return gain(run) < share; });
    return runs;
  }

  const Site* site_;
  const Relief* relief_;
  Sight sight_;
  GroundMissed missed_;
};

}  // namespace swarmplan::detail
