#pragma once

#include <algorithm>
#include <optional>

#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

/// Which zones a survey's flights may reach. Every flight begins on the ground, so only a zone's
/// floor can put it out of reach.
class ZoneFloors {
 public:
  explicit ZoneFloors(const field::Survey& survey) {
    for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
      above_ground_m_ = std::max(above_ground_m_, survey.altitude_of(drone) + survey.margin_m);
    }
    if (survey.terrain) {
      take_in(*survey.terrain, survey);
    } else if (survey.elevation_m) {
      above_sea_m_ = *survey.elevation_m + above_ground_m_;
    }
  }

  [[nodiscard]] bool binds(const field::Region& zone) const {
    const field::Floor floor = zone.floor.value_or(field::Floor{});
    return floor.height_m <= (floor.above_sea ? above_sea_m_ : above_ground_m_);
  }

  /// Whether it binds only because the ground's height is unknown.
  [[nodiscard]] bool binds_on_a_doubt(const field::Region& zone) const {
    return zone.floor && zone.floor->above_sea && above_sea_m_ == infinity &&
           zone.floor->height_m > above_ground_m_;
  }

 private:
  /// Beside a wall, a drone within the ceiling of its top is far above its foot.
  void take_in(const field::Terrain& terrain, const field::Survey& survey) {
    constexpr double geoid_below_ellipsoid_m = 110;  // At most. The terrain may count from either.
    float lowest_m = std::numeric_limits<float>::infinity();
    float highest_m = -lowest_m;
    for (const float height_m : terrain.heights_m) {
      lowest_m = std::fmin(lowest_m, height_m);
      highest_m = std::fmax(highest_m, height_m);
    }
    double top_m = 0;
    for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
      top_m = std::max(top_m, survey.ceiling_of(drone) + survey.margin_m);
    }
    above_ground_m_ =
        top_m + (survey.ceiling_straight_down ? 0 : std::max(0.0F, highest_m - lowest_m));
    above_sea_m_ = top_m + std::max(0.0F, highest_m) + geoid_below_ellipsoid_m;
  }

  double above_ground_m_ = 0;
  double above_sea_m_ = infinity;
};

}  // namespace swarmplan::detail
