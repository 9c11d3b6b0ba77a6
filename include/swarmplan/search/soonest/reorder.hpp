#pragma once

#include <algorithm>
#include <utility>

#include "swarmplan/search/soonest/editor.hpp"

namespace swarmplan::detail {

/// The leg that leaves a position, and which of its two ends a move is to join to something else.
struct LegEnd {
  DroneId drone;
  std::uint32_t from;
  bool is_exit;  ///< The stop before the leg, and not the one after it.
};

/// The moves that keep the visited stops, and join two ends of legs to each other: 2-opt, exchanges
/// of tails, Or-opt and swaps. Each returns whether the editor took it.
class Reorder {
 public:
  Reorder(TimedTours& tours, Editor& editor) : tours_(&tours), editor_(&editor) {}

  bool join(const LegEnd& one, const LegEnd& other) {
    if (one.drone == other.drone && one.from == other.from) {
      return false;
    }
    if (reconnect(one, other)) {
      return true;
    }
    for (std::uint32_t count = 1; count <= tuning::soonest::longest_string; ++count) {
      if (carry(other, count, one) || carry(one, count, other)) {
        return true;
      }
    }
    return swap(one, other);
  }

  /// Moves the string of stops that has the end `string` into a leg, beside the end `gap`.
  bool carry(const LegEnd& string, std::uint32_t count, const LegEnd& gap) {
    const DroneId drone = string.drone;
    if (string.is_exit ? count > string.from : string.from + count >= tours_->end(drone)) {
      return false;
    }
    const std::uint32_t before = string.is_exit ? string.from - count : string.from;
    const std::uint32_t last = before + count;
    const Run moved = Run::after(drone, before, last, string.is_exit == gap.is_exit);
    if (gap.drone != drone) {
      return editor_->offer({drone, before, {}, last + 1},
                            {gap.drone, gap.from, {moved}, gap.from + 1});
    }
    if (gap.from < before) {
      return editor_->offer(
          {drone, gap.from, {moved, Run::after(drone, gap.from, before)}, last + 1});
    }
    return gap.from > last &&
           editor_->offer(
               {drone, before, {Run::after(drone, last, gap.from), moved}, gap.from + 1});
  }

  /// Cuts the two legs, and no others.
  bool reconnect(LegEnd one, LegEnd other) {
    const bool like_ends = one.is_exit == other.is_exit;
    if (one.drone == other.drone) {
      const auto [first, last] = std::minmax(one.from, other.from);
      return like_ends &&
             editor_->offer(
                 {one.drone, first, {Run::after(one.drone, first, last, true)}, last + 1});
    }
    const std::uint32_t one_end = tours_->end(one.drone);
    const std::uint32_t other_end = tours_->end(other.drone);
    const Run one_tail = Run::after(one.drone, one.from, one_end - 1, like_ends);
    if (like_ends) {
      return editor_->offer(
          {one.drone, one.from, {Run::after(other.drone, 0, other.from, true)}, one_end},
          {other.drone, 0, {one_tail}, other.from + 1});
    }
    return editor_->offer(
        {one.drone, one.from, {Run::after(other.drone, other.from, other_end - 1)}, one_end},
        {other.drone, other.from, {one_tail}, other_end});
  }

  /// Swaps two runs that do not overlap.
  bool swap(Run one, Run other) {
    if (one.drone != other.drone) {
      return editor_->offer({one.drone, one.first - 1, {other}, one.first + one.count},
                            {other.drone, other.first - 1, {one}, other.first + other.count});
    }
    if (other.first < one.first) {
      std::swap(one, other);
    }
    const std::uint32_t last = one.first + one.count - 1;
    return last < other.first &&
           editor_->offer({one.drone,
                           one.first - 1,
                           {other, Run::after(one.drone, last, other.first - 1), one},
                           other.first + other.count});
  }

 private:
  /// Swaps the stop at `other` with the one across the leg from `one`.
  bool swap(const LegEnd& one, const LegEnd& other) {
    const std::uint32_t across = one.is_exit ? one.from + 1 : one.from;
    const std::uint32_t taken = other.is_exit ? other.from : other.from + 1;
    const bool reversed = one.is_exit == other.is_exit;
    return across > 0 && across < tours_->end(one.drone) && taken > 0 &&
           taken < tours_->end(other.drone) &&
           swap(Run{one.drone, across, 1, reversed}, Run{other.drone, taken, 1, reversed});
  }

  TimedTours* tours_;
  Editor* editor_;
};

}  // namespace swarmplan::detail
