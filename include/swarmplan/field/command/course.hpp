#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/situation.hpp"
#include "swarmplan/field/start/resume.hpp"
#include "swarmplan/field/timing/trajectory.hpp"

namespace swarmplan::detail {

inline Polyline track_under(std::span<const FlightPoint> line) {
  Polyline track;
  for (const FlightPoint& point : line) {
    track.push_back(ground_under(point.at));
  }
  return track;
}

/// An order in local metres, and a drone's place on it.
class Course {
 public:
  Course(field::Order given, const field::Survey& survey, const field::LocalFrame& frame)
      : order(std::move(given)),
        line_(line_of(frame, survey, order.flight)),
        at_(line_.front().at) {}

  field::Order order;
  bool crosses_zone = false;  ///< One that came after it.
  bool superseded = false;    ///< Its lanes have been shared out again.
  bool homeward = false;      ///< It answers a recall.

  [[nodiscard]] const FlightLine& line() const { return line_; }
  [[nodiscard]] const Vec3& at() const { return at_; }
  [[nodiscard]] std::size_t next() const { return next_; }
  [[nodiscard]] bool descends() const { return next_ == line_.size(); }

  /// `seconds` have passed since the last call. A drone near its leg is taken to be on it, or the
  /// noise of its fixes would pass for conflicts in a timetable that has no room to spare.
  void follow(const Vec3& at, std::size_t waypoint, double seconds) {
    const Vec2 place = ground_under(at);
    waypoint = std::min(waypoint, line_.size());
    // The count may be older than the position.
    if (waypoint + 1 < line_.size() &&
        leg_to(waypoint + 1).distance_to(place) <
            std::min(on_leg_m, leg_to(waypoint).distance_to(place) - 2)) {
      ++waypoint;
    }
    waited_s_ = waypoint == next_ ? waited_s_ : 0;
    next_ = waypoint;
    at_ = at;
    const Segment leg = leg_to(next_);
    if (leg.distance_to(place) < on_leg_m) {
      const double planned_m =
          std::lerp(point_before(next_).z(), point_before(next_ + 1).z(), leg.share_nearest(place));
      at_ = at_height(leg.nearest_to(place),
                      std::abs(planned_m - at.z()) < on_leg_m / 2 ? planned_m : at.z());
    }
    waited_s_ += (at - point_before(next_ + 1)).norm() < on_leg_m ? seconds : 0;
  }

  /// From where the drone is.
  [[nodiscard]] FlightLine rest() const {
    FlightLine rest{{at_}};
    rest.insert(rest.end(), line_.begin() + static_cast<std::ptrdiff_t>(next_), line_.end());
    if (descends()) {
      rest.push_back({at_height(ground_under(line_.back().at), at_.z())});
    }
    rest[1].hold_s = std::max(0.0, rest[1].hold_s - waited_s_);
    return rest;
  }

  /// Moves the drone on by the model, at most to the ground. Returns the line that it flies.
  FlightLine advance(const Performance& drone, double seconds) {
    const FlightLine ahead = rest();
    const FlightTimes times = time_flight(drone, ahead, false);
    FlightLine passed{ahead.front()};
    for (std::size_t point = 1;
         point < ahead.size() && !descends() && seconds >= times.arrivals_s[point]; ++point) {
      passed.push_back(ahead[point]);
      if (seconds < times.arrivals_s[point] + ahead[point].hold_s) {
        waited_s_ += seconds - times.arrivals_s[point];
        break;
      }
      ++next_;
      waited_s_ = 0;
    }
    for (const Motion& motion : trajectory_of(ahead, times, false, 0)) {
      if (motion.from_s < seconds) {
        const double share =
            seconds < motion.to_s ? (seconds - motion.from_s) / (motion.to_s - motion.from_s) : 1;
        at_ = motion.from + share * (motion.to - motion.from);
      }
    }
    passed.push_back({at_});
    return passed;
  }

  /// Those that are still its own to fly.
  [[nodiscard]] std::vector<field::Lane> lanes_ahead(const field::LocalFrame& frame) const {
    if (superseded) {
      return {};
    }
    const Segment leg = leg_to(next_);
    const Vec2 place = ground_under(at_);
    const double flown_m =
        length_m(track_under(std::span(line_).first(next_))) +
        (leg.distance_to(place) < on_leg_m ? leg.share_nearest(place) * leg.length() : 0);
    return lanes_beyond(order.flight, flown_m, frame);
  }

 private:
  static constexpr double on_leg_m = 5;

  [[nodiscard]] const Vec3& point_before(std::size_t waypoint) const {
    return line_[std::clamp<std::size_t>(waypoint, 1, line_.size()) - 1].at;
  }
  [[nodiscard]] Segment leg_to(std::size_t waypoint) const {
    return {ground_under(point_before(waypoint)), ground_under(point_before(waypoint + 1))};
  }

  FlightLine line_;
  Vec3 at_;
  std::size_t next_ = 0;
  double waited_s_ = 0;  ///< At the next waypoint.
};

}  // namespace swarmplan::detail
