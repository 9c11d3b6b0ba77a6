#pragma once

#include <cmath>
#include <vector>

#include "swarmplan/field/trip.hpp"

namespace swarmplan::detail {

/// PX4 takes 500 mission items; take-off, speed and landing are three of them.
inline constexpr std::size_t most_waypoints = 497;
/// Older PX4 refuses a leg of over 900 m.
inline constexpr double longest_leg_m = 890;

struct Turnpoint {
  Vec2 point;
  bool searching = false;  ///< On the leg that ends here.
};

/// The points of a trip as they are exported: straight runs merged, and long legs split.
class WaypointList {
 public:
  WaypointList(const Airspace& airspace, const Trip& trip) : airspace_(&airspace) {
    for (std::size_t index = 0; index <= trip.lanes.size(); ++index) {
      for (const Vec2& point : link_before(airspace, trip, index)) {
        add({point, false});
      }
      if (index < trip.lanes.size()) {
        add({trip.lanes[index].to, true});
      }
    }
    if (turns_.size() == 1) {
      turns_.push_back({trip.home.point});
    }
  }

  [[nodiscard]] std::vector<Turnpoint> points() const {
    std::vector<Turnpoint> points;
    for (const Turnpoint& turn : turns_) {
      const Segment leg{points.empty() ? turn.point : points.back().point, turn.point};
      const int steps = static_cast<int>(std::ceil(leg.length() / longest_leg_m));
      for (int step = 1; step < steps; ++step) {
        points.push_back({leg.at(1.0 * step / steps), turn.searching});
      }
      points.push_back(turn);
    }
    return points;
  }

 private:
  void add(Turnpoint next) {
    if (!turns_.empty() && (next.point - turns_.back().point).norm() <= 1e-6) {
      return;
    }
    while (turns_.size() >= 2 &&
           skippable(turns_[turns_.size() - 2].point, turns_.back().point, next.point)) {
      next.searching = next.searching || turns_.back().searching;
      turns_.pop_back();
    }
    turns_.push_back(next);
  }

  /// On a straight run; or so near its neighbour that some ground stations refuse the leg.
  [[nodiscard]] bool skippable(const Vec2& before, const Vec2& point, const Vec2& after) const {
    const Segment direct{before, after};
    const bool crowded = std::min((point - before).norm(), (point - after).norm()) < 0.7;
    return direct.distance_to(point) < 1e-4 ||
           (crowded && direct.length() >= 0.7 && airspace_->holds(direct));
  }

  const Airspace* airspace_;
  std::vector<Turnpoint> turns_;
};

/// Cuts a trip into as few as keep within `most_waypoints`; the later ones begin on the ground.
inline Trips within_waypoint_limit(const field::Survey& survey, const Site& site, Trip trip) {
  const auto fits = [&](const Trip& part) {
    return WaypointList(*site.airspace, part).points().size() <= most_waypoints;
  };
  Trips parts;
  while (!fits(trip)) {
    const Lanes lanes = trip.lanes;
    std::size_t low = 0;              // So many lanes fit,
    std::size_t high = lanes.size();  // and so many do not.
    const auto keep = [&](std::size_t count) {
      trip.lanes.assign(lanes.begin(), lanes.begin() + static_cast<std::ptrdiff_t>(count));
    };
    while (high > low + 1) {
      const std::size_t middle = (low + high) / 2;
      keep(middle);
      (fits(trip) ? low : high) = middle;
    }
    if (low == 0) {
      refuse("'{}' needs over {} waypoints just to reach a lane and return",
             survey.fleet[trip.drone].name, most_waypoints);
    }
    keep(low);
    parts.push_back(trip);
    trip = ground_trip(survey, site, trip.drone);
    trip.lanes.assign(lanes.begin() + static_cast<std::ptrdiff_t>(low), lanes.end());
  }
  parts.push_back(std::move(trip));
  return parts;
}

}  // namespace swarmplan::detail
