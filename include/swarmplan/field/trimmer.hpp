#pragma once

#include <array>
#include <vector>

#include "swarmplan/field/geometry/coverage_grid.hpp"
#include "swarmplan/field/sweep.hpp"
#include "swarmplan/field/trip.hpp"

namespace swarmplan::detail {

/// Trades time against ground on routed trips. The links between lanes see ground too, so lane
/// ends can slide in, and some lanes can go, at little loss; where ground is missed, they slide
/// out.
class Trimmer {
 public:
  /// The grid is redrawn from the trips, and from what was `flown` before them. Coverage is never
  /// trimmed below `floor_m2`.
  Trimmer(const field::Survey& survey, const Airspace& airspace, CoverageGrid& grid, Trips& trips,
          double floor_m2, std::span<const Polyline> flown = {})
      : survey_(&survey), airspace_(&airspace), grid_(&grid), trips_(&trips), floor_m2_(floor_m2) {
    grid.clear();
    for (const Polyline& path : flown) {
      grid.add(path);
    }
    for (const Trip& trip : trips) {
      const Polyline path = path_of(airspace, trip);
      grid.add(path);
      spare_s_.push_back(trip.craft.flight_time_s * (trip.craft.battery - survey.model.reserve) -
                         survey.model.takeoff_s(trip.craft.altitude_m) -
                         survey.model.landing_s(trip.craft.altitude_m) -
                         level_time_s(survey.model, trip.craft.speed_mps, path));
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
  struct Price {
    double seconds;
    double seen_m2;
  };

  /// A second of flight is worth `rate` times the ground that a second on a lane sees.
  void pass(double rate, bool trimming) {
    trimming_ = trimming;
    for (trip_ = 0; trip_ < trips_->size(); ++trip_) {
      m2_per_second_ = rate * survey_->swath_m * trip().craft.speed_mps;
      for (std::size_t lane = 0; lane < trip().lanes.size(); ++lane) {
        if (!trimming && grid_->seen_m2() >= floor_m2_) {
          return;
        }
        slide(lane, &Lane::from, &Lane::to);
        slide(lane, &Lane::to, &Lane::from);
      }
      for (std::size_t lane = trip().lanes.size(); trimming && lane-- > 0;) {
        try_without(lane);
      }
    }
  }

  Trip& trip() { return (*trips_)[trip_]; }

  /// Of a link, with the lanes on either side of it, so that the turns onto them are counted.
  double time_round_s(std::size_t first_lane, Polyline path, std::size_t next_lane) {
    const Lanes& lanes = trip().lanes;
    if (path.empty()) {
      return infinity;
    }
    if (first_lane > 0) {
      path.insert(path.begin(), lanes[first_lane - 1].from);
    }
    if (next_lane < lanes.size()) {
      path.push_back(lanes[next_lane].to);
    }
    return level_time_s(survey_->model, trip().craft.speed_mps, path);
  }

  bool accept(const Price& now, const Price& then) {
    const double added_s = then.seconds - now.seconds;
    const double gained_m2 = then.seen_m2 - now.seen_m2;
    const bool allowed = (gained_m2 >= 0 || (trimming_ && then.seen_m2 >= floor_m2_)) &&
                         (added_s <= 0 || added_s < spare_s_[trip_]);
    if (allowed && gained_m2 - m2_per_second_ * added_s > 1e-6) {
      spare_s_[trip_] -= added_s;
      return true;
    }
    return false;
  }

  /// Moves one end of a lane along it. Only the ground near that end is recounted: for the time
  /// being, the lane stands in the grid as a fixed part and a tip.
  void slide(std::size_t index, Vec2 Lane::* moving, Vec2 Lane::* fixed) {
    Lane& lane = trip().lanes[index];
    const double swath_m = survey_->swath_m;
    const std::size_t link = moving == &Lane::from ? index : index + 1;
    const Vec2 outwards = (lane.*moving - lane.*fixed).normalized();
    double tip_m = std::min(lane.length(), 3 * swath_m);
    const std::array body{lane.*fixed, Vec2(lane.*moving - tip_m * outwards)};
    const auto price = [&] {
      Polyline path = link_before(*airspace_, trip(), link);
      const double seconds = time_round_s(link, path, link);
      path.insert(moving == &Lane::from ? path.end() : path.begin(), body.back());
      return Price{seconds, grid_->seen_m2() + grid_->gain_m2(path)};
    };
    grid_->remove(std::array{lane.from, lane.to});
    grid_->remove(link_before(*airspace_, trip(), link));
    grid_->add(body);
    Price now = price();
    const auto try_step = [&](double step_m) {
      const Vec2 before = lane.*moving;
      if (tip_m + step_m < shortest_lane_m ||
          !airspace_->clear({before, before + step_m * outwards})) {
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
    grid_->add(link_before(*airspace_, trip(), link));
    grid_->add(std::array{lane.from, lane.to});
  }

  void try_without(std::size_t index) {
    Lanes& lanes = trip().lanes;
    if (lanes.size() == 1) {
      return;
    }
    Polyline with = link_before(*airspace_, trip(), index);
    std::ranges::copy(link_before(*airspace_, trip(), index + 1), std::back_inserter(with));
    const Price now{time_round_s(index, with, index + 1), grid_->seen_m2()};
    const Lane lane = lanes[index];
    const auto place = lanes.erase(lanes.begin() + static_cast<std::ptrdiff_t>(index));
    const Polyline without = link_before(*airspace_, trip(), index);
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

  const field::Survey* survey_;
  const Airspace* airspace_;
  CoverageGrid* grid_;
  Trips* trips_;
  double floor_m2_;
  std::vector<double> spare_s_;  ///< By trip.
  std::size_t trip_ = 0;
  double m2_per_second_ = 0;
  bool trimming_ = true;
};

/// Mends the fleet's trips after their lanes have been shared out in pieces.
inline void mend_trips(const field::Survey& survey, const Site& site, CoverageGrid& grid,
                       Trips& trips, double floor_m2, std::span<const Polyline> flown = {}) {
  Trips mended = trips;
  for (Trip& trip : mended) {
    // The low-battery rule is judged lane by lane, and so more strictly on a longer one.
    trip.lanes = survey.low_battery ? trip.lanes : join_lanes(trip.lanes);
  }
  Trimmer(survey, *site.airspace, grid, mended, floor_m2, flown).mend();
  const Routing routing(survey, site, mended);
  for (std::size_t trip = 0; trip < trips.size(); ++trip) {
    if (!whole_tour(FlightCosts(routing.problem, trip), routing.visits[trip]).nodes.empty()) {
      trips[trip] = std::move(mended[trip]);
    }
  }
}

}  // namespace swarmplan::detail
