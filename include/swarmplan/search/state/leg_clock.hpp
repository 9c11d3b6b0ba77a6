#pragma once

#include <algorithm>
#include <cmath>

#include "swarmplan/model/flight_model.hpp"

namespace swarmplan::detail {

/// `FlightCosts::leg_s` for straight legs, rearranged to need no division. That is quicker than
/// looking a leg up.
class StraightLegClock {
 public:
  StraightLegClock(const FlightModel& model, double pace_spm)
      : pace_spm_(pace_spm), climb_spm_(model.takeoff_s(1)), descent_spm_(model.landing_s(1)) {
    const double wind_mps = model.wind.speed_mps();
    scale_ = 1 / ((1 / pace_spm - wind_mps) * (1 / pace_spm + wind_mps));
    east_spm_ = model.wind.east_mps * scale_;
    north_spm_ = model.wind.north_mps * scale_;
  }

  [[nodiscard, gnu::always_inline]] double leg_s(const Eigen::Vector3d& from,
                                                 const Eigen::Vector3d& to) const {
    const double east = to.x() - from.x();
    const double north = to.y() - from.y();
    const double up = to.z() - from.z();
    const double squared_m2 = east * east + north * north + up * up;
    const double helped_s = east * east_spm_ + north * north_spm_;
    const double in_wind_s = std::sqrt(helped_s * helped_s + scale_ * squared_m2) - helped_s;
    const double level_s = std::max(std::sqrt(squared_m2) * pace_spm_, in_wind_s);
    const double upright_s = std::max(up * climb_spm_, -up * descent_spm_);
    return std::max(level_s, upright_s);
  }

 private:
  double pace_spm_;
  double climb_spm_;
  double descent_spm_;
  double scale_;  ///< 1 / (speed^2 - wind^2).
  double east_spm_;
  double north_spm_;
};

/// The direction of a leg, for pricing the turns at its ends.
struct Heading {
  double east = 0;
  double north = 0;
  double up = 0;
  double weight = 0;  ///< 0 where there is no leg, and so no turn.

  [[gnu::always_inline]] static Heading between(const Eigen::Vector3d& from,
                                                const Eigen::Vector3d& to) {
    const double scale = 1 / std::max(separation_m(from, to), 1e-300);
    return {(to.x() - from.x()) * scale, (to.y() - from.y()) * scale, (to.z() - from.z()) * scale,
            1};
  }

  [[nodiscard]] Heading reversed() const { return {-east, -north, -up, weight}; }

  /// As `bend`.
  [[nodiscard, gnu::always_inline]] double bend_to(const Heading& next) const {
    const double by_east = next.east - east;
    const double by_north = next.north - north;
    const double by_up = next.up - up;
    return weight * next.weight / 2 *
           std::sqrt(by_east * by_east + by_north * by_north + by_up * by_up);
  }
};

}  // namespace swarmplan::detail
