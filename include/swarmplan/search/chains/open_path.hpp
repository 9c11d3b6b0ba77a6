#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "swarmplan/search/chains/giant_tour.hpp"

namespace swarmplan::detail {

/// The giant tour with one leg cut and some exchanges made, as a few stretches of it. Exchanges are
/// tried on this, so that only one that gains pays for rewriting the array.
class OpenPath {
 public:
  static constexpr std::size_t capacity = 32;

  /// A stop of the path. Its neighbours are `nowhere` across a leg that may not be cut.
  struct Spot {
    std::uint32_t rank;  ///< Rises along the path.
    Place previous;
    Place place;
    Place next;
  };

  /// A leg of the path, from the earlier place to the later.
  struct Cut {
    Place from = nowhere;
    Place to = nowhere;
  };

  /// Two cuts make the path a head and the pieces A and B. Lower case is backwards.
  enum class Order : std::uint8_t { ba, bA, Ba, BA, ab };

  /// From `head` round the tour to `tail`, which is beside it.
  OpenPath(Place head, Place tail, Place size) {
    const Place last = size - 1;
    stretches_[0] = {head, head < tail ? 0 : last};
    stretches_[1] = {head < tail ? last : 0, tail};
  }

  [[nodiscard]] Place head() const { return stretches_[0].first; }
  [[nodiscard]] Place tail() const { return stretches_[count_ - 1].last; }

  [[nodiscard, gnu::always_inline]] Spot find(Place place) const {
    const std::uint32_t index = holder(place);
    const Stretch stretch = stretches_[index];
    const Place step = stretch.backwards() ? nowhere : 1;
    return {(index << 24U) + (place - stretch.first) * step,
            place == stretch.first ? nowhere : place - step, place,
            place == stretch.last ? nowhere : place + step};
  }

  /// With `Order::ba`, the later cut is not made.
  void exchange(Cut earlier, Cut later, Order order) {
    Stretch* const first = split(earlier);
    Stretch* const second = order == Order::ba ? first : split(later);
    Stretch* const end = stretches_.data() + count_;
    if (order == Order::Ba || order == Order::BA || order == Order::ab) {
      reverse(second, end);
    }
    if (order == Order::bA || order == Order::BA || order == Order::ab) {
      reverse(first, second);
    }
    if (order != Order::ab) {
      reverse(first, end);
    }
  }

  /// Joins the tail to the head. Returns the stretches from the giant tour's first place on.
  std::span<const Stretch> close(Place size) {
    Stretch* const first = stretches_.data();
    Stretch* const end = first + count_;
    if (stretches_[(holder(0) + 1) % count_].first == size - 1) {
      reverse(first, end);
    }
    std::rotate(first, first + holder(0), end);
    return {first, end};
  }

 private:
  /// Without a branch, since none could be predicted.
  [[nodiscard]] std::uint32_t holder(Place place) const {
    std::uint32_t found = 0;
    for (std::uint32_t index = 1; index < count_; ++index) {
      const auto from_first = static_cast<std::int64_t>(place) - stretches_[index].first;
      const auto from_last = static_cast<std::int64_t>(place) - stretches_[index].last;
      found += index * static_cast<std::uint32_t>(from_first * from_last <= 0);
    }
    return found;
  }

  /// Returns the stretch after the cut.
  Stretch* split(Cut cut) {
    Stretch* const whole = stretches_.data() + holder(cut.from);
    std::copy_backward(whole, stretches_.data() + count_, stretches_.data() + count_ + 1);
    ++count_;
    whole[0].last = cut.from;
    whole[1].first = cut.to;
    return whole + 1;
  }

  static void reverse(Stretch* first, Stretch* end) {
    std::reverse(first, end);
    std::transform(first, end, first, [](Stretch stretch) { return stretch.reversed(); });
  }

  std::array<Stretch, capacity> stretches_{};
  std::uint32_t count_ = 2;
};

}  // namespace swarmplan::detail
