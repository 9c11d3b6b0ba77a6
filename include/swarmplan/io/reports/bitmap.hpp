#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "swarmplan/model/segment.hpp"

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

/// A picture of a box as a BMP in a data address: the one kind that browsers show and that needs no
/// compression. `shade_at` gives a point a shade from 0 to 255, and `colour_of` a shade its RGB.
template <class Shade, class Colour>
std::string bitmap_of(const Eigen::AlignedBox2d& box, Shade shade_at, Colour colour_of) {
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
  for (const std::uint32_t word : {header_bytes + columns * rows, 0U, header_bytes, 40U, columns,
                                   rows, 0x80001U, 0U, columns * rows, 0U, 0U, 256U, 0U}) {
    add(word);
  }
  for (std::uint32_t shade = 0; shade < 256; ++shade) {
    add(colour_of(shade));
  }
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column) {
      bitmap +=
          static_cast<char>(shade_at(box.min() + pixel_m * Vec2(column + 0.5, row + 0.5), pixel_m));
    }
  }
  return "data:image/bmp;base64," + base64_of(bitmap);
}

}  // namespace swarmplan::detail
