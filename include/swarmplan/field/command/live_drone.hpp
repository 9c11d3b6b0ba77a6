#pragma once

#include <optional>
#include <vector>

#include "swarmplan/field/command/course.hpp"
#include "swarmplan/mission/telemetry.hpp"

namespace swarmplan::detail {

/// What a commander knows of one drone.
struct LiveDrone {
  /// The step of a gauge that counts in whole percent.
  static constexpr double gauge_step = 0.01;

  FixFilter fixes;
  Vec3 at;
  double datum_m = 0;  ///< The ground that it took off from.
  field::Activity activity = field::Activity::grounded;
  std::optional<double> heard_s{};

  field::Charge charge{};
  DrainEstimate drain{};
  bool has_gauge = false;
  std::optional<double> landed_battery{};  ///< If it has flown on the battery that is in it.

  bool lost = false;
  bool recalled = false;
  bool stood_down = false;  ///< Its pilot landed it. It stays down until it gets another battery.
  double retry_s = 0;       ///< Before this it is given nothing in the air.

  std::optional<Course> flying{};
  std::optional<Course> loaded{};
  std::vector<Course> upcoming{};

  [[nodiscard]] bool airborne() const {
    return activity != field::Activity::grounded && activity != field::Activity::ready;
  }
  [[nodiscard]] bool follows_mission() const { return activity == field::Activity::on_mission; }
  [[nodiscard]] bool awaits_handover() const {
    return !upcoming.empty() && upcoming.front().order.flight.airborne;
  }
  [[nodiscard]] bool has_work() const {
    return !upcoming.empty() || (flying && !flying->superseded);
  }

  /// Reads the gauge after `flown_s` in the air, or does without one.
  void use_battery(std::optional<double> gauge, double flown_s, double flight_time_s) {
    if (gauge && has_gauge && flown_s > 0) {
      drain.add(flown_s, (charge.battery - *gauge) * flight_time_s, flight_time_s);
    }
    has_gauge = gauge.has_value();
    charge.drain = drain.value();
    charge.battery =
        gauge.value_or(std::max(0.0, charge.battery - flown_s * charge.drain / flight_time_s));
  }

  void land() {
    stood_down = activity == field::Activity::piloted && flying && !flying->descends();
    landed_battery = charge.battery;
    flying.reset();
    std::erase_if(upcoming, [](const Course& course) { return course.order.flight.airborne; });
  }

  /// Whether the battery is so much fuller than on landing that it must be another.
  bool note_swap() {
    constexpr double swapped_share = 0.15;
    if (airborne() || !landed_battery ||
        charge.battery < std::min(*landed_battery + swapped_share, 1.0) ||
        charge.battery <= *landed_battery) {
      return false;
    }
    landed_battery.reset();
    stood_down = false;
    ++charge.swaps;
    if (!upcoming.empty()) {
      upcoming.front().order.flight.swaps_battery = false;
    }
    return true;
  }
};

/// A drone at some time after it was last heard.
struct Forecast {
  Vec3 at;
  double battery = 1;
  std::optional<Course> course{};
  FlightLine passed{};     ///< On the way there.
  double down_for_s = -1;  ///< How long it has been on the ground; negative while it is in the air.
  Trajectory way{};        ///< From then on.
};

inline Forecast forecast_of(const LiveDrone& drone, const Performance& performance, double time_s) {
  /// For so long, one whose way is not known is taken to stay where it is.
  constexpr double lingering_s = 60;
  Forecast forecast{drone.at, drone.charge.battery, drone.flying};
  if (!drone.airborne()) {
    forecast.down_for_s = 0;
    return forecast;
  }
  const double seconds = std::max(0.0, time_s - drone.heard_s.value_or(time_s));
  double lasts_s = drone.charge.battery * performance.flight_time_s;
  forecast.way = {{drone.at, drone.at, 0, lingering_s}};
  if (std::optional<Course>& course = forecast.course; course && drone.follows_mission()) {
    lasts_s = time_flight(performance, course->rest(), false).duration_s;
    forecast.passed = course->advance(performance, seconds);
    forecast.at = course->at();
    const FlightLine rest = course->rest();
    forecast.way = trajectory_of(rest, time_flight(performance, rest, false), false, 0);
  }
  forecast.battery =
      std::max(0.0, forecast.battery - std::min(seconds, lasts_s) / performance.flight_time_s);
  forecast.down_for_s = seconds - lasts_s;
  return forecast;
}

}  // namespace swarmplan::detail
