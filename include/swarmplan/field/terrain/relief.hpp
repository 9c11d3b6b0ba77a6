#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/raster_shape.hpp"
#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/field/terrain/clear_height.hpp"
#include "swarmplan/field/terrain/memo.hpp"
#include "swarmplan/field/terrain/voids.hpp"

namespace swarmplan::detail {

/// What a drone asks of its height above the ground.
struct Sight {
  /// From more than this many times its altitude, it sees nothing.
  static constexpr double farthest = 3;

  double swath_m = 0;
  double altitude_m = 0;  ///< At which it sees that swath.
  double step_m = 0;      ///< Added, to keep it off the other drones' heights.
  double ceiling_m = 0;
  double highest_m = 0;  ///< From which it sees anything.
};

inline Sight sight_of(const field::Survey& survey, std::size_t drone) {
  const double altitude_m = survey.fleet.at(drone).altitude_m.value_or(survey.altitude_m);
  return {survey.swath_of(drone), altitude_m, survey.altitude_of(drone) - altitude_m,
          survey.ceiling_of(drone), Sight::farthest * altitude_m};
}

/// The heights at which a drone may and should be over one place, in rising order.
struct HeightBand {
  double floor_m;  ///< The clearance.
  double low_m;    ///< From here up it sees its whole swath,
  double high_m;   ///< as far as here.
  double top_m;    ///< The ceiling.
};

/// A survey's terrain, and the heights that it allows.
class Relief {
 public:
  /// The floor and the top of a band hold this far round its place.
  static constexpr double band_reach_m = 10;

  Relief(const field::Terrain& terrain, const field::Survey& survey, const field::LocalFrame& frame)
      : known(terrain, frame),
        filled(terrain, frame),
        filled_m2(VoidFiller(filled.terrain).run()),
        clearance_m(survey.clearance_m.value_or(field::Survey::usual_clearance_m)),
        straight_down_(survey.ceiling_straight_down) {}

  HeightGrid known;
  HeightGrid filled;
  double filled_m2;
  double clearance_m;

  /// Where the ground is unknown, a bound is infinite. With a `heading`, the floor holds only along
  /// that.
  [[nodiscard]] HeightBand band_at(const Vec2& point, const Sight& sight,
                                   const Vec2& heading = Vec2::Zero()) const {
    constexpr double least_room_m = 10;
    constexpr double unsampled_m = 1;
    const Span seeing = seeing_at(point, sight);
    const double lawful_m = top_at(point, sight.ceiling_m);
    const double floor_m =
        clear_height_at(point, heading).at_least(std::min(seeing.from, lawful_m - least_room_m));
    const double top_m = std::max(floor_m, lawful_m);
    const double low_m =
        std::max(floor_m, std::min(seeing.from + sight.step_m + unsampled_m, top_m - least_room_m));
    return {floor_m, low_m,
            std::min(top_m, std::max(seeing.to - unsampled_m, low_m + least_room_m)), top_m};
  }

  /// At the end of each of so many equal steps. A flight is shaped many times over while it is
  /// fitted to its battery and the traffic, with most of its legs the same.
  [[nodiscard]] std::vector<HeightBand> bands_along(const Segment& leg, std::size_t steps,
                                                    const Sight& sight) const {
    const auto count = static_cast<double>(steps);
    return leg_bands_.get({leg.from.x(), leg.from.y(), leg.to.x(), leg.to.y(), count, sight.swath_m,
                           sight.altitude_m, sight.step_m, sight.ceiling_m, sight.highest_m},
                          [&] {
                            std::vector<HeightBand> bands;
                            for (std::size_t step = 1; step < steps; ++step) {
                              bands.push_back(band_at(leg.at(static_cast<double>(step) / count),
                                                      sight, leg.heading()));
                            }
                            bands.push_back(band_at(leg.to, sight));
                            return bands;
                          });
  }

  /// The heights from which all ground within half a swath is seen. Over a wall there are none, and
  /// the span runs backwards.
  [[nodiscard]] Span seeing_at(const Vec2& point, const Sight& sight) const {
    Span heights{-infinity, infinity};
    const auto see = [&](double share) {
      return [&heights, &sight, share, this](const Vec2& near) {
        const double ground_m = filled.at(near);
        heights = {std::fmax(heights.from, ground_m + share * sight.altitude_m),
                   std::fmin(heights.to, ground_m + sight.highest_m)};
      };
    };
    see(1)(point);
    for_each_round(point, sight.swath_m / 2, false, see(1));
    for_each_round(point, sight.swath_m / 2, true, see(1));
    for_each_round(point, sight.swath_m / 3, false, see(2.0 / 3));
    return heights;
  }

