#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <vector>

namespace swarmplan::detail {

/// Remembers dear prices from one search to the next, in bounded memory. Threads may share one.
class PriceMemo {
 public:
  explicit PriceMemo(std::uint64_t likely_keys)
      : slots_(std::bit_ceil(std::clamp(likely_keys, fewest_slots, most_slots))),
        slot_bits_(std::countr_zero(slots_.size())) {}

  /// Rounded to a float whether it is remembered or not, so that no plan depends on which are.
  template <class Price>
  double get(std::uint64_t key, Price price) {
    const std::uint64_t tag = (key >> slot_bits_) + 1;
    std::atomic<std::uint64_t>& slot = slots_[(key + tag * 0x9e3779b9U) & (slots_.size() - 1)];
    if (const std::uint64_t entry = slot.load(std::memory_order_relaxed); entry >> 32U == tag) {
      return std::bit_cast<float>(static_cast<std::uint32_t>(entry));
    }
    const auto seconds = static_cast<float>(price());
    slot.store((tag << 32U) | std::bit_cast<std::uint32_t>(seconds), std::memory_order_relaxed);
    return seconds;
  }

 private:
  static constexpr std::uint64_t fewest_slots = 1024;
  static constexpr std::uint64_t most_slots = 1U << 21U;

  std::vector<std::atomic<std::uint64_t>> slots_;
  int slot_bits_;
};

}  // namespace swarmplan::detail
