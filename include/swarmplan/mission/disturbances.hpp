#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/mission/telemetry.hpp"
#include "swarmplan/model/flight_model.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan {

/// Ways in which the world differs from what the commander is told. All are off by default.
struct Disturbances {
  double position_noise_m = 0;  ///< Each fix is off by up to this much, on each axis.
  /// The wind wanders by up to this much on each axis, changing about every ten seconds.
  double gust_mps = 0;
  /// A gauge is true when full and when empty, and at half charge is off by a share of a full
  /// battery drawn from plus to minus this. One that reads high sags towards the end.
  double gauge_sag = 0;
  double gauge_noise = 0;  ///< Each reading is off by up to this share of a full battery.
  /// The share of the time for which a link is down both ways, in spells of about ten seconds.
  double link_loss = 0;
};

namespace detail {

/// Stands between simulated drones and their commander.
class Disturber {
 public:
  Disturber(const Disturbances& sizes, std::uint64_t seed) : sizes_(sizes), random_(~seed) {
    require_non_negative("position_noise_m", sizes.position_noise_m);
    require_non_negative("gust_mps", sizes.gust_mps);
    require_between("gauge_sag", sizes.gauge_sag, 0, 0.25);
    require_between("gauge_noise", sizes.gauge_noise, 0, 1);
    require_between("link_loss", sizes.link_loss, 0, 0.9);
  }

  void enrol() { drones_.push_back({.sag = up_to(sizes_.gauge_sag)}); }

  void advance_to(double now_s) {
    const double chance = std::min(1.0, (now_s - now_s_) / spell_s);
    now_s_ = now_s;
    if (random_.chance(chance)) {
      gust_ = {up_to(sizes_.gust_mps), up_to(sizes_.gust_mps)};
    }
    for (Equipment& drone : drones_) {
      if (random_.chance(chance)) {
        drone.link_is_up = !random_.chance(sizes_.link_loss);
      }
    }
  }

  /// No gust stops a drone altogether.
  [[nodiscard]] Wind gusted(const Wind& mean, double airspeed_mps) const {
    const Wind wind{mean.east_mps + gust_.east_mps, mean.north_mps + gust_.north_mps};
    const double most_mps = std::max(mean.speed_mps(), 0.95 * airspeed_mps);
    const double scale = wind.speed_mps() > most_mps ? most_mps / wind.speed_mps() : 1;
    return {scale * wind.east_mps, scale * wind.north_mps};
  }

  [[nodiscard]] bool link_is_up(std::size_t drone) const { return drones_[drone].link_is_up; }

  Telemetry as_heard(Telemetry truth) {
    truth.position.x() += up_to(sizes_.position_noise_m);
    truth.position.y() += up_to(sizes_.position_noise_m);
    const double sag = drones_[truth.drone].sag * 4 * truth.battery * (1 - truth.battery);
    truth.battery = std::clamp(truth.battery + sag + up_to(sizes_.gauge_noise), 0.0, 1.0);
    return truth;
  }

 private:
  struct Equipment {
    double sag = 0;
    bool link_is_up = true;
  };
  static constexpr double spell_s = 10;

  double up_to(double size) { return random_.between(-size, size); }

  Disturbances sizes_;
  Random random_;
  std::vector<Equipment> drones_;
  Wind gust_;
  double now_s_ = 0;
};

}  // namespace detail
}  // namespace swarmplan
