#pragma once

#include <memory>

#include "swarmplan/field/site/free_space.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// A survey's zones and fences, for the question what getting home would take. It leaves the
/// terrain out, which is slow to lay out anew for each zone.
class WaysHome {
 public:
  /// Throws InputError where a replan would for the survey's regions.
  explicit WaysHome(field::Survey survey) {
    const ZoneFloors floors(survey);
    std::erase_if(survey.no_fly, [&](const field::Region& zone) { return !floors.binds(zone); });
    for (field::Region& zone : survey.no_fly) {
      zone.floor.reset();
    }
    survey.terrain.reset();
    ground_ =
        std::make_shared<const Ground>(Start{.survey = survey, .drones = {}, .under_way = true});
    free_ = std::make_shared<const FreeSpace>(*ground_, survey);
  }

  [[nodiscard]] const Ground& ground() const { return *ground_; }

  /// By the shortest allowed way or else straight, at a height that clears the ground.
  [[nodiscard]] double battery_s(const Performance& drone, const Vec3& from, field::LatLon spot,
                                 double height_m) const {
    const Vec2 home = ground_->projection.frame.to_metres(spot);
    Polyline way{ground_under(from)};
    const std::optional<Anchor> out = free_->anchor_at(way.front());
    const std::optional<Anchor> in = free_->anchor_at(home);
    if (out && in) {
      free_->airspace->route(out->gate(), in->gate(), way);
    }
    way.push_back(home);
    FlightLine line{{from}};
    for (const Vec2& point : way) {
      line.push_back({at_height(point, std::max(height_m, from.z()))});
    }
    return time_flight(drone, line, false).battery_s;
  }

 private:
  std::shared_ptr<const Ground> ground_;
  std::shared_ptr<const FreeSpace> free_;
};

}  // namespace swarmplan::detail
