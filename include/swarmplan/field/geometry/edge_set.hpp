#pragma once

#include <Eigen/Geometry>

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

/// The boundary of an area, for the millions of crossing tests that the search makes. Unlike a
/// prepared GEOS geometry it allocates nothing per test, and threads may share it.
class EdgeSet {
 public:
  explicit EdgeSet(std::vector<Segment> edges) : edges_(std::move(edges)) {
    for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
      if (edge % run_length == 0) {
        boxes_.emplace_back();
      }
      boxes_.back().extend(edges_[edge].from).extend(edges_[edge].to);
    }
  }

  [[nodiscard]] bool crosses(const Segment& segment) const {
    return any_crossing(segment, [](double /*share*/) { return true; });
  }

  /// The shares of the way along the segment at which it crosses the boundary, in order.
  [[nodiscard]] std::vector<double> crossings(const Segment& segment) const {
    std::vector<double> shares;
    static_cast<void>(any_crossing(segment, [&](double share) {
      shares.push_back(share);
      return false;
    }));
    std::ranges::sort(shares);
    return shares;
  }

  [[nodiscard]] bool encloses(const Vec2& point) const {
    return crossings({point, point + Vec2(1e7, 1)}).size() % 2 == 1;
  }

  /// The parts of the segment that lie inside.
  [[nodiscard]] std::vector<Segment> clip(const Segment& segment) const {
    std::vector<double> shares = crossings(segment);
    shares.push_back(1);
    std::vector<Segment> inside;
    double from = 0;
    for (const double to : shares) {
      if (to > from && encloses(segment.at((from + to) / 2))) {
        inside.push_back({segment.at(from), segment.at(to)});
      }
      from = to;
    }
    return inside;
  }

 private:
  static constexpr std::size_t run_length = 8;

  template <class Found>
  [[nodiscard]] bool any_crossing(const Segment& segment, Found found) const {
    const Vec2 along = segment.to - segment.from;
    const Eigen::AlignedBox2d extent = Eigen::AlignedBox2d(segment.from).extend(segment.to);
    for (std::size_t run = 0; run < boxes_.size(); ++run) {
      const Eigen::AlignedBox2d& box = boxes_[run];
      const double reach = box.sizes().dot(along.reverse().cwiseAbs()) * 0.500001;
      if (!box.intersects(extent) || std::abs(cross(along, box.center() - segment.from)) > reach) {
        continue;
      }
      const std::size_t first = run * run_length;
      for (const Segment& edge :
           std::span(edges_).subspan(first, std::min(run_length, edges_.size() - first))) {
        if ((cross(along, edge.from - segment.from) > 0) ==
            (cross(along, edge.to - segment.from) > 0)) {
          continue;
        }
        const Vec2 side = edge.to - edge.from;
        const double share = cross(edge.from - segment.from, side) / cross(along, side);
        if (share >= 0 && share <= 1 && found(share)) {
          return true;
        }
      }
    }
    return false;
  }

  std::vector<Segment> edges_;
  std::vector<Eigen::AlignedBox2d> boxes_;
};

}  // namespace swarmplan::detail
