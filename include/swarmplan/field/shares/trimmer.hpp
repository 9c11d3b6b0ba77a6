#pragma once

#include <array>
#include <vector>

#include "swarmplan/field/flights/shape_flight.hpp"

namespace swarmplan::detail {

/// Trades time against ground on routed shares. The links between lanes see ground too, so lane
/// ends can slide in, and some lanes can go, at little loss; where ground is missed, they slide
/// out.
class Trimmer {
 public:
  /// The grid must show the shares (see `draw`), and goes on doing so. Coverage is never trimmed
  /// below `floor_m2`.
  Trimmer(const Site& site, CoverageGrid& grid, Shares& shares, double floor_m2)
      : site_(&site), grid_(&grid), shares_(&shares), floor_m2_(floor_m2) {
    for (const Share& share : shares) {
      spare_s_.push_back(share.lanes.empty()
                             ? 0
                             : share.budget_s - shape_flight(site, share).times.battery_s -
                                   misjudged_s);
    }
  }

  /// Gives up the ground that is dearest to see, until the floor is met.
  void trim() {
    for (const double rate : {0.01, 0.04, 0.08, 0.12, 0.17, 0.23, 0.3, 0.4}) {
      pass(rate, true);
    }
  }

  /// Adds the ground that is cheapest to see, until the floor is met or the batteries are full.
  void mend() {
    for (const double rate : {0.4, 0.25, 0.15, 0.08, 0.03, 0.01}) {
      if (grid_->seen_m2() < floor_m2_) {
        pass(rate, false);
      }
    }
  }

 private:
  /// Changes are priced a few legs at a time, and their sum may be off by this much.
  static constexpr double misjudged_s = 1;

  struct Price {
    double seconds;
    double seen_m2;
  };

  /// A second of flight is worth `rate` times the ground that a second on a lane sees.
  void pass(double rate, bool trimming) {
    trimming_ = trimming;
    for (share_ = 0; share_ < shares_->size(); ++share_) {
      m2_per_second_ = rate * share().swath_m * drone().speed_mps;
      grid_->use_swath(share().swath_m);
      for (std::size_t lane = 0; lane < share().lanes.size(); ++lane) {
        if (!trimming && grid_->seen_m2() >= floor_m2_) {
          return;
        }
        slide(lane, &Lane::from, &Lane::to);
        slide(lane, &Lane::to, &Lane::from);
      }
      for (std::size_t lane = share().lanes.size(); trimming && lane-- > 0;) {
        try_without(lane);
      }
    }
  }

  const Performance& drone() { return site_->drones[share().drone].performance; }
  Share& share() { return (*shares_)[share_]; }

  /// Of a link, with the lanes on either side of it, so that the turns onto them are counted.
  double time_round_s(std::size_t first_lane, Polyline path, std::size_t next_lane) {
    const Lanes& lanes = share().lanes;
    if (path.empty()) {
      return infinity;
    }
    if (first_lane > 0) {
      path.insert(path.begin(), lanes[first_lane - 1].from);
    }
    if (next_lane < lanes.size()) {
      path.push_back(lanes[next_lane].to);
    }
    LegClock clock(drone(), at_height(path.front(), 0));
    for (const Vec2& point : path) {
      clock.fly_to(at_height(point, 0));
    }
    return clock.seconds() +
           (site_->hills() != nullptr ? site_->hills()->rough.extra_s(drone(), path) : 0);
  }

  bool accept(const Price& now, const Price& then) {
    const double added_s = then.seconds - now.seconds;
    const double gained_m2 = then.seen_m2 - now.seen_m2;
    const bool allowed = (gained_m2 >= 0 || (trimming_ && then.seen_m2 >= floor_m2_)) &&
                         (added_s <= 0 || added_s < spare_s_[share_]);
    if (allowed && gained_m2 - m2_per_second_ * added_s > 1e-6) {
      spare_s_[share_] -= added_s;
      return true;
    }
    return false;
  }

  /// Moves one end of a lane along it. Only the ground near that end is recounted: for the time
  /// being, the lane stands in the grid as a fixed part and a tip.
  void slide(std::size_t index, Vec2 Segment::* moving, Vec2 Segment::* fixed) {
    Lane& lane = share().lanes[index];
    const double swath_m = share().swath_m;
    const std::size_t link = moving == &Lane::from ? index : index + 1;
    const Vec2 outwards = (lane.*moving - lane.*fixed).normalized();
    double tip_m = std::min(lane.length(), 3 * swath_m);
    const std::array body{lane.*fixed, Vec2(lane.*moving - tip_m * outwards)};
    const auto price = [&] {
      Polyline path = link_before(*site_, share(), link);
      const double seconds = time_round_s(link, path, link);
      path.insert(moving == &Lane::from ? path.end() : path.begin(), body.back());
      return Price{seconds, grid_->seen_m2() + grid_->gain_m2(path)};
    };
    grid_->remove(std::array{lane.from, lane.to});
    grid_->remove(link_before(*site_, share(), link));
    grid_->add(body);
    Price now = price();
    const auto try_step = [&](double step_m) {
      const Vec2 before = lane.*moving;
      // A lane along a wall seems to see nothing of its own, since the grid knows no heights.
      const bool forbidden = step_m < 0 && !trimming_ && site_->hills() != nullptr;
      if (forbidden || tip_m + step_m < shortest_lane_m ||
          !site_->airspace().clear({before, before + step_m * outwards})) {
        return false;
      }
      lane.*moving += step_m * outwards;
      if (const Price then = price(); accept(now, then)) {
        now = then;
        tip_m += step_m;
        return true;
      }
      lane.*moving = before;
      return false;
    };
    const double scale_m = std::min(swath_m, std::max(lane.length(), swath_m / 4));
    for (const double step_m : {scale_m / 2, scale_m / 5, scale_m / 12}) {
      while (try_step(-step_m) || try_step(step_m)) {
      }
    }
    grid_->remove(body);
    grid_->add(link_before(*site_, share(), link));
    grid_->add(std::array{lane.from, lane.to});
  }

  void try_without(std::size_t index) {
    Lanes& lanes = share().lanes;
    if (lanes.size() == 1) {
      return;
    }
    Polyline with = link_before(*site_, share(), index);
    std::ranges::copy(link_before(*site_, share(), index + 1), std::back_inserter(with));
    const Price now{time_round_s(index, with, index + 1), grid_->seen_m2()};
    const Lane lane = lanes[index];
    const auto place = lanes.erase(lanes.begin() + static_cast<std::ptrdiff_t>(index));
    const Polyline without = link_before(*site_, share(), index);
    grid_->remove(with);
    const Price then{time_round_s(index, without, index),
                     grid_->seen_m2() + grid_->gain_m2(without)};
    if (accept(now, then)) {
      grid_->add(without);
    } else {
      lanes.insert(place, lane);
      grid_->add(with);
    }
  }

  const Site* site_;
  CoverageGrid* grid_;
  Shares* shares_;
  double floor_m2_;
  std::vector<double> spare_s_;  ///< By share.
  std::size_t share_ = 0;
  double m2_per_second_ = 0;
  bool trimming_ = true;
};

}  // namespace swarmplan::detail
