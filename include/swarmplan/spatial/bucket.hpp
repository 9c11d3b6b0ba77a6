#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <utility>

namespace swarmplan::detail {

/// A few points, laid out so that all their distances come from a handful of vector instructions
/// and no branches. Single precision only screens them: the caller measures the survivors exactly.
template <std::size_t Dim>
class Bucket {
 public:
  static constexpr std::uint32_t capacity = 32;
  using Point = std::array<double, Dim>;

  /// The points will lie in this box.
  Bucket(const Point& low, const Point& high) : low_(low) {
    for (std::size_t axis = 0; axis < Dim; ++axis) {
      offsets_[axis].setConstant(gone);
      error_ += static_cast<float>(1e-8 * (high[axis] - low[axis]) * (high[axis] - low[axis]));
    }
  }

  void put(std::uint32_t slot, const Point& point, std::uint32_t node) {
    for (std::size_t axis = 0; axis < Dim; ++axis) {
      offsets_[axis][slot] = static_cast<float>(point[axis] - low_[axis]);
    }
    nodes_[slot] = node;
  }

  /// Returns false if the slot was empty already.
  bool remove(std::uint32_t slot) { return std::exchange(offsets_[0][slot], gone) != gone; }

  /// Offers the query every point that may be within its radius or, if it wants only the nearest,
  /// every one that may be that.
  template <class Query>
  [[gnu::always_inline]] void screen(Query& query) const {
    Lanes squared = (offsets_[0] - static_cast<float>(query.origin[0] - low_[0])).square();
    for (std::size_t axis = 1; axis < Dim; ++axis) {
      squared += (offsets_[axis] - static_cast<float>(query.origin[axis] - low_[axis])).square();
    }
    const float least = squared.minCoeff();
    // The radius is narrowed here, and not by the exact distance, so that the caller can go on
    // without waiting for a square root.
    if (query.nearest_only) {
      query.squared_radius = std::min(query.squared_radius, static_cast<double>(widened(least)));
    }
    const float limit = std::min(widened(static_cast<float>(query.squared_radius)), 1e38F);
    std::uint32_t near = 0;
    for (std::uint32_t slot = 0; slot < capacity; ++slot) {
      near |= slot_bits[slot] & (0U - static_cast<std::uint32_t>(squared[slot] <= limit));
    }
    for (; near != 0; near &= near - 1) {
      query.offer(nodes_[static_cast<std::size_t>(std::countr_zero(near))]);
    }
  }

 private:
  using Lanes = Eigen::Array<float, capacity, 1>;
  static constexpr float gone = std::numeric_limits<float>::infinity();
  /// A table, because SSE2 cannot shift each lane by its own amount.
  static constexpr auto slot_bits = [] {
    std::array<std::uint32_t, capacity> bits{};
    for (std::uint32_t slot = 0; slot < capacity; ++slot) {
      bits[slot] = 1U << slot;
    }
    return bits;
  }();

  /// By more than a squared distance can have been rounded.
  [[nodiscard]] float widened(float squared) const { return squared * 1.001F + error_; }

  std::array<Lanes, Dim> offsets_;
  std::array<std::uint32_t, capacity> nodes_{};
  Point low_;
  float error_ = 1e-36F;
};

}  // namespace swarmplan::detail
