#pragma once

#include <optional>
#include <vector>

#include "swarmplan/field/flights/flight_line.hpp"
#include "swarmplan/field/flights/lift.hpp"
#include "swarmplan/field/flights/mission_items.hpp"
#include "swarmplan/field/shares/share.hpp"

namespace swarmplan::detail {

/// A share as it is flown: a line in three dimensions, and its times.
struct ShapedFlight {
  Share share;
  FlightLine line{};
  std::vector<double> lanes_along_m{};  ///< Where on the line each lane begins.
  FlightTimes times{};
  bool fits = false;  ///< Its battery, and the low-battery rule.

  void retime(const Site& site) {
    const Performance& drone = site.drones[share.drone].performance;
    const std::optional<LowBatteryRule>& rule = site.survey().low_battery;
    times = time_flight(drone, line, !share.airborne);
    fits = times.battery_s <= usable_s(site, share) &&
           (!rule || keeps_low_battery_rule(*rule, drone, share.battery, line, times));
  }

  /// Whether every autopilot takes it, and the survey's cap on waypoints allows it.
  [[nodiscard]] bool small_enough(const Site& site) const { return fullness(site) <= 1; }

  /// The share of the tighter of those limits that it takes.
  [[nodiscard]] double fullness(const Site& site) const {
    std::size_t items = line.size() + fixed_mission_steps;
    for (std::size_t point = 0; point < line.size(); ++point) {
      items += point == 0 || times.speeds_mps[point] != times.speeds_mps[point - 1] ? 1U : 0U;
    }
    return std::max(static_cast<double>(items) / most_mission_items,
                    static_cast<double>(line.size()) /
                        static_cast<double>(site.survey().most_waypoints.value_or(SIZE_MAX)));
  }
};

/// The ground from which a share's mission counts its heights: where its drone took off, or will.
inline double datum_m(const Site& site, const Share& share) {
  return share.airborne ? site.start.drones[share.drone].datum_m
                        : site.drones[share.drone].performance.spot_m;
}

/// To the centimetres of a mission, but never to 0, which ArduCopter reads as the present height.
inline void round_heights(FlightLine& line, const Site& site, const Share& share) {
  for (FlightPoint& point : line) {
    const double centimetres = std::round(100 * (point.at.z() - datum_m(site, share)));
    point.at.z() = site.hills() == nullptr
                       ? point.at.z()
                       : datum_m(site, share) + (std::abs(centimetres) < 2 ? 2 : centimetres) / 100;
  }
}

/// A drone in the air first goes straight up or down to its altitude, unless it is over its spot
/// with nothing left to do. `via` is a place to wait, on a way home without lanes.
inline ShapedFlight shape_flight(const Site& site, const Share& share,
                                 const std::optional<Vec2>& via = {}) {
  const SiteDrone& drone = site.drones[share.drone];
  const Anchor& origin = origin_of(site, share);
  ShapedFlight flight{share};
  WaypointList waypoints(site.airspace(), share.swath_m / 40);
  Share walked = share;
  if (via) {
    walked.lanes = {{{*via, *via}}};
  }
  const bool landing = share.airborne && walked.lanes.empty() &&
                       (origin.point() - drone.home.point()).norm() < SiteDrone::over_spot_m &&
                       (origin.point() == drone.home.point() ||
                        site.ground->permits(std::array{origin.point(), drone.home.point()}));
  for (std::size_t index = 0; index <= walked.lanes.size(); ++index) {
    const Polyline link = landing ? Polyline{} : link_before(site, walked, index);
    for (const Vec2& point : link.empty() ? Polyline{origin.point(), drone.home.point()} : link) {
      waypoints.add(point);
    }
    if (index < share.lanes.size()) {
      flight.lanes_along_m.push_back(waypoints.add(share.lanes[index].to, true) -
                                     share.lanes[index].length());
    }
  }
  double start_m = drone.under_m + drone.height_m;
  flight.line = waypoints.line_at(landing ? std::min(start_m, drone.under_m + drone.altitude_m)
                                          : drone.altitude_m);
  if (site.hills() != nullptr && !landing) {
    flight.line = Lift(site.hills()->relief, drone.sight, flight.line,
                       share.airborne ? std::optional(start_m) : std::nullopt)
                      .line();
    // No format takes so short a leg.
    start_m =
        std::abs(start_m - flight.line.front().at.z()) < 1 ? flight.line.front().at.z() : start_m;
  }
  if (flight.line.size() == 1 || (share.airborne && start_m != flight.line.front().at.z())) {
    flight.line.insert(
        flight.line.begin(),
        {at_height(origin.point(), share.airborne ? start_m : flight.line.front().at.z())});
  }
  round_heights(flight.line, site, share);
  flight.retime(site);
  return flight;
}

/// With as much of its lanes, from the first on, as is `good`. The rest is put before `left`.
template <class Predicate>
ShapedFlight shape_shortened(const Site& site, Share share, Lanes& left, Predicate good) {
  if (ShapedFlight whole = shape_flight(site, share); share.lanes.empty() || good(whole)) {
    return whole;
  }
  const Lanes lanes = share.lanes;
  Span kept_m{0, total_length_m(lanes)};
  while (kept_m.length() > shortest_lane_m / 2) {
    const double middle_m = (kept_m.from + kept_m.to) / 2;
    share.lanes = split_lanes(lanes, middle_m).first;
    (good(shape_flight(site, share)) ? kept_m.from : kept_m.to) = middle_m;
  }
  auto [kept, rest] = split_lanes(lanes, kept_m.from);
  left.insert(left.begin(), rest.begin(), rest.end());
  share.lanes = std::move(kept);
  return shape_flight(site, share);
}

}  // namespace swarmplan::detail
