#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/field/timing/performance.hpp"

// Where flights are timed. Every stage, and the verifier, asks `time_flight`, or for a part of a
// flight the `LegClock` that it runs on.

namespace swarmplan::detail {

/// East, north, and height: in the terrain's datum, or else above the level ground.
using Vec3 = Eigen::Vector3d;

inline Vec3 at_height(const Vec2& point, double height_m) {
  return {point.x(), point.y(), height_m};
}
inline Vec2 ground_under(const Vec3& point) { return {point.x(), point.y()}; }

/// Adds up legs, and the changes of velocity between them.
class LegClock {
 public:
  static constexpr double same_place_m = 1e-6;

  /// `heading` is the way that it arrives at `start`, or zero from rest.
  LegClock(const Performance& drone, Vec3 start, const Vec2& heading = Vec2::Zero())
      : drone_(&drone),
        at_(std::move(start)),
        velocity_(at_height(heading * drone.ground_speed_mps(heading), 0)) {}

  [[nodiscard]] double seconds() const { return seconds_; }
  /// Of the change of velocity at the start of the last leg, or at the stop.
  [[nodiscard]] double last_change_s() const { return last_change_s_; }

  /// What the wind allows on the way to a point.
  [[nodiscard]] double ground_speed_to(const Vec3& point) const {
    const Vec2 over_ground = ground_under(point) - ground_under(at_);
    const double length_m = over_ground.norm();
    return length_m > same_place_m ? drone_->ground_speed_mps(over_ground / length_m)
                                   : drone_->speed_mps;
  }

  void fly_to(const Vec3& point) { fly_to(point, ground_speed_to(point)); }
  void fly_to(const Vec3& point, double speed_mps) {
    fly(point, std::min(speed_mps, drone_->top_speed_mps(separation_m(at_, point))));
  }
  /// Straight on, with no waypoint between: the leg so far has given it room to reach its speed.
  void continue_to(const Vec3& point) { fly(point, ground_speed_to(point)); }
  void stop() { change_to(Vec3::Zero()); }

 private:
  void fly(const Vec3& point, double speed_mps) {
    const double length_m = separation_m(at_, point);
    last_change_s_ = 0;
    if (length_m > same_place_m) {
      const double rise_m = point.z() - at_.z();
      const double leg_s = std::max(
          {length_m / speed_mps, rise_m / drone_->climb_mps, -rise_m / drone_->descent_mps});
      change_to((point - at_) / leg_s);
      seconds_ += leg_s;
      at_ = point;
    }
  }

  void change_to(const Vec3& velocity) {
    last_change_s_ = drone_->velocity_change_s(separation_m(velocity_, velocity));
    seconds_ += last_change_s_;
    velocity_ = velocity;
  }

