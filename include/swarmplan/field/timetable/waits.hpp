#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "swarmplan/field/flights/shape_flight.hpp"
#include "swarmplan/field/timetable/traffic.hpp"

// How one flight gets past the traffic: by waiting on the ground, or by holding at its waypoints.

namespace swarmplan::detail {

/// The first time from `ready_s` on at which a flight can take off.
inline double first_clear_takeoff_s(const Traffic& traffic, std::size_t drone,
                                    const Trajectory& flight, double ready_s) {
  std::vector<Span> forbidden;
  for (const Motion& motion : flight) {
    traffic.add_forbidden_delays(drone, motion, ready_s, forbidden);
  }
  sort_by(forbidden, &Span::from);
  double begins_s = ready_s;
  for (const Span& span : forbidden) {
    if (span.from < begins_s && begins_s < span.to) {
      begins_s = std::ceil(span.to);
    }
  }
  return begins_s;
}

/// Finds the least holds, in whole seconds, that take a flight in the air past the traffic. For
/// each waypoint it works out every delay with which the drone can safely leave it.
class HoldFinder {
 public:
  HoldFinder(const Traffic& traffic, const ShapedFlight& flight, double most_s)
      : traffic_(&traffic),
        flight_(&flight),
        count_(1 + static_cast<std::size_t>(std::clamp(most_s, 0.0, longest_s))) {}

  /// The hold at each waypoint, as late in the flight as can be; none if there is no way. With
  /// `too_close_already`, it may wait where it is for those who are near it now to leave.
  [[nodiscard]] std::optional<std::vector<double>> find(bool too_close_already = false) const {
    const FlightLine& line = flight_->line;
    const Trajectory motions = trajectory_of(line, flight_->times, false, 0);
    // By waypoint and delay on leaving it: the delay on arriving there.
    std::vector<std::vector<std::size_t>> arrivals(line.size(), std::vector(count_, none));
    std::vector<bool> open(count_);
    open[0] = true;
    for (std::size_t point = 0; point < line.size(); ++point) {
      std::vector<bool> safe(count_, true);
      const bool excused = point == 0 && too_close_already;
      close(open, motions[point], excused);
      close(safe, {line[point].at, line[point].at, motions[point].to_s, motions[point].to_s},
            excused);
      std::size_t arrived = none;
      for (std::size_t delay = 0; delay < count_; ++delay) {
        arrived = open[delay] ? std::min(arrived, delay) : arrived;
        arrived = safe[delay] ? arrived : none;
        arrivals[point][delay] = arrived;
        open[delay] = arrived != none;
      }
    }
    for (const Motion& descent : std::span(motions).subspan(line.size())) {
      close(open, descent);
    }
    auto delay = static_cast<std::size_t>(std::find(open.begin(), open.end(), true) - open.begin());
    if (delay == count_) {
      return std::nullopt;
    }
    std::vector<double> holds_s(line.size());
    for (std::size_t point = line.size(); point-- > 0; delay = arrivals[point][delay]) {
      holds_s[point] = static_cast<double>(delay - arrivals[point][delay]);
    }
    return holds_s;
  }

 private:
  static constexpr double longest_s = 1800;
  static constexpr std::size_t none = SIZE_MAX;

  /// Strikes out the delays at which the motion is not safe.
  void close(std::vector<bool>& delays, const Motion& motion,
             bool excuse_the_present = false) const {
    std::vector<Span> forbidden;
    traffic_->add_forbidden_delays(flight_->share.drone, motion, 0, forbidden);
    const auto index_above = [&](double seconds) {
      return static_cast<std::ptrdiff_t>(
          std::clamp(std::ceil(seconds), 0.0, static_cast<double>(count_)));
    };
    std::erase_if(forbidden, [&](const Span& span) { return excuse_the_present && span.from < 0; });
    for (const Span& span : forbidden) {
      std::fill(delays.begin() + index_above(span.from), delays.begin() + index_above(span.to),
                false);
    }
  }

  const Traffic* traffic_;
  const ShapedFlight* flight_;
  std::size_t count_;
};

}  // namespace swarmplan::detail
