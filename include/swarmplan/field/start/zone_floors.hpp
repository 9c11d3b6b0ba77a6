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
    if (survey.elevation_m) {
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
  double above_ground_m_ = 0;
  double above_sea_m_ = infinity;
};

}  // namespace swarmplan::detail
