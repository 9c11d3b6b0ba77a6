#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/lanes/lane_design.hpp"

// The fleet's links are not those that the lanes were trimmed for, and may miss some ground.

namespace swarmplan::detail {

/// The share with a lane put in, either way round, where that lengthens it least.
inline Share with_lane(const Site& site, Share share, const Lane& lane) {
  double least_m = infinity;
  std::pair best{share.lanes.begin(), lane};
  for (auto next = share.lanes.begin();; ++next) {
    const Vec2 from = next == share.lanes.begin() ? origin_of(site, share).gate() : (next - 1)->to;
    const Vec2 to = next == share.lanes.end() ? site.drones[share.drone].home.gate() : next->from;
    for (const Lane& way : {lane, lane.over(lane.reversed())}) {
      if (const double added_m =
              (way.from - from).norm() + (to - way.to).norm() - (to - from).norm();
          added_m < least_m) {
        least_m = added_m;
        best = {next, way};
      }
    }
    if (next == share.lanes.end()) {
      share.lanes.insert(best.first, best.second);
      return share;
    }
  }
}

/// Gives a lane to the share that it costs least, if any has the battery and it is worth the time.
inline bool add_if_worthwhile(const Site& site, Shares& shares, const Lane& lane, double gain_m2) {
  constexpr double least_rate = 0.03;  // Of the ground that the flight sweeps in a second.
  Share* taker = nullptr;
  Share best;
  double least_s = infinity;
  for (Share& share : shares) {
    if (share.lanes.empty() || !site.airspace().connects(share.lanes.front().from, lane.from)) {
      continue;
    }
    const ShapedFlight longer = shape_flight(site, with_lane(site, share, lane));
    const double before_s = shape_flight(site, share).times.battery_s;
    const double added_s = longer.times.battery_s - before_s;
    const double worth_s =
        before_s * gain_m2 / (least_rate * share.swath_m * length_m(path_of(site, share)));
    if (longer.fits && longer.times.battery_s <= share.budget_s &&
        added_s < std::min(least_s, worth_s)) {
      taker = &share;
      best = longer.share;
      least_s = added_s;
    }
  }
  if (taker != nullptr) {
    *taker = std::move(best);
  }
  return taker != nullptr;
}

/// Lays lanes over the largest patches that no lane's end can slide out to.
inline void add_patches(const Site& site, Shares& shares, CoverageGrid& grid, double floor_m2) {
  constexpr std::size_t most_patches = 12;
  const double swath_m = site.swaths_m().front();
  GroundSeen seen = site.start.seen;
  std::size_t last_id = site.start.last_lane_id;
  for (const Share& share : shares) {
    seen.add(to_lat_lon(site.frame(), path_of(site, share)), share.swath_m);
    for (const Lane& lane : share.lanes) {
      last_id = std::max(last_id, lane.id);
    }
  }
  std::vector<Shape> patches = (site.visible - seen.shape(site.ground->projection)).parts();
  sort_by(patches, [](const Shape& patch) { return -patch.area(); });
  for (std::size_t patch = 0;
       patch < std::min(patches.size(), most_patches) && grid.seen_m2() < floor_m2; ++patch) {
    // Hairlines would join it to its neighbours.
    const Shape ground = patches[patch].offset(-swath_m / 100);
    if (ground.empty()) {
      continue;
    }
    for (Lane lane : clip_lanes(site.airspace(),
                                Sweeper(ground, swath_m, Performance{}).best(1).front().lanes)) {
      lane.id = ++last_id;
      grid.use_swath(swath_m);
      if (add_if_worthwhile(site, shares, lane, grid.gain_m2(std::array{lane.from, lane.to}))) {
        draw(site, shares, grid);
      }
    }
  }
}

/// Slides lane ends out, and adds lanes if the goal is still clearly missed.
inline void mend(const Site& site, Shares& shares, double forgone_m2) {
  CoverageGrid grid(site.visible, site.swaths_m().front());
  Shares mended = shares;
  for (Share& share : mended) {
    // The low-battery rule is judged lane by lane, and so more strictly on a longer one.
    share.lanes = site.survey().low_battery ? share.lanes : join_lanes(share.lanes);
  }
  draw(site, mended, grid);
  const double planned_m2 = site.start.coverage_planned * site.ground->target.area();
  // Where slivers were left on purpose, a few more are not worth mending either.
  const double floor_m2 =
      std::min(planned_m2, floor_of_m2(grid, site.survey().coverage_goal) - 1.5 * forgone_m2);
  Trimmer(site, grid, mended, floor_m2).mend();
  if (const double clear_miss_m2 = floor_m2 - 0.0015 * grid.total_m2();
      grid.seen_m2() < clear_miss_m2) {
    add_patches(site, mended, grid, clear_miss_m2);
  }
  for (std::size_t share = 0; share < shares.size(); ++share) {
    if (!mended[share].lanes.empty() && shape_flight(site, mended[share]).fits) {
      shares[share] = std::move(mended[share]);
    }
  }
}

}  // namespace swarmplan::detail
