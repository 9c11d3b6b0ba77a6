#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "swarmplan/model/graph.hpp"
#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

/// Coordinates turned so that x runs along a direction.
struct TurnedFrame {
  explicit TurnedFrame(double angle) : along(std::cos(angle), std::sin(angle)) {}

  Vec2 along;

  [[nodiscard]] Vec2 into(const Vec2& point) const {
    return {along.dot(point), cross(along, point)};
  }
  [[nodiscard]] Vec2 out_of(const Vec2& point) const {
    return point.x() * along + point.y() * Vec2(-along.y(), along.x());
  }
};

struct Span {
  double from = infinity;
  double to = -infinity;

  [[nodiscard]] double length() const { return to - from; }
  void include(double value) {
    from = std::min(from, value);
    to = std::max(to, value);
  }
};

/// How far an area extends across the frame's direction.
inline Span extent_across(std::span<const Segment> edges, const TurnedFrame& frame) {
  Span extent;
  for (const Segment& edge : edges) {
    extent.include(frame.into(edge.from).y());
  }
  return extent;
}

/// For each of `count` lines at y = first + i * step, the spans of x that lie inside an area.
inline std::vector<std::vector<Span>> scan(std::span<const Segment> edges, const TurnedFrame& frame,
                                           double first, double step, std::size_t count) {
  std::vector<std::vector<double>> crossings(count);
  const auto line_above = [&](const Vec2& point) {
    return static_cast<std::size_t>(
        std::clamp(std::ceil((point.y() - first) / step), 0.0, static_cast<double>(count)));
  };
  for (const Segment& edge : edges) {
    const Segment turned{frame.into(edge.from), frame.into(edge.to)};
    const auto [low, high] = std::minmax({line_above(turned.from), line_above(turned.to)});
    for (std::size_t line = low; line < high; ++line) {
      const double y = first + step * static_cast<double>(line);
      crossings[line].push_back(
          turned.at((y - turned.from.y()) / (turned.to.y() - turned.from.y())).x());
    }
  }
  std::vector<std::vector<Span>> lines(count);
  for (std::size_t line = 0; line < count; ++line) {
    std::ranges::sort(crossings[line]);
    for (std::size_t pair = 1; pair < crossings[line].size(); pair += 2) {
      lines[line].push_back({crossings[line][pair - 1], crossings[line][pair]});
    }
  }
  return lines;
}

/// The points of a square lattice that lie inside an area.
inline std::vector<Vec2> lattice_in(std::span<const Segment> edges, double step) {
  const TurnedFrame frame(0);
  const Span extent = extent_across(edges, frame);
  std::vector<Vec2> points;
  double y = extent.from + step / 2;
  for (const std::vector<Span>& line :
       scan(edges, frame, y, step,
            static_cast<std::size_t>(std::max(0.0, std::ceil(extent.length() / step))))) {
    for (const Span& span : line) {
      for (auto column = static_cast<long>(std::ceil(span.from / step));
           static_cast<double>(column) * step < span.to; ++column) {
        points.emplace_back(static_cast<double>(column) * step, y);
      }
    }
    y += step;
  }
  return points;
}

}  // namespace swarmplan::detail