  const Performance* drone_;
  Vec3 at_;
  Vec3 velocity_;
  double seconds_ = 0;
  double last_change_s_ = 0;
};

struct FlightPoint {
  Vec3 at;
  bool searching = false;  ///< On the leg that ends here.
  double hold_s = 0;
  double speed_mps = 0;  ///< Asked for on that leg; 0 for whatever the wind allows.
};

/// A flight between its climb and its descent.
using FlightLine = std::vector<FlightPoint>;

/// The clock and the battery are two measures: climbing costs the battery more, and so does holding
/// a speed against the wind.
struct FlightTimes {
  std::vector<double> arrivals_s{};  ///< By point, on the clock.
  std::vector<double> used_s{};      ///< By point, of the battery.
  std::vector<double> speeds_mps{};  ///< By point: what its leg asks for.
  double duration_s = 0;
  double battery_s = 0;  ///< Infinite if some leg makes no headway.
  double spot_m = 0;     ///< The ground that it climbs from and lands on.
};

inline FlightTimes time_flight(const Performance& drone, std::span<const FlightPoint> line,
                               bool takes_off) {
  LegClock clock(drone, line.front().at);
  LegClock battery = clock;
  double waited_s = takes_off ? drone.takeoff_s(line.front().at.z()) : 0;
  double extra_s = 0;
  bool moved = false;
  FlightTimes times{{waited_s}, {waited_s}, {drone.speed_mps}};
  for (std::size_t point = 1; point < line.size(); ++point) {
    const FlightPoint& from = line[point - 1];
    const FlightPoint& to = line[point];
    const double allowed_mps = clock.ground_speed_to(to.at);
    const double usual_mps = allowed_mps > 0 ? allowed_mps : drone.speed_mps;
    const double asked_mps = to.speed_mps > 0 ? to.speed_mps : usual_mps;
    clock.fly_to(to.at, asked_mps);
    battery.fly_to(to.at, std::min(asked_mps, allowed_mps));
    if (moved) {  // Half of a turn comes before its waypoint.
      times.arrivals_s.back() += clock.last_change_s() / 2;
      extra_s += from.hold_s > 0 ? drone.full_turn_s() - clock.last_change_s() : 0;
    }
    moved = clock.seconds() > 0;
    waited_s += from.hold_s;
    extra_s += Performance::battery_s_per_m_climbed * std::max(0.0, to.at.z() - from.at.z());
    times.arrivals_s.push_back(waited_s + clock.seconds());
    times.used_s.push_back(waited_s + battery.seconds() + extra_s);
    times.speeds_mps.push_back(asked_mps);
  }
  clock.stop();
  battery.stop();
  times.arrivals_s.back() += clock.last_change_s();
  times.speeds_mps.front() = times.speeds_mps[std::min<std::size_t>(1, line.size() - 1)];
  waited_s += line.back().hold_s + drone.landing_s(line.back().at.z());
  times.spot_m = drone.spot_m;
  times.duration_s = waited_s + clock.seconds();
  times.battery_s = waited_s + battery.seconds() + extra_s;
  return times;
}

/// Whether no lane is flown far from home on a low battery.
inline bool keeps_low_battery_rule(const LowBatteryRule& rule, const Performance& drone,
                                   double battery, std::span<const FlightPoint> line,
                                   const FlightTimes& times) {
  constexpr double rounding_m = 1e-3;
  for (std::size_t point = 0; point < line.size(); ++point) {
    if (line[point].searching &&
        times.used_s[point] > drone.flight_time_s * (battery - rule.battery) * (1 + 1e-6) &&
        (ground_under(line[point].at) - ground_under(line.back().at)).norm() >
            rule.radius_m + rounding_m) {
      return false;
    }
  }
  return true;
}

/// The ground at a drone's spot. 0 on level ground, and for a stranded drone that lands on unknown
/// ground.
inline double spot_m_of(const field::Survey& survey, std::size_t drone) {
  const double spot_m =
      survey.terrain ? spot_height_m(*survey.terrain, survey.fleet.at(drone).launch) : 0;
  return std::isnan(spot_m) ? 0 : spot_m;
}

/// The height from which a flight's own count: that of the ground where it took off.
inline double datum_m(const field::Survey& survey, const field::Flight& flight) {
  return spot_m_of(survey, flight.drone) - flight.spot_rise_m;
}

/// A planned flight's waypoints, in a frame's metres.
inline FlightLine line_of(const field::LocalFrame& frame, const field::Survey& survey,
                          const field::Flight& flight) {
  const double level_m = datum_m(survey, flight) + flight.altitude_m;
  FlightLine line;
  for (const field::Waypoint& waypoint : flight.waypoints) {
    line.push_back(
        {at_height(frame.to_metres(waypoint.position), level_m + waypoint.rise_m),
         waypoint.searching, waypoint.hold_s,
         waypoint.speed_mps > 0 ? waypoint.speed_mps : survey.fleet.at(flight.drone).speed_mps});
  }
  return line;
}

/// Writes the times into the flight that they are of. `battery` is the share that it begins with.
inline void record_times(field::Flight& flight, const FlightTimes& times, const Performance& drone,
                         double battery) {
  for (std::size_t point = 0; point < flight.waypoints.size(); ++point) {
    flight.waypoints[point].time_s = times.arrivals_s[point];
    flight.waypoints[point].speed_mps = times.speeds_mps[point];
  }
  flight.duration_s = times.duration_s;
  flight.battery_left = std::max(-1.0, battery - times.battery_s / drone.flight_time_s);
}

}  // namespace swarmplan::detail
