#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "swarmplan/field/flights/shape_flight.hpp"
#include "swarmplan/field/soonest/look_ledger.hpp"
#include "swarmplan/field/soonest/patterns.hpp"
#include "swarmplan/field/soonest/tuning.hpp"
#include "swarmplan/model/random.hpp"
#include "swarmplan/search/control/budget.hpp"

namespace swarmplan::detail {

/// Moves, adds and drops one flight's corners wherever that finds the person sooner. Unlike the
/// search, it counts what the links see. It also thins a flight that has too many for a file.
class Polisher {
 public:
  Polisher(const Site& site, Share& share, LookLedger& ledger, double horizon_s, Random& random)
      : site_(&site),
        share_(&share),
        drone_(&site.drones[share.drone].performance),
        ledger_(&ledger),
        random_(&random),
        horizon_s_(horizon_s) {
    for (std::size_t lane = 0; lane < share.lanes.size(); ++lane) {
      extend(link_before(site, share, lane));
      first_ = lane == 0 ? corners_.size() - 1 : first_;
    }
    extend({share.lanes.back().to});
    const std::size_t outward = corners_.size();
    extend(link_before(site, share, share.lanes.size()));
    homeward_ = corners_.size() - outward;
    const ShapedFlight shaped = shape_flight(site, share);
    start_s_ = share.delay_s + shaped.times.arrivals_s.front();
    fills_battery_ = shaped.times.battery_s > tuning::polish::full_battery * share.budget_s;
    most_corners_ =
        static_cast<double>(shaped.line.size()) / shaped.fullness(site) * tuning::polish::full_file;
    if (site.hills() != nullptr) {  // The heights have waypoints of their own.
      most_corners_ *= corner_count() / static_cast<double>(shaped.line.size());
    }
    retime();
  }

  [[nodiscard]] bool too_many_corners() const { return corner_count() > most_corners_; }

  /// Tries a change at each corner. `thinning` tries only to drop them.
  void pass(Budget& budget, bool thinning) {
    price_delays();
    spare_corners_ = most_corners_ - corner_count();
    for (std::size_t corner = first_free();
         corner <= last_free() && (thinning ? spare_corners_ < 0 : budget.spent() < 1); ++corner) {
      thinning || random_->chance(tuning::polish::chance_to_drop) ? try_dropping(corner)
                                                                  : try_reshaping(corner);
      budget.count(tuning::polish::iterations_per_try);
    }
    corner_price_ = too_many_corners()
                        ? tuning::polish::price_rise * (corner_price_ + tuning::polish::least_price)
                        : corner_price_ * tuning::polish::price_fall;
    retime();
  }

  /// Each leg between the ways out and home becomes a lane.
  void finish() {
    Polyline path;
    for (std::size_t corner = first_; corner + homeward_ < corners_.size(); ++corner) {
      path.push_back(corners_[corner].point);
    }
    share_->lanes = lanes_along(path, share_->swath_m);
  }

 private:
  struct Corner {
    Vec2 point;
    double time_s = 0;
    float lead_s = 0;        ///< Of the leg that ends here, as the ledger has it.
    double delay_price = 0;  ///< The earliness that a second's delay from here on loses.
  };
  /// Two corners that stay, and those between them.
  using Stretch = std::vector<Corner>;

  void extend(const Polyline& points) {
    for (const Vec2& point : points) {
      if (corners_.empty() || (point - corners_.back().point).norm() > LegClock::same_place_m) {
        corners_.push_back({point});
      }
    }
  }

  [[nodiscard]] std::size_t first_free() const {
    return std::max<std::size_t>(1, first_ + (share_->urgent ? 2 : 0));
  }

  [[nodiscard]] std::size_t last_free() const {
    return corners_.size() - 1 - std::max<std::size_t>(1, homeward_);
  }

  static double waypoints_for(double leg_m) {
    return std::max(1.0, std::ceil(leg_m / longest_leg_m));
  }

  static double waypoints_of(std::span<const Corner> corners) {
    double count = 0;
    for (std::size_t corner = 1; corner < corners.size(); ++corner) {
      count += waypoints_for((corners[corner].point - corners[corner - 1].point).norm());
    }
    return count;
  }
  [[nodiscard]] double corner_count() const { return 1 + waypoints_of(corners_); }

  [[nodiscard]] LookLedger::Look look_to(std::span<const Corner> corners,
                                         std::size_t corner) const {
    return {{corners[corner - 1].point, corners[corner].point},
            share_->swath_m,
            corners[corner].lead_s};
  }

