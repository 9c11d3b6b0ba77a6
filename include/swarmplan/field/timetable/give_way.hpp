#pragma once

#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/timetable/timetable.hpp"
#include "swarmplan/field/timetable/waits.hpp"

namespace swarmplan::detail {

/// Fits a drone that is in the air into the traffic. It gives up no more than it must: time, then
/// lanes, then the straight way home, and last of all its reserve.
class GiveWay {
 public:
  GiveWay(const Site& site, const Traffic& traffic, const ShapedFlight& flight)
      : site_(&site),
        traffic_(&traffic),
        flight_(&flight),
        drone_(&site.drones[flight.share.drone]) {}

  /// The lanes that it gives up are added to `left`.
  [[nodiscard]] TimedFlight place(Lanes& left) const {
    const double usable = usable_s(*site_, flight_->share);
    for (const double kept_s : {0.0, 45.0, 90.0, 180.0, 360.0}) {
      Lanes dropped;
      const ShapedFlight shorter =
          shape_shortened(*site_, flight_->share, dropped, [&](const ShapedFlight& flight) {
            return flight.fits && flight.times.battery_s <= flight_->times.battery_s - kept_s;
          });
      if (const auto held = with_holds(*traffic_, shorter, usable);
          held && held->fits && held->small_enough(*site_)) {
        append(left, dropped);
        return {*held, 0, drone_->predicament};
      }
    }
    append(left, flight_->share.lanes);
    const std::vector<ShapedFlight> ways = ways_home();
    const double all_but_empty_s =
        usable + drone_->performance.flight_time_s *
                     std::max(0.0, drone_->performance.reserve - last_reserve);
    // Waiting takes nothing from a drone that cannot get home in any case.
    const bool hopeless =
        ways.front().times.battery_s > flight_->share.battery * drone_->performance.flight_time_s;
    const double last_resort_s = hopeless ? infinity : all_but_empty_s;
    for (const double battery_s : {usable, last_resort_s}) {
      for (const ShapedFlight& way : ways) {
        if (const auto held = with_holds(*traffic_, way, battery_s);
            held && held->times.battery_s <= battery_s) {
          return {*held, 0, predicament_of(*held, ways.front(), "")};
        }
      }
    }
    if (with_holds(*traffic_, ways.front(), 0)) {
      return {ways.front(), 0, predicament_of(ways.front(), ways.front(), "")};
    }
    return parted_from_those_too_close(ways, last_resort_s);
  }

 private:
  static constexpr double last_reserve = 0.03;

  [[nodiscard]] std::optional<ShapedFlight> with_holds(const Traffic& traffic, ShapedFlight flight,
                                                       double battery_s,
                                                       bool too_close_already = false) const {
    const double most_s = battery_s == infinity ? infinity : battery_s - flight.times.battery_s;
    const auto holds_s = HoldFinder(traffic, flight, most_s).find(too_close_already);
    if (!holds_s) {
      return std::nullopt;
    }
    for (std::size_t point = 0; point < flight.line.size(); ++point) {
      flight.line[point].hold_s = (*holds_s)[point];
    }
    flight.retime(*site_);
    return flight;
  }

  /// Of drones that break the rule already, one flies away while the other waits.
  [[nodiscard]] TimedFlight parted_from_those_too_close(const std::vector<ShapedFlight>& ways,
                                                        double battery_s) const {
    Traffic others = *traffic_;
    const std::vector<Vec3> near =
        others.remove_those_too_close(flight_->share.drone, flight_->line.front().at);
    for (const ShapedFlight& way : ways) {
      const Vec3 heading = way.line[1].at - way.line[0].at;
      const bool away = std::ranges::none_of(
          near, [&](const Vec3& other) { return heading.dot(other - way.line[0].at) > 0; });
      if (const auto held = away ? with_holds(others, way, battery_s, true) : std::nullopt) {
        return {*held, 0,
                predicament_of(*held, ways.front(),
                               "it is too close to another drone, or about to be; their missions "
                               "part them, but watch both")};
      }
    }
    return {ways.front(), 0,
            predicament_of(ways.front(), ways.front(),
                           "no way home keeps clear of the other drones; fly it by hand")};
  }

  /// The shortest, and then those by way of a place to wait, round the drone or round its spot.
  [[nodiscard]] std::vector<ShapedFlight> ways_home() const {
    constexpr int directions = 8;
    Share bare = flight_->share;
    bare.lanes.clear();
    std::vector<ShapedFlight> ways;
    for (const Vec2& centre : {origin_of(*site_, bare).gate(), drone_->home.gate()}) {
      for (const double away_m : {25.0, 60.0}) {
        for (int step = 0; step < directions; ++step) {
          const double angle = 2 * std::numbers::pi * step / directions;
          const Vec2 place = centre + away_m * Vec2(std::cos(angle), std::sin(angle));
          if (site_->airspace().holds({centre, place})) {
            ways.push_back(shape_flight(*site_, bare, place));
          }
        }
      }
    }
    std::erase_if(ways, [&](const ShapedFlight& way) { return !way.small_enough(*site_); });
    sort_by(ways, [](const ShapedFlight& way) { return way.times.battery_s; });
    ways.insert(ways.begin(), shape_flight(*site_, bare));
    return ways;
  }

  /// All that is wrong with a way home.
  [[nodiscard]] std::string predicament_of(const ShapedFlight& flight, const ShapedFlight& shortest,
                                           const std::string& conflict) const {
    const double left =
        flight.share.battery - flight.times.battery_s / drone_->performance.flight_time_s;
    std::string battery;
    if (flight.times.battery_s == infinity) {
      battery =
          "it makes no headway home against this wind; land it by hand, or give it a launch point "
          "downwind";
    } else if (left <= 0) {
      battery =
          "its battery does not last the shortest allowed way home; land it by hand now, or give "
          "it a nearer launch point";
    } else if (!flight.fits) {
      battery = fmt::format(
          "{} it lands with {:.0f}% of its battery, under the reserve; look for a nearer place to "
          "land",
          shortest.fits ? "after waiting for the other drones" : "by the shortest allowed way home",
          100 * left);
    }
    const std::string size =
        flight.small_enough(*site_) ? "" : "its way home has more waypoints than a file may";
    std::string all;
    for (const std::string& part : {drone_->predicament, battery, conflict, size}) {
      all += (all.empty() || part.empty() ? "" : "; and ") + part;
    }
    return all;
  }

  const Site* site_;
  const Traffic* traffic_;
  const ShapedFlight* flight_;
  const SiteDrone* drone_;
};

}  // namespace swarmplan::detail
