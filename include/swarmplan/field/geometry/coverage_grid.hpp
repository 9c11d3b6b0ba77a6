#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "swarmplan/field/geometry/lattice.hpp"

namespace swarmplan::detail {

/// Sample points over the ground, each with a count of the legs that see it. It prices small
/// changes to a path quickly. The coverage that is reported comes from exact geometry instead.
class CoverageGrid {
 public:
  CoverageGrid(const Shape& ground, double swath_m)
      : radius_m_(swath_m / 2),
        lattice_(ground, std::min(std::sqrt(ground.area() / 2e4),
                                  std::max(swath_m / 10, std::sqrt(ground.area() / 4e6)))),
        counts_(lattice_.size()) {}

  [[nodiscard]] double total_m2() const {
    return static_cast<double>(counts_.size()) * lattice_.sample_m2();
  }
  [[nodiscard]] double seen_m2() const { return static_cast<double>(seen_) * lattice_.sample_m2(); }

  /// For the paths that are added, removed or priced from now on.
  void use_swath(double swath_m) { radius_m_ = swath_m / 2; }

  void clear() {
    std::ranges::fill(counts_, 0);
    seen_ = 0;
  }

  void add(std::span<const Vec2> path) {
    seen_ += sum_over_samples(path, [](Count& count) { return count++ == 0; });
  }
  /// Exactly the legs that were added.
  void remove(std::span<const Vec2> path) {
    seen_ -= sum_over_samples(path, [](Count& count) { return --count == 0; });
  }

  /// The ground that the path would see and nothing else does.
  double gain_m2(std::span<const Vec2> path) {
    const double before_m2 = seen_m2();
    add(path);
    const double after_m2 = seen_m2();
    remove(path);
    return after_m2 - before_m2;
  }

 private:
  using Count = std::uint16_t;

  /// For how many samples within the radius of each leg `visit` holds.
  template <class Visit>
  std::size_t sum_over_samples(std::span<const Vec2> path, Visit visit) {
    std::size_t sum = 0;
    for (std::size_t point = 1; point < path.size(); ++point) {
      lattice_.for_each_near({path[point - 1], path[point]}, radius_m_, [&](std::size_t sample) {
        sum += static_cast<std::size_t>(visit(counts_[sample]));
      });
    }
    return sum;
  }

  double radius_m_;
  Lattice lattice_;
  std::vector<Count> counts_;
  std::size_t seen_ = 0;
};

}  // namespace swarmplan::detail
