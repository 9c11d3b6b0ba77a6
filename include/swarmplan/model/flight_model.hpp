#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace swarmplan {

/// The velocity of the air.
struct Wind {
  double east_mps = 0;
  double north_mps = 0;

  /// As a forecast gives it: a speed, and the compass direction that it blows from.
  [[nodiscard]] static Wind from_direction(double speed_mps, double from_degrees) {
    const double angle = from_degrees * std::numbers::pi / 180;
    return {-speed_mps * std::sin(angle), -speed_mps * std::cos(angle)};
  }

  [[nodiscard]] double speed_mps() const { return std::hypot(east_mps, north_mps); }
  [[nodiscard]] bool calm() const { return east_mps == 0 && north_mps == 0; }
};

namespace detail {

// Written out, because each kind of Eigen expression costs every user compile time.

[[gnu::always_inline]] inline double separation_m(const Eigen::Vector3d& from,
                                                  const Eigen::Vector3d& to) {
  const double east = to.x() - from.x();
  const double north = to.y() - from.y();
  const double up = to.z() - from.z();
  return std::sqrt(east * east + north * north + up * up);
}

/// A unit vector, or zero between equal points.
inline Eigen::Vector3d direction(const Eigen::Vector3d& from, const Eigen::Vector3d& to) {
  const double length = separation_m(from, to);
  const double scale = length > 0 ? length : 1;
  return {(to.x() - from.x()) / scale, (to.y() - from.y()) / scale, (to.z() - from.z()) / scale};
}

/// The sine of half the angle between two unit vectors: 1 for turning right round.
inline double bend(const Eigen::Vector3d& before, const Eigen::Vector3d& after) {
  return separation_m(before, after) / 2;
}

}  // namespace detail

/// Turns geometry into battery seconds. The default is the paper's model, distance / speed.
struct FlightModel {
  Wind wind{};
  std::optional<double> acceleration_mps2{};  ///< Turns are free without it.
  std::optional<double> climb_mps{};    ///< At take-off, and on a leg that rises. Free without it.
  std::optional<double> descent_mps{};  ///< At landing, and on a leg that falls. Free without it.
  double reserve = 0;                   ///< Share of a full battery that is never planned.

  /// A typical multirotor: turns, climb, descent and a 20% reserve.
  [[nodiscard]] static FlightModel multirotor(Wind wind = {}) {
    return {
        .wind = wind, .acceleration_mps2 = 2.5, .climb_mps = 3, .descent_mps = 2, .reserve = 0.2};
  }

  /// Along a unit vector. A headwind costs; a tailwind earns nothing.
  [[nodiscard]] double ground_speed_mps(const Eigen::Vector3d& heading, double speed_mps) const {
    const double along = wind.east_mps * heading.x() + wind.north_mps * heading.y();
    const double across_squared =
        wind.east_mps * wind.east_mps + wind.north_mps * wind.north_mps - along * along;
    return std::min(speed_mps, along + std::sqrt(speed_mps * speed_mps - across_squared));
  }

  /// Between two unit vectors: (v / a) sin(angle / 2). A zero vector stands for a stop.
  [[nodiscard]] double turn_s(const Eigen::Vector3d& before, const Eigen::Vector3d& after,
                              double speed_mps) const {
    return acceleration_mps2 ? speed_mps / *acceleration_mps2 * detail::bend(before, after) : 0;
  }

  [[nodiscard]] double takeoff_s(double altitude_m) const {
    return climb_mps ? altitude_m / *climb_mps : 0;
  }

  [[nodiscard]] double landing_s(double altitude_m) const {
    return descent_mps ? altitude_m / *descent_mps : 0;
  }
};

namespace detail {

inline double full_turn_s(const FlightModel& model, double speed_mps) {
  return model.turn_s({1, 0, 0}, {-1, 0, 0}, speed_mps);
}

}  // namespace detail
}  // namespace swarmplan
