#pragma once

#include <cmath>
#include <vector>

#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Older PX4 refuses a leg of over 900 m.
inline constexpr double longest_leg_m = 890;
/// DJI and Litchi refuse one of under 0.6 m.
inline constexpr double shortest_leg_m = 0.7;

/// Gathers a level path into the waypoints that every format exports: straight runs merged, crowded
/// points thinned or parted, and long legs split.
class WaypointList {
 public:
  /// Thinning moves no leg sideways by more than `tolerance_m`.
  WaypointList(const Airspace& airspace, double tolerance_m)
      : airspace_(&airspace), tolerance_m_(tolerance_m) {}

  /// Returns how far the path has gone.
  double add(const Vec2& point, bool searching = false) {
    if (turns_.empty() || (point - turns_.back().point).norm() > LegClock::same_place_m) {
      while (turns_.size() >= 2 &&
             skippable(turns_[turns_.size() - 2].point, turns_.back().point, point)) {
        searching = searching || turns_.back().searching;
        turns_.pop_back();
      }
      turns_.push_back(
          {point, searching,
           turns_.empty() ? 0 : turns_.back().along_m + (point - turns_.back().point).norm()});
    }
    return turns_.back().along_m;
  }

  FlightLine line_at(double height_m) {
    part_crowded();
    FlightLine line;
    for (const Turn& turn : turns_) {
      const Segment leg{line.empty() ? turn.point : ground_under(line.back().at), turn.point};
      const int steps = static_cast<int>(std::ceil(leg.length() / longest_leg_m));
      for (int step = 1; step < steps; ++step) {
        line.push_back({at_height(leg.at(1.0 * step / steps), height_m), turn.searching});
      }
      line.push_back({at_height(turn.point, height_m), turn.searching});
    }
    return line;
  }

 private:
  struct Turn {
    Vec2 point;
    bool searching;  ///< On the leg that ends here.
    double along_m;
  };

  [[nodiscard]] bool skippable(const Vec2& before, const Vec2& point, const Vec2& after) const {
    const Segment direct{before, after};
    const bool crowded = std::min((point - before).norm(), (point - after).norm()) < shortest_leg_m;
    return direct.distance_to(point) < 1e-4 ||
           (crowded && direct.distance_to(point) < tolerance_m_ &&
            direct.length() >= shortest_leg_m && airspace_->holds(direct));
  }

  /// Moves a point away from a fixed one that is too near: along its other leg, which keeps a lane
  /// where it is, or else, at the corner of a zone, outwards.
  void part(const Vec2& fixed, Vec2& moved, const Vec2& beyond) const {
    if ((moved - fixed).norm() >= shortest_leg_m - 1e-6) {
      return;
    }
    const Vec2 along = moved + 2 * shortest_leg_m * (beyond - moved).normalized();
    const Vec2 outwards = fixed + shortest_leg_m * (moved - fixed).normalized();
    if ((beyond - moved).norm() >= 3 * shortest_leg_m && airspace_->holds({along, fixed}) &&
        airspace_->holds({along, beyond})) {
      moved = along;
    } else if ((beyond - outwards).norm() >= shortest_leg_m &&
               airspace_->holds({moved, outwards}) && airspace_->holds({outwards, beyond})) {
      moved = outwards;
    }
  }

  void part_crowded() {
    for (std::size_t turn = 1; turn + 1 < turns_.size(); ++turn) {
      part(turns_[turn - 1].point, turns_[turn].point, turns_[turn + 1].point);
      part(turns_[turn + 1].point, turns_[turn].point, turns_[turn - 1].point);
    }
  }

  const Airspace* airspace_;
  double tolerance_m_;
  std::vector<Turn> turns_;
};

}  // namespace swarmplan::detail