  /// Large voids, and all of the world beyond the grid.
  [[nodiscard]] Shape unknown_in(const Shape& world) const {
    const field::Terrain& terrain = filled.terrain;
    const Vec2 last = filled.last_cell();
    const Shape grid = world.polygon({filled.point_of({0, 0}), filled.point_of({last.x(), 0}),
                                      filled.point_of(last), filled.point_of({0, last.y()})});
    return (world - grid) | cells_where(world, [&](std::size_t column, std::size_t row) {
             return std::isnan(terrain.heights_m[row * terrain.columns + column]);
           });
  }

  /// Where no height is both clear of a wall and, straight down, under the ceiling.
  [[nodiscard]] Shape too_steep(const Shape& maker, double ceiling_m) const {
    const Shape cells = cells_where(maker, [&](std::size_t column, std::size_t row) {
      const Vec2 point =
          filled.point_of(Vec2(static_cast<double>(column), static_cast<double>(row)));
      return straight_down_ &&
             clear_height_at(point, Vec2::Zero()).roughly() > top_at(point, ceiling_m);
    });
    return cells.offset(band_reach_m);
  }

 private:
  // For the autopilot's error, and for other readings of the same grid.
  static constexpr double clearance_allowance_m = 2;
  static constexpr double ceiling_allowance_m = 3;

  template <class Predicate>
  [[nodiscard]] Shape cells_where(const Shape& maker, Predicate holds) const {
    return shape_of_cells(maker, filled.terrain.columns, filled.terrain.rows(), 1, holds,
                          [&](const Vec2& cell) { return filled.point_of(cell); });
  }

  [[nodiscard]] ClearHeight clear_height_at(const Vec2& point, const Vec2& heading) const {
    return {filled, clearance_m + clearance_allowance_m, point, heading, band_reach_m};
  }

  /// Visits the points of a ring; every second ring is turned by half a step.
  template <class Visit>
  static void for_each_round(const Vec2& centre, double radius_m, bool turned, Visit visit) {
    constexpr double near = 0.9238795325112867;
    constexpr double far = 0.3826834323650898;
    constexpr double diagonal = std::numbers::sqrt2 / 2;
    for (Vec2 way : turned ? std::array{Vec2(near, far), Vec2(far, near)}
                           : std::array{Vec2(1, 0), Vec2(diagonal, diagonal)}) {
      for (int quarter = 0; quarter < 4; ++quarter, way = Vec2(-way.y(), way.x())) {
        visit(Vec2(centre + radius_m * way));
      }
    }
  }

  /// Any one piece of ground within the ceiling proves a height lawful, so a few samples err on the
  /// safe side.
  [[nodiscard]] double top_at(const Vec2& point, double ceiling_m) const {
    const double radius_m = ceiling_m - ceiling_allowance_m;
    if (straight_down_) {
      double lowest_m = std::fmin(infinity, filled.at(point));
      for_each_round(point, band_reach_m, false,
                     [&](const Vec2& near) { lowest_m = std::fmin(lowest_m, filled.at(near)); });
      return lowest_m + radius_m;
    }
    const auto rise_m = [&](double away_m) {
      return std::sqrt(radius_m * radius_m - (away_m + band_reach_m) * (away_m + band_reach_m));
    };
    double top_m = known.at(point) + rise_m(0);
    bool turned = false;
    for (const double share : {0.25, 0.5, 0.72, 0.9}) {
      const double away_m = share * (radius_m - band_reach_m);
      const double above_m = rise_m(away_m);
      for_each_round(point, away_m, turned = !turned,
                     [&](const Vec2& near) { top_m = std::fmax(top_m, known.at(near) + above_m); });
    }
    return std::fmin(infinity, std::isnan(top_m) ? filled.at(point) + rise_m(0) : top_m);
  }

  bool straight_down_;
  Memo<std::array<double, 10>, std::vector<HeightBand>> leg_bands_{4096};
};

}  // namespace swarmplan::detail
