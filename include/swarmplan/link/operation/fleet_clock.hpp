#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace swarmplan::detail {

/// The mission's clock, kept by the autopilots' own, so that a simulator may run at any speed.
class FleetClock {
 public:
  explicit FleetClock(std::size_t drones) : drones_(drones) {}

  [[nodiscard]] double now_s() const { return now_s_; }
  /// Of the mission's clock against the wall's.
  [[nodiscard]] double rate() const { return rate_; }
  /// For the protocols' time-outs. A fast simulator does not answer much faster than a slow one.
  [[nodiscard]] double link_s() const { return link_s_; }

  struct Stamp {
    double time_s;
    bool rebooted;
  };

  /// The mission's time for a drone's own. None if that is no later than its last. It takes three
  /// times that agree to move a clock back, as a reboot does, or far ahead.
  std::optional<Stamp> stamp(std::size_t drone, double boot_s) {
    constexpr int to_outvote = 3;
    constexpr double agreement_s = 10;
    Own& own = drones_[drone];
    const double last_s = own.boot_s.value_or(boot_s - 1);
    const bool leaps = !own.resumed && boot_s + own.offset_s > now_s_ + longest_leap_s;
    const bool reset = own.boot_s && (boot_s < last_s - 1 || leaps);
    if (reset) {
      own.dissenting =
          boot_s > own.dissent_s && boot_s < own.dissent_s + agreement_s ? own.dissenting + 1 : 1;
      own.dissent_s = boot_s;
    }
    if (reset ? own.dissenting < to_outvote : boot_s <= last_s) {
      return std::nullopt;
    }
    constexpr double later_s = 1e-3;
    const double offset_s = reset || !own.boot_s ? now_s_ + later_s - boot_s : own.offset_s;
    own = {.boot_s = boot_s, .offset_s = offset_s, .heard = true};
    now_s_ = std::max(now_s_, boot_s + offset_s);
    return Stamp{boot_s + offset_s, reset};
  }

  /// From a log. The drone's next time then tells how long we were away.
  void resume(std::size_t drone, double boot_s, double time_s) {
    drones_[drone] = {.boot_s = boot_s, .offset_s = time_s - boot_s, .resumed = true};
    now_s_ = std::max(now_s_, time_s);
  }

  /// After all that has come is stamped. `seconds` have passed on the wall.
  void tick(double seconds) {
    constexpr double most_lag_s = 2;
    constexpr double fastest_link = 8;
    link_s_ += seconds * std::clamp(rate_, 1.0, fastest_link);
    quiet_s_ += seconds;
    for (Own& own : drones_) {
      if (std::exchange(own.heard, false)) {  // One that runs slow is pulled along.
        own.offset_s = std::max(own.offset_s, now_s_ - most_lag_s - own.boot_s.value_or(0));
        quiet_s_ = 0;
        running_ = true;
      }
    }
    if (quiet_s_ > 1) {
      now_s_ += seconds * rate_;
      running_ = false;
    }
    measure_rate(seconds);
  }

 private:
  /// More than a fast simulator gains while a slow replan keeps us from listening.
  static constexpr double longest_leap_s = 3600;

  struct Own {
    std::optional<double> boot_s{};
    double offset_s = 0;
    bool heard = false;
    bool resumed = false;
    double dissent_s = 0;
    int dissenting = 0;
  };

  /// Over a second in which drones were heard throughout.
  void measure_rate(double seconds) {
    window_s_ += seconds;
    if (window_s_ >= 1 && quiet_s_ == 0 && measures_) {
      rate_ = std::max(0.1, (now_s_ - window_from_s_) / window_s_);
    }
    if ((window_s_ >= 1 && quiet_s_ == 0) || !measures_) {
      window_s_ = 0;
      window_from_s_ = now_s_;
    }
    measures_ = running_;
  }

  std::vector<Own> drones_;
  double now_s_ = 0;
  double link_s_ = 0;
  double rate_ = 1;
  double quiet_s_ = 0;
  bool running_ = false;
  bool measures_ = false;
  double window_s_ = 0;
  double window_from_s_ = 0;
};

}  // namespace swarmplan::detail
