#pragma once

#include <algorithm>
#include <cmath>

#include "swarmplan/field/shares/mend.hpp"
#include "swarmplan/field/shares/sharers.hpp"
#include "swarmplan/field/shares/sorties.hpp"

namespace swarmplan::detail {

/// Over terrain, the search's prices are estimates. This times each share with its real heights,
/// and shares out again what overfills a battery, or was left while one had room.
class PriceCorrector {
 public:
  PriceCorrector(const Site& site, Sorties& sorties, Lanes& left)
      : site_(&site), sorties_(&sorties), shares_(&sorties.searching), left_(&left) {}

  void run() {
    share_until_settled();
    shed_overruns();
    squeeze_in_the_rest();
  }

 private:
  /// Budgets move in steps, so that a hair's difference in the terrain changes no plan.
  static constexpr double step = 0.015;

  void share_until_settled() {
    constexpr int searches = 3;
    constexpr int most_passes = 8;
    double left_before_m = infinity;
    for (int pass = 0; pass < most_passes; ++pass) {
      const bool overfull = shed_overruns();
      const double left_m = total_length_m(*left_);
      if (left_->empty() || (!overfull && left_m >= left_before_m)) {
        return;
      }
      left_before_m = left_m;
      if (std::ranges::none_of(*shares_, [](const Share& share) { return share.lanes.empty(); })) {
        add_round(*site_, *sorties_);
      }
      share_again(pass < searches, pass + 1);
    }
  }

  /// The last few lanes go to the share with the most battery to spare, if they really fit.
  void squeeze_in_the_rest() {
    constexpr std::size_t most_lanes = 24;
    if (left_->size() > most_lanes || shares_->empty()) {
      return;
    }
    for (const Lane& lane : std::exchange(*left_, {})) {
      std::size_t roomiest = 0;
      double most_s = -infinity;
      for (std::size_t index = 0; index < shares_->size(); ++index) {
        const Share& share = (*shares_)[index];
        const bool can = !share.lanes.empty() && lane.suits(share.swath_m) &&
                         site_->airspace().connects(share.lanes.front().from, lane.from);
        if (const double spare_s = can ? share.budget_s - real_s(index) : -infinity;
            spare_s > most_s) {
          most_s = spare_s;
          roomiest = index;
        }
      }
      Share& share = (*shares_)[roomiest];
      if (most_s > lane.length() / site_->drones[share.drone].performance.speed_mps) {
        const Share before = std::exchange(share, with_lane(*site_, share, lane));
        if (real_s(roomiest) <= share.budget_s) {
          continue;
        }
        share = before;
      }
      left_->push_back(lane);
    }
  }

  /// Most shares come through a pass unchanged, and heights are dear to find.
  double real_s(std::size_t index) {
    Share share = (*shares_)[index];
    share.lanes = join_lanes(share.lanes);
    timed_.resize(shares_->size());
    auto& [lanes, seconds] = timed_[index];
    const auto same = [](const Lane& one, const Lane& other) {
      return one.from == other.from && one.to == other.to;
    };
    if (!std::ranges::equal(lanes, share.lanes, same)) {
      const ShapedFlight flight = shape_flight(*site_, share);
      // A flight that breaks the low-battery rule counts as a little too long.
      seconds = flight.fits ? flight.times.battery_s
                            : std::max(flight.times.battery_s, share.budget_s + 1);
      lanes = share.lanes;
    }
    return seconds;
  }

  /// Returns whether there were any.
  bool shed_overruns() {
    bool any = false;
    for (std::size_t index = 0; index < shares_->size(); ++index) {
      Share& share = (*shares_)[index];
      while (!share.lanes.empty() && real_s(index) > share.budget_s) {
        left_->insert(left_->begin(), share.lanes.back());
        share.lanes.pop_back();
        any = true;
      }
    }
    return any;
  }

  /// Each budget is scaled by how its share was misjudged, with more in hand at each pass. Without
  /// a search, the lanes left only go to idle batteries.
  void share_again(bool searching, int caution) {
    Routing routing(*site_, *shares_, *left_);
    for (std::size_t index = 0; index < shares_->size(); ++index) {
      const Share& share = (*shares_)[index];
      const double priced_s = FlightCosts(routing.problem, index).tour_s(routing.visits[index]);
      const double ratio = share.lanes.empty() ? 1 + 2 * step * caution : real_s(index) / priced_s;
      double& budget_s = routing.problem.graph.flyers[index].budget_s;
      budget_s = std::max(budget_s / (step * (std::round(ratio / step) + caution)),
                          share.lanes.empty() && !share.airborne ? 0 : priced_s);
    }
    weigh_by_last_seen(*site_, routing.problem);
    *left_ = searching ? sharing_by_replan({})(*site_, routing, {}, *shares_)
                       : routing.assign(with_loose_dealt(routing), *shares_);
  }

  const Site* site_;
  Sorties* sorties_;
  Shares* shares_;
  Lanes* left_;
  std::vector<std::pair<Lanes, double>> timed_;  ///< By share.
};

}  // namespace swarmplan::detail
