#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/model/graph.hpp"

namespace swarmplan {

/// One report from one drone.
struct Telemetry {
  std::size_t drone = 0;
  double time_s = 0;  ///< When it was measured, on the mission's clock.
  Eigen::Vector2d position = Eigen::Vector2d::Zero();
  double battery = 1;  ///< Share of a full one.
  bool airborne = true;
  std::vector<NodeId> reached{};  ///< Nodes searched since the last report, if the drone knows.
};

namespace detail {

/// Why a report comes at the wrong time, if it does. `last_s` is the time of the one before.
inline std::optional<std::string> untimely(double time_s, std::optional<double> last_s,
                                           double now_s, double max_age_s) {
  if (last_s && time_s <= *last_s) {
    return fmt::format("{}: time_s is {}, and the last report was at {}",
                       time_s == *last_s ? "repeated" : "out of order", time_s, *last_s);
  }
  if (std::abs(now_s - time_s) > max_age_s) {
    return fmt::format("{}: time_s is {}, and it is now {:.1f}",
                       time_s < now_s ? "late" : "from the future", time_s, now_s);
  }
  return std::nullopt;
}

/// Tells a drone's good position fixes from its bad ones. One bad fix must not shut out the good
/// ones after it, so fixes that agree with each other outvote it.
class FixFilter {
 public:
  enum class Verdict : std::uint8_t {
    follows,    ///< The drone can have flown here from the last fix.
    relocates,  ///< It is believed, but not the way here: the last fix was wrong, or there was
                ///< none.
    implausible
  };

  FixFilter(const Eigen::Vector2d& start, double speed_mps)
      : start_{start, 0}, last_(start_), speed_mps_(speed_mps) {}

  Verdict judge(const Eigen::Vector2d& position, double time_s) {
    const Fix fix{position, time_s};
    const bool follows = in_reach(last_, fix);
    if (!follows && believed_ > 0 && (believed_ > 1 || !in_reach(start_, fix))) {
      dissenting_ = dissenting_ > 0 && in_reach(dissent_, fix) ? dissenting_ + 1 : 1;
      dissent_ = fix;
      if (dissenting_ < fixes_to_outvote) {
        return Verdict::implausible;
      }
    }
    last_ = fix;
    dissenting_ = 0;
    ++believed_;
    return follows ? Verdict::follows : Verdict::relocates;
  }

  /// Why an implausible position is turned away.
  [[nodiscard]] std::string objection_to(const Eigen::Vector2d& position) const {
    return fmt::format("implausible: {:.0f} m from the last position",
                       (position - last_.position).norm());
  }

 private:
  struct Fix {
    Eigen::Vector2d position;
    double time_s;
  };
  static constexpr int fixes_to_outvote = 3;
  static constexpr double error_m = 50;
  static constexpr double most_speed_ratio = 3;

  [[nodiscard]] bool in_reach(const Fix& from, const Fix& to) const {
    return (to.position - from.position).norm() <=
           error_m + most_speed_ratio * speed_mps_ * (to.time_s - from.time_s);
  }

  Fix start_;
  Fix last_;
  Fix dissent_ = start_;
  double speed_mps_;
  std::size_t believed_ = 0;
  int dissenting_ = 0;
};

/// Learns how many times faster than the model a battery runs down.
class DrainEstimate {
 public:
  /// `used_s` is the battery used over `flown_s` of flight, in the model's seconds.
  void add(double flown_s, double used_s, double flight_time_s) {
    const double unexplained_s = std::abs(used_s - flown_s) - 2 * flown_s;
    if (unexplained_s > 0.03 * flight_time_s) {
      return;  // A sudden drop, or a new battery, says nothing about the rate.
    }
    jitter_ = std::max(jitter_, -used_s / flight_time_s);
    flown_s_ += flown_s;
    used_s_ += used_s;
    // The model counts as 2% of a flight's evidence, so that a coarse gauge does not jolt it.
    const double prior_s = 0.02 * flight_time_s + 1e-9;
    value_ = (used_s_ + prior_s) / (flown_s_ + prior_s);
  }

  /// Never under 1: a battery that does better than its model earns nothing.
  [[nodiscard]] double value() const { return value_ > 1 + 1e-9 ? value_ : 1; }

  /// Planning for a little worse than was measured saves replanning as the estimate creeps up.
  [[nodiscard]] double cautious() const { return value() + 0.1 * (value() - 1); }

  /// The most that the gauge has risen in flight, as a share of a full battery: its noise.
  [[nodiscard]] double jitter() const { return jitter_; }

 private:
  double jitter_ = 0;
  double flown_s_ = 0;
  double used_s_ = 0;
  double value_ = 1;
};

}  // namespace detail
}  // namespace swarmplan
