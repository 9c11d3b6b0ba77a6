#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "swarmplan/field/geometry/capsule.hpp"
#include "swarmplan/field/geometry/shape.hpp"

namespace swarmplan::detail {

/// Sample points over the ground, each with a count of the legs that see it. It prices small
/// changes to a path quickly. The coverage that is reported comes from exact geometry instead.
class CoverageGrid {
 public:
  CoverageGrid(const Shape& ground, double swath_m)
      : radius_m_(swath_m / 2),
        step_m_(std::min(std::sqrt(ground.area() / 2e4),
                         std::max(swath_m / 10, std::sqrt(ground.area() / 4e6)))) {
    const std::vector<Segment> edges = ground.edges();
    const Span extent = extent_across(edges, frame_);
    step_m_ = std::max(step_m_, extent.length() / 2e5);
    first_y_ = extent.from + step_m_ / 2;
    std::size_t samples = 0;
    const auto count = static_cast<std::size_t>(std::ceil(extent.length() / step_m_));
    for (const std::vector<Span>& line : scan(edges, frame_, first_y_, step_m_, count)) {
      std::vector<Run>& runs = rows_.emplace_back();
      for (const Span& span : line) {
        runs.push_back({column_from(span.from), column_from(span.to), samples});
        samples += static_cast<std::size_t>(runs.back().end - runs.back().first);
      }
    }
    counts_.resize(samples);
  }

  [[nodiscard]] double total_m2() const {
    return static_cast<double>(counts_.size()) * sample_m2();
  }
  [[nodiscard]] double seen_m2() const { return static_cast<double>(seen_) * sample_m2(); }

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
  /// Consecutive samples of one row.
  struct Run {
    std::int64_t first;
    std::int64_t end;
    std::size_t offset;
  };

  [[nodiscard]] double sample_m2() const { return step_m_ * step_m_; }
  [[nodiscard]] std::int64_t column_from(double x) const { return rounded_up(x * (1 / step_m_)); }
  [[nodiscard]] std::size_t row_from(double y) const {
    return static_cast<std::size_t>(
        std::clamp(std::ceil((y - first_y_) / step_m_), 0.0, static_cast<double>(rows_.size())));
  }

  /// For how many samples within the radius of each leg `visit` holds.
  template <class Visit>
  std::size_t sum_over_samples(std::span<const Vec2> path, Visit visit) {
    std::size_t sum = 0;
    for (std::size_t point = 1; point < path.size(); ++point) {
      if (path[point - 1] == path[point]) {
        continue;
      }
      const Capsule seen({frame_.into(path[point - 1]), frame_.into(path[point])}, radius_m_);
      const std::size_t end_row = row_from(seen.heights().to);
      for (std::size_t row = row_from(seen.heights().from); row < end_row; ++row) {
        const Span span = seen.span_at(first_y_ + step_m_ * static_cast<double>(row));
        const std::int64_t first = column_from(span.from);
        const std::int64_t end = column_from(span.to);
        for (const Run& run : rows_[row]) {
          const std::int64_t shift = static_cast<std::int64_t>(run.offset) - run.first;
          const std::int64_t last = std::min(end, run.end) + shift;
          for (std::int64_t sample = std::max(first, run.first) + shift; sample < last; ++sample) {
            sum += static_cast<std::size_t>(visit(counts_[static_cast<std::size_t>(sample)]));
          }
        }
      }
    }
    return sum;
  }

  TurnedFrame frame_{0.4};  ///< Askew, so that rows do not line up with the usual edges and lanes.
  double radius_m_;
  double step_m_;
  double first_y_ = 0;
  std::vector<std::vector<Run>> rows_;
  std::vector<Count> counts_;
  std::size_t seen_ = 0;
};

}  // namespace swarmplan::detail
