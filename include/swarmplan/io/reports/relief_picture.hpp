#pragma once

#include <Eigen/Geometry>

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

inline std::string base64_of(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view group = bytes.substr(first, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = (bits << 8U) | (index < group.size() ? static_cast<std::uint8_t>(group[index]) : 0U);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= group.size() ? digits[(bits >> (18 - 6 * index)) & 63U] : '=';
    }
  }
  return text;
}

/// The ground of a box, lit from the north-west, as a BMP in a data address: the one picture that
/// browsers show and that needs no compression. Unknown ground is blue.
inline std::string shaded_relief(const HeightGrid& ground, const Eigen::AlignedBox2d& box) {
  constexpr std::uint32_t columns = 320;
  constexpr std::uint32_t header_bytes = 54 + 4 * 256;
  const double pixel_m = box.sizes().x() / columns;
  const auto rows =
      static_cast<std::uint32_t>(std::max(1.0, std::round(box.sizes().y() / pixel_m)));
  std::string bitmap = "BM";
  const auto add = [&](std::uint32_t word) {
    for (std::uint32_t shift = 0; shift < 32; shift += 8) {
      bitmap += static_cast<char>(word >> shift);
    }
  };
  for (const std::uint32_t word :
       {header_bytes + columns * rows, 0U, header_bytes, 40U, columns, rows, 0x80001U, 0U,
        columns * rows, 0U, 0U, 256U, 0U, 0xc8dff0U}) {
    add(word);
  }
  for (std::uint32_t grey = 1; grey < 256; ++grey) {
    add(grey * 0x010101U);
  }
  const Vec3 light = Vec3(-1, 1, 1.4).normalized();
  const double reach_m = std::max(pixel_m, ground.terrain.cell_m);
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column) {
      const Vec2 point = box.min() + pixel_m * Vec2(column + 0.5, row + 0.5);
      const auto fall_m = [&](const Vec2& way) {
        return ground.at(point - way) - ground.at(point + way);
      };
      const double lit =
          Vec3(fall_m({reach_m, 0}), fall_m({0, reach_m}), 2 * reach_m).normalized().dot(light);
      bitmap += static_cast<char>(
          std::isnan(lit) ? 0 : static_cast<int>(std::clamp(150 + 110 * lit, 110.0, 255.0)));
    }
  }
  return "data:image/bmp;base64," + base64_of(bitmap);
}

}  // namespace swarmplan::detail
