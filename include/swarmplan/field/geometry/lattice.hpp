#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/capsule.hpp"
#include "swarmplan/field/geometry/shape.hpp"

namespace swarmplan::detail {

/// Numbered sample points, evenly spread over some ground. Its visitors are given numbers, in
/// rising order.
class Lattice {
 public:
  Lattice(const Shape& ground, double step_m) {
    const std::vector<Segment> edges = ground.edges();
    const Span extent = extent_across(edges, frame_);
    step_m_ = std::max(step_m, extent.length() / 2e5);
    first_y_ = extent.from + step_m_ / 2;
    const auto count =
        static_cast<std::size_t>(std::max(0.0, std::ceil(extent.length() / step_m_)));
    for (const std::vector<Span>& line : scan(edges, frame_, first_y_, step_m_, count)) {
      std::vector<Run>& runs = rows_.emplace_back();
      for (const Span& span : line) {
        runs.push_back({column_from(span.from), column_from(span.to), size_});
        size_ += static_cast<std::size_t>(runs.back().end - runs.back().first);
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double step_m() const { return step_m_; }
  [[nodiscard]] double sample_m2() const { return step_m_ * step_m_; }

  /// With each sample's number and its place.
  template <class Visit>
  void for_each(Visit visit) const {
    std::size_t sample = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (const Run& run : rows_[row]) {
        for (std::int64_t column = run.first; column < run.end; ++column) {
          visit(sample++, frame_.out_of({static_cast<double>(column) * step_m_, y_of(row)}));
        }
      }
    }
  }

  /// The sample that stands for a point, if any does.
  [[nodiscard]] std::optional<std::size_t> sample_at(const Vec2& point) const {
    const Vec2 low = frame_.into(point) - Vec2::Constant(step_m_ / 2);
    std::optional<std::size_t> found;
    if (const std::size_t row = row_from(low.y());
        row < rows_.size() && low.y() > first_y_ - step_m_) {
      const std::int64_t column = column_from(low.x());
      visit_columns(row, column, column + 1, [&](std::size_t sample) { found = sample; });
    }
    return found;
  }

  template <class Visit>
  void for_each_in(const Shape& shape, Visit visit) const {
    const auto lines = scan(shape.edges(), frame_, first_y_, step_m_, rows_.size());
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (const Span& span : lines[row]) {
        visit_span(row, span, visit);
      }
    }
  }

  /// Those within a radius of a leg.
  template <class Visit>
  void for_each_near(const Segment& leg, double radius_m, Visit visit) const {
    for_each_row(leg, radius_m,
                 [&](std::size_t row, const Span& span) { visit_span(row, span, visit); });
  }

  /// Those that come within the radius as the leg is flown, and were not at its start. So a path
  /// visits a sample once for each time that it passes.
  template <class Visit>
  void for_each_entering(const Segment& leg, double radius_m, Visit visit) const {
    const Vec2 start = frame_.into(leg.from);
    for_each_row(leg, radius_m, [&](std::size_t row, const Span& span) {
      const double across = y_of(row) - start.y();
      if (const double squared = radius_m * radius_m - across * across; squared > 0) {
        const double half = std::sqrt(squared);
        visit_span(row, {span.from, start.x() - half}, visit);
        visit_span(row, {start.x() + half, span.to}, visit);
      } else {
        visit_span(row, span, visit);
      }
    });
  }

 private:
  /// Consecutive samples of one row.
  struct Run {
    std::int64_t first;
    std::int64_t end;
    std::size_t offset;
  };

  [[nodiscard]] double y_of(std::size_t row) const {
    return first_y_ + step_m_ * static_cast<double>(row);
  }
  [[nodiscard]] std::int64_t column_from(double x) const { return rounded_up(x * (1 / step_m_)); }
  [[nodiscard]] std::size_t row_from(double y) const {
    return static_cast<std::size_t>(
        std::clamp(std::ceil((y - first_y_) / step_m_), 0.0, static_cast<double>(rows_.size())));
  }

  template <class Visit>
  void for_each_row(const Segment& leg, double radius_m, Visit visit) const {
    if (leg.from != leg.to) {
      const Capsule near({frame_.into(leg.from), frame_.into(leg.to)}, radius_m);
      const std::size_t end_row = row_from(near.heights().to);
      for (std::size_t row = row_from(near.heights().from); row < end_row; ++row) {
        visit(row, near.span_at(y_of(row)));
      }
    }
  }

  template <class Visit>
  void visit_span(std::size_t row, const Span& span, Visit visit) const {
    visit_columns(row, column_from(span.from), column_from(span.to), visit);
  }

  template <class Visit>
  void visit_columns(std::size_t row, std::int64_t first, std::int64_t end, Visit visit) const {
    for (const Run& run : rows_[row]) {
      const std::int64_t shift = static_cast<std::int64_t>(run.offset) - run.first;
      const std::int64_t last = std::min(end, run.end) + shift;
      for (std::int64_t sample = std::max(first, run.first) + shift; sample < last; ++sample) {
        visit(static_cast<std::size_t>(sample));
      }
    }
  }

  TurnedFrame frame_{0.4};  ///< Askew, so that rows do not line up with the usual edges and lanes.
  double step_m_;
  double first_y_;
  std::vector<std::vector<Run>> rows_;
  std::size_t size_ = 0;
};

}  // namespace swarmplan::detail