  /// Times all but the first, which is reached from `before`. Returns the time at `after`.
  [[nodiscard]] double time(std::span<Corner> corners, const Vec2& before,
                            const Vec2& after) const {
    LegClock clock(*drone_, at_height(corners.front().point, 0),
                   (corners.front().point - before).normalized());
    double base_s = corners.front().time_s;
    for (std::size_t corner = 1; corner < corners.size(); ++corner) {
      clock.fly_to(at_height(corners[corner].point, 0));
      if (site_->hills() != nullptr) {
        base_s += site_->hills()->rough.extra_s(
            *drone_, std::array{corners[corner - 1].point, corners[corner].point});
      }
      corners[corner].time_s = base_s + clock.seconds();
      corners[corner].lead_s = static_cast<float>(
          horizon_s_ - (corners[corner - 1].time_s + corners[corner].time_s) / 2);
    }
    clock.fly_to(at_height(after, 0));
    return base_s + clock.seconds();
  }

  void enter(std::span<const Corner> corners, void (LookLedger::*change)(const LookLedger::Look&)) {
    for (std::size_t corner = 1; corner < corners.size(); ++corner) {
      (ledger_->*change)(look_to(corners, corner));
    }
  }

  void retime() {
    enter(corners_, &LookLedger::remove);
    corners_.front().time_s = start_s_;
    std::ignore = time(corners_, corners_.front().point, corners_.back().point);
    enter(corners_, &LookLedger::add);
  }

  /// A delay puts off all later finds, and on a full battery it costs the last of them.
  void price_delays() {
    const double tail_s = tuning::polish::tail_share * (corners_.back().time_s - start_s_);
    const double last_s = corners_[corners_.size() - 1 - homeward_].time_s;
    double later = 0;
    double tail_worth = 0;
    for (std::size_t corner = corners_.size() - 1; corner > 0; --corner) {
      corners_[corner].delay_price = later;
      const double chance = ledger_->chance_of(look_to(corners_, corner));
      later += chance;
      const double leg_s = corners_[corner].time_s - corners_[corner - 1].time_s;
      const double in_tail_s = std::min(last_s, corners_[corner].time_s) -
                               std::max(last_s - tail_s, corners_[corner - 1].time_s);
      tail_worth +=
          in_tail_s > 0 ? chance * in_tail_s / leg_s * std::max(0.0, horizon_s_ - last_s) : 0;
    }
    worth_per_leg_ = later * horizon_s_ / static_cast<double>(corners_.size());
    for (Corner& corner : corners_) {
      corner.delay_price += fills_battery_ ? tail_worth / tail_s : 0;
    }
  }

  [[nodiscard]] bool may_fly(const Stretch& stretch) const {
    for (std::size_t corner = 1; corner < stretch.size(); ++corner) {
      const Segment leg{stretch[corner - 1].point, stretch[corner].point};
      if (leg.length() < std::max(3 * shortest_lane_m, share_->swath_m / 10) ||
          !site_->airspace().holds(leg)) {
        return false;
      }
    }
    return true;
  }

  /// Replaces the corners from `from` to `to` by the best of the versions that `change` makes of
  /// them, if that is clearly better. The lattice's own noise must not pass for a gain.
  template <class Change>
  void try_versions(std::size_t from, std::size_t to, int count, Change change) {
    const Vec2 before = corners_[from - std::min<std::size_t>(from, 1)].point;
    const Vec2 after = corners_[std::min(to + 1, corners_.size() - 1)].point;
    const auto first = corners_.begin() + static_cast<std::ptrdiff_t>(from);
    const auto last = corners_.begin() + static_cast<std::ptrdiff_t>(to);
    Stretch best(first, last + 1);
    enter(best, &LookLedger::remove);
    double seen = 0;
    const auto value_of = [&](Stretch& stretch) {
      const double delay_s = time(stretch, before, after) - first->time_s;
      seen = 0;
      for (std::size_t corner = 1; corner < stretch.size(); ++corner) {
        seen += ledger_->worth_of(look_to(stretch, corner));
      }
      return seen - delay_s * last->delay_price -
             corner_price_ * worth_per_leg_ * waypoints_of(stretch);
    };
    Stretch version = best;
    double best_value = value_of(version);
    best_value += tuning::polish::noise * seen;
    const double waypoints = waypoints_of(best);
    for (int tried = 0; tried < count; ++tried) {
      version = best;
      change(version);
      if (const double value = value_of(version); value > best_value && may_fly(version)) {
        best_value = value;
        best = version;
      }
    }
    enter(best, &LookLedger::add);
    spare_corners_ += waypoints - waypoints_of(best);
    // The later corners keep their times until the next pass.
    best.back().time_s = last->time_s;
    corners_.insert(corners_.erase(first, last + 1), best.begin(), best.end());
  }

