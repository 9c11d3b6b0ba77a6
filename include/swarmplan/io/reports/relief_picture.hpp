#pragma once

#include <algorithm>
#include <string>

#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/field/timing/time_flight.hpp"
#include "swarmplan/io/reports/bitmap.hpp"

namespace swarmplan::detail {

/// The ground of a box, lit from the north-west. Unknown ground is blue.
inline std::string shaded_relief(const HeightGrid& ground, const Eigen::AlignedBox2d& box) {
  const Vec3 light = Vec3(-1, 1, 1.4).normalized();
  const auto shade_at = [&](const Vec2& point, double pixel_m) {
    const double reach_m = std::max(pixel_m, ground.terrain.cell_m);
    const auto fall_m = [&](const Vec2& way) {
      return ground.at(point - way) - ground.at(point + way);
    };
    const double lit =
        Vec3(fall_m({reach_m, 0}), fall_m({0, reach_m}), 2 * reach_m).normalized().dot(light);
    return std::isnan(lit) ? 0 : static_cast<int>(std::clamp(150 + 110 * lit, 110.0, 255.0));
  };
  return bitmap_of(box, shade_at,
                   [](std::uint32_t shade) { return shade == 0 ? 0xc8dff0U : shade * 0x010101U; });
}

}  // namespace swarmplan::detail
