#pragma once

#include <memory>
#include <vector>

#include "swarmplan/field/site.hpp"
#include "swarmplan/model/problem.hpp"

namespace swarmplan::detail {

/// A straight pass over ground, flown whole in either direction.
using Lane = Segment;
using Lanes = std::vector<Lane>;
inline constexpr double shortest_lane_m = 1;

/// Lanes and anchors as a graph (see `LanedGraph`). Node 2i is lane i as given, node 2i + 1 the
/// same lane backwards; the anchors follow. A leg's course goes round the zones and along the lane,
/// and is exactly what gets exported, so its cost is the cost of what is flown.
class LaneGraph {
 public:
  using Scalar = double;

  LaneGraph(std::shared_ptr<const Airspace> airspace, const Lanes& lanes,
            const std::vector<Anchor>& anchors)
      : airspace_(std::move(airspace)), lane_nodes_(2 * lanes.size()) {
    for (const Lane& lane : lanes) {
      add(lane.to, lane.to);
      add(lane.from, lane.from);
    }
    for (const Anchor& anchor : anchors) {
      add(anchor.point, anchor.gate);
    }
  }

  [[nodiscard]] std::size_t size() const { return positions_.size(); }
  [[nodiscard]] const Vec2& position(NodeId node) const { return positions_[node]; }
  [[nodiscard]] NodeId twin(NodeId node) const { return node < lane_nodes_ ? node ^ 1U : node; }
  [[nodiscard]] NodeId anchor_node(std::size_t anchor) const { return lane_nodes_ + anchor; }
  [[nodiscard]] Lane lane(NodeId node) const { return {positions_[twin(node)], positions_[node]}; }
  /// On arrival; zero at an anchor.
  [[nodiscard]] Vec2 heading(NodeId node) const { return lane(node).heading(); }

  /// Empty if there is no way.
  [[nodiscard]] Polyline course(NodeId from, NodeId to) const {
    Polyline points;
    points.reserve(8);
    points.push_back(positions_[from]);
    points.push_back(ports_[from].point);
    if (!airspace_->route(ports_[from], ports_[twin(to)],
                          [&](const Vec2& corner) { points.push_back(corner); })) {
      return {};
    }
    points.push_back(ports_[twin(to)].point);
    points.push_back(positions_[to]);
    return points;
  }

  [[nodiscard]] double distance(NodeId from, NodeId to) const {
    const Polyline points = course(from, to);
    double metres = points.empty() ? infinity : 0;
    for (std::size_t point = 1; point < points.size(); ++point) {
      metres += (points[point] - points[point - 1]).norm();
    }
    return metres;
  }

 private:
  void add(const Vec2& position, const Vec2& gate) {
    positions_.push_back(position);
    ports_.push_back(airspace_->port(gate));
  }

  std::shared_ptr<const Airspace> airspace_;
  std::size_t lane_nodes_;
  std::vector<Vec2> positions_;
  std::vector<Airspace::Port> ports_;
};

using LaneProblem = Problem<LaneGraph>;

}  // namespace swarmplan::detail
