#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

namespace swarmplan::detail {

// The standard's distributions, log and exp differ between libraries, and one differing bit sends
// an annealing run elsewhere. These use the four basic operations only.

/// Natural logarithm of a positive number, to about six digits.
inline double portable_log(double value) {
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  const double ratio = (mantissa - 1) / (mantissa + 1);
  const double square = ratio * ratio;
  return exponent * std::numbers::ln2 +
         2 * ratio * (1 + square * (1.0 / 3 + square * (0.2 + square * (1.0 / 7 + square / 9))));
}

/// e^value, to about six digits for |value| < 10.
inline double portable_exp(double value) {
  const double small = value / 1024;
  double result = 1 + small * (1 + small * (0.5 + small / 6));
  for (int doubling = 0; doubling < 10; ++doubling) {
    result *= result;
  }
  return result;
}

/// From `hot` to `cold` geometrically, as `progress` goes from 0 to 1.
inline double cooled(double hot, double cold, double progress) {
  return hot * portable_exp(progress * portable_log(cold / hot));
}

/// SplitMix64 (Steele, Lea and Flood, 2014).
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
  }

  /// In [0, count), for a count below 2^32.
  std::uint32_t below(std::size_t count) {
    return static_cast<std::uint32_t>(((bits() >> 32U) * count) >> 32U);
  }

  /// In [0, 1).
  double unit() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  double between(double least, double most) { return least + (most - least) * unit(); }
  bool chance(double probability) { return unit() < probability; }
  /// With mean 1.
  double exponential() { return -portable_log(1 - unit()); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace swarmplan::detail
