#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/field/terrain/voids.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Holds a line against the terrain, by measuring from points on it to points on the ground.
class TerrainRule {
 public:
  struct Findings {
    double nearest_m =
        infinity;  ///< To the ground, if that is under the clearance; negative under it.
    bool above_ceiling = false;
    bool over_unknown = false;
  };

  TerrainRule(const field::Terrain& terrain, const field::Survey& survey,
              const field::LocalFrame& frame)
      : clearance_m(survey.clearance_m.value_or(field::Survey::usual_clearance_m)),
        ground_(with_small_voids_filled(terrain), frame),
        straight_down_(survey.ceiling_straight_down) {}

  double clearance_m;

  /// A drone that goes straight up or down at its start is on its way into the band, or is landing.
  [[nodiscard]] Findings check(std::span<const FlightPoint> line, double ceiling_m,
                               bool airborne) const {
    constexpr double step_m = 5;
    constexpr double over_spot_m = 2.1;
    const auto beside_start = [&](const FlightPoint& point, double metres) {
      return (ground_under(point.at) - ground_under(line.front().at)).norm() < metres;
    };
    Findings found;
    if (airborne && std::ranges::all_of(line, [&](const FlightPoint& point) {
          return beside_start(point, over_spot_m);
        })) {
      return found;
    }
    for (std::size_t point = airborne && beside_start(line[1], 0.01) ? 2 : 1; point < line.size();
         ++point) {
      const Vec3 way = line[point].at - line[point - 1].at;
      const int steps = 1 + static_cast<int>(std::min(way.norm(), 1e6) / step_m);
      for (int step = 0; step <= steps; ++step) {
        check_point(line[point - 1].at + way * step / steps, ceiling_m, found);
      }
    }
    return found;
  }

 private:
  /// To the nearest of the ground's points on a lattice, or `most_m` if none is nearer. It stops at
  /// `enough_m`.
  [[nodiscard]] double distance_m(const Vec3& point, double most_m, double step_m,
                                  double enough_m) const {
    const int reach = static_cast<int>(most_m / step_m);
    double least = most_m * most_m;
    for (int row = -reach; row <= reach && least > enough_m * enough_m; ++row) {
      for (int column = -reach; column <= reach; ++column) {
        if (const Vec2 offset = step_m * Vec2(column, row); offset.squaredNorm() < least) {
          const double above_m = point.z() - ground_.at(ground_under(point) + offset);
          least = std::fmin(least, offset.squaredNorm() + (above_m < 0 ? 0 : above_m * above_m));
        }
      }
    }
    return std::sqrt(least);
  }

  void check_point(const Vec3& point, double ceiling_m, Findings& found) const {
    const double above_m = point.z() - ground_.at(ground_under(point));
    if (std::isnan(above_m)) {
      found.over_unknown = true;
      return;
    }
    if (const double nearest_m =
            std::min(above_m, distance_m(point, clearance_m, clearance_m / 6, 0));
        nearest_m < clearance_m - 1e-6) {
      found.nearest_m = std::min(found.nearest_m, nearest_m);
    }
    const auto beyond = [&](double lattice_m) {
      return distance_m(point, ceiling_m + 1, lattice_m, ceiling_m) > ceiling_m;
    };
    found.above_ceiling = found.above_ceiling ||
                          (above_m > ceiling_m &&
                           (straight_down_ || (beyond(ceiling_m / 5) && beyond(ceiling_m / 15) &&
                                               beyond(ceiling_m / 100))));
  }

  HeightGrid ground_;
  bool straight_down_;
};

}  // namespace swarmplan::detail
