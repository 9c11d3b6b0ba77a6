#pragma once

#include <algorithm>
#include <cmath>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

/// What one drone can do in the present wind. The constants were fitted to flights on ArduCopter's
/// simulator; see docs/flying.md. An infinite rate makes that part of a flight free.
struct Performance {
  static constexpr double spin_up_s = 6.5;
  static constexpr double slow_descent_m = 10;  ///< The last of a landing,
  static constexpr double slow_descent_s = 21;  ///< which takes this long,
  static constexpr double easing_down_s = 1;    ///< after slowing for it.
  static constexpr double easing_s = 2.9;       ///< Into and out of a leg's acceleration.
  static constexpr double battery_s_per_m_climbed = 0.1;
  static constexpr double least_headway_mps = 0.2;  ///< An autopilot takes no lower speed.

  double speed_mps = 10;
  double acceleration_mps2 = 2.5;
  double climb_mps = 2.5;
  double descent_mps = 1.5;
  Wind wind{};
  double flight_time_s = 0;  ///< On a full battery, at the drain that it has shown.
  double reserve = 0;
  double spot_m = 0;  ///< The ground at its spot, in the datum of its heights.

  [[nodiscard]] bool outflies_wind() const { return wind.speed_mps() < speed_mps * (1 - 1e-9); }

  /// In whole cm/s, as a mission states it. 0 if it makes no headway. A tailwind earns nothing.
  [[nodiscard]] double ground_speed_mps(const Vec2& heading) const {
    if (wind.calm() || heading.isZero()) {
      return speed_mps;
    }
    const Vec2 air(wind.east_mps, wind.north_mps);
    const double across = cross(heading, air);
    const double squared = speed_mps * speed_mps - across * across;
    const double most_mps = squared < 0 ? 0 : air.dot(heading) + std::sqrt(squared);
    return most_mps < least_headway_mps
               ? 0
               : std::min(speed_mps, std::floor(100 * most_mps + 1e-4) / 100);
  }

  /// The speed that a leg has room to reach.
  [[nodiscard]] double top_speed_mps(double length_m) const {
    if (acceleration_mps2 == infinity) {
      return infinity;
    }
    return acceleration_mps2 / 2 *
           (std::sqrt(easing_s * easing_s + 4 * length_m / acceleration_mps2) - easing_s);
  }

  [[nodiscard]] double velocity_change_s(double change_mps) const {
    return change_mps / (2 * acceleration_mps2);
  }
  /// For turning right round; stopping and going on again takes as long.
  [[nodiscard]] double full_turn_s() const { return velocity_change_s(2 * speed_mps); }

  [[nodiscard]] double takeoff_s(double height_m) const {
    return climb_mps == infinity ? 0 : spin_up_s + (height_m - spot_m) / climb_mps;
  }
  [[nodiscard]] double landing_s(double height_m) const {
    return descent_mps == infinity
               ? 0
               : std::max(0.0, height_m - spot_m - slow_descent_m) / descent_mps + easing_down_s +
                     slow_descent_s;
  }

  /// Battery seconds from that share of a full one down to the reserve.
  [[nodiscard]] double usable_s(double battery) const {
    return flight_time_s * (battery - reserve);
  }
};

inline Performance performance_of(const field::Survey& survey, std::size_t drone,
                                  double drain = 1) {
  const field::Aircraft& craft = survey.fleet.at(drone);
  const FlightModel& model = survey.model;
  const FlightModel typical = FlightModel::multirotor();
  const Performance measured;
  const auto rate = [](const std::optional<double>& given, const std::optional<double>& usual,
                       double measured_mps) {
    return given == usual ? measured_mps : given.value_or(infinity);
  };
  return {.speed_mps = craft.speed_mps,
          .acceleration_mps2 =
              craft.acceleration_mps2.value_or(model.acceleration_mps2.value_or(infinity)),
          .climb_mps = craft.climb_mps.value_or(
              rate(model.climb_mps, typical.climb_mps, measured.climb_mps)),
          .descent_mps = craft.descent_mps.value_or(
              rate(model.descent_mps, typical.descent_mps, measured.descent_mps)),
          .wind = model.wind,
          .flight_time_s = craft.flight_time_s / drain,
          .reserve = survey.reserve_of(drone)};
}

}  // namespace swarmplan::detail