  Vec2 nudge(const Vec2& along) {
    const double metres = share_->swath_m * cooled(tuning::polish::longest_nudge,
                                                   tuning::polish::shortest_nudge, random_->unit());
    return (random_->chance(0.5) ? metres : -metres) * along.normalized();
  }

  /// Along either of a corner's legs, or any way.
  Vec2 way_for(const Stretch& stretch, std::size_t corner) {
    const std::size_t kind = random_->below(3);
    return kind == 2 ? Vec2(random_->between(-1, 1), random_->between(-1, 1))
                     : Vec2(stretch[corner - 1 + 2 * kind].point - stretch[corner].point);
  }

  /// One corner, or two that become one.
  void try_dropping(std::size_t corner) {
    if (last_free() < first_free() + 2) {
      return;
    }
    const bool merge = corner < last_free() && random_->chance(0.5);
    const std::size_t size = merge ? 4 : 3;
    try_versions(
        corner - 1, corner + size - 2, merge ? tuning::polish::versions : 1, [&](Stretch& stretch) {
          if (stretch.size() == size) {
            stretch[2].point =
                merge ? Segment{stretch[1].point, stretch[2].point}.at(0.5) : stretch[2].point;
            stretch.erase(stretch.begin() + 1);
          }
          if (merge) {
            stretch[1].point += nudge(way_for(stretch, 1));
          }
        });
  }

  void try_reshaping(std::size_t corner) {
    const double kind = random_->unit();
    if (kind < tuning::polish::chance_to_add &&
        spare_corners_ > -tuning::polish::overdraft * most_corners_ && corner > first_) {
      try_versions(corner - 1, corner, tuning::polish::versions, [&](Stretch& stretch) {
        const Segment leg{stretch.front().point, stretch.back().point};
        if (stretch.size() == 2) {
          stretch.insert(stretch.begin() + 1,
                         {leg.at(random_->between(0.1, 0.9)), 0, 0, stretch.back().delay_price});
        }
        stretch[1].point += nudge({-leg.heading().y(), leg.heading().x()});
      });
    } else if (kind < tuning::polish::chance_to_add + tuning::polish::chance_of_two &&
               corner < last_free()) {
      try_versions(corner - 1, corner + 2, tuning::polish::versions, [&](Stretch& stretch) {
        const Vec2 shift = nudge(way_for(stretch, 1 + random_->below(2)));
        stretch[1].point += shift;
        stretch[2].point += shift;
      });
    } else {
      try_versions(corner - 1, corner + 1, tuning::polish::versions,
                   [&](Stretch& stretch) { stretch[1].point += nudge(way_for(stretch, 1)); });
    }
  }

  const Site* site_;
  Share* share_;
  const Performance* drone_;
  LookLedger* ledger_;
  Random* random_;
  double horizon_s_;
  std::vector<Corner> corners_;
  std::size_t first_ = 0;     ///< Where the lanes begin.
  std::size_t homeward_ = 1;  ///< How many corners follow their end.
  double start_s_ = 0;
  bool fills_battery_ = false;
  double most_corners_ = 0;
  double spare_corners_ = 0;
  double corner_price_ = 0;  ///< As a share of `worth_per_leg_`.
  double worth_per_leg_ = 0;
};

/// Polishes all the shares, which may then be a little too long for their batteries.
inline void polish(const Site& site, const BeliefGrid& belief, double horizon_s,
                   const SearchOptions& options, Shares& shares) {
  const Stopwatch watch;
  Budget budget(watch, options.time_limit_s.value_or(infinity), options);
  LookLedger ledger(belief, site.survey().detection);
  Random random(options.seed);
  std::vector<Polisher> polishers;
  for (Share& share : shares) {
    if (!share.lanes.empty()) {
      polishers.emplace_back(site, share, ledger, horizon_s, random);
    }
  }
  while (!polishers.empty() && budget.spent() < 1) {
    for (Polisher& polisher : polishers) {
      polisher.pass(budget, false);
    }
    budget.count(1);
  }
  for (Polisher& polisher : polishers) {
    for (int pass = 0; pass < tuning::polish::most_thinnings && polisher.too_many_corners();
         ++pass) {
      polisher.pass(budget, true);
    }
    polisher.finish();
  }
}

}  // namespace swarmplan::detail
