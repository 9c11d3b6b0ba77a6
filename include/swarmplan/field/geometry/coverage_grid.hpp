#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "swarmplan/field/geometry/scanline.hpp"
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
    for_each_sample(path, [this](Count& count) { seen_ += count++ == 0 ? 1U : 0U; });
  }
  /// Exactly the legs that were added.
  void remove(std::span<const Vec2> path) {
    for_each_sample(path, [this](Count& count) { seen_ -= --count == 0 ? 1U : 0U; });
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
  [[nodiscard]] std::int64_t column_from(double x) const {
    return static_cast<std::int64_t>(std::ceil(x / step_m_));
  }
  [[nodiscard]] std::size_t row_from(double y) const {
    return static_cast<std::size_t>(
        std::clamp(std::ceil((y - first_y_) / step_m_), 0.0, static_cast<double>(rows_.size())));
  }

  /// Where the line at `y` is within the radius of a leg: its two end discs and its two sides.
  [[nodiscard]] Span seen_at(const Segment& leg, const Vec2& side, double y) const {
    Span span;
    for (const Vec2& end : {leg.from, leg.to}) {
      if (const double squared = radius_m_ * radius_m_ - (y - end.y()) * (y - end.y());
          squared > 0) {
        span.include(end.x() - std::sqrt(squared));
        span.include(end.x() + std::sqrt(squared));
      }
    }
    for (const double sign : {-1.0, 1.0}) {
      const double share = (y - leg.from.y() - sign * side.y()) / (leg.to.y() - leg.from.y());
      if (share >= 0 && share <= 1) {
        span.include(leg.at(share).x() + sign * side.x());
      }
    }
    return span;
  }

  template <class Visit>
  void for_each_sample(std::span<const Vec2> path, Visit visit) {
    for (std::size_t point = 1; point < path.size(); ++point) {
      const Segment leg{frame_.into(path[point - 1]), frame_.into(path[point])};
      if (leg.from == leg.to) {
        continue;
      }
      const Vec2 side = radius_m_ * Vec2(-leg.heading().y(), leg.heading().x());
      const std::size_t end_row = row_from(std::max(leg.from.y(), leg.to.y()) + radius_m_);
      for (std::size_t row = row_from(std::min(leg.from.y(), leg.to.y()) - radius_m_);
           row < end_row; ++row) {
        if (const Span span = seen_at(leg, side, first_y_ + step_m_ * static_cast<double>(row));
            span.length() > 0) {
          visit_columns(rows_[row], column_from(span.from), column_from(span.to), visit);
        }
      }
    }
  }

  template <class Visit>
  void visit_columns(const std::vector<Run>& runs, std::int64_t first, std::int64_t end,
                     Visit visit) {
    for (const Run& run : runs) {
      for (std::int64_t column = std::max(first, run.first); column < std::min(end, run.end);
           ++column) {
        visit(counts_[run.offset + static_cast<std::size_t>(column - run.first)]);
      }
    }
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
