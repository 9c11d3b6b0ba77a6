#pragma once

#include <Eigen/Core>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "swarmplan/model/error.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan {

/// A node's index in its graph.
using NodeId = std::size_t;

/// A complete directed graph. `distance` is in metres, 0 or more; infinity forbids the arc.
template <class G>
concept Graph = std::floating_point<typename G::Scalar> && requires(const G& graph, NodeId node) {
  { graph.size() } -> std::convertible_to<std::size_t>;
  { graph.distance(node, node) } -> std::convertible_to<typename G::Scalar>;
};

/// A graph whose nodes have fixed-size Eigen positions (east, north and perhaps up), with no arc
/// shorter than the straight line. Wind, turns and the spatial index need one.
template <class G>
concept PlacedGraph = Graph<G> && requires(const G& graph, NodeId node) {
  { graph.position(node).x() } -> std::convertible_to<typename G::Scalar>;
  { graph.position(node).y() } -> std::convertible_to<typename G::Scalar>;
};

/// Points in metres, joined by straight lines. O(n) memory.
template <std::floating_point S = double, int Dim = 2>
  requires(Dim == 2 || Dim == 3)
class PointGraph {
 public:
  using Scalar = S;
  using Point = Eigen::Matrix<S, Dim, 1>;

  PointGraph() = default;
  explicit PointGraph(std::vector<Point> points) : points_(std::move(points)) {}

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] const Point& position(NodeId node) const { return points_[node]; }
  [[nodiscard]] S distance(NodeId from, NodeId to) const {
    return (points_[from] - points_[to]).norm();
  }

 private:
  std::vector<Point> points_;
};

/// Distances given outright: row = from, column = to. May be asymmetric and non-metric.
template <std::floating_point S = double>
class MatrixGraph {
 public:
  using Scalar = S;
  using Matrix = Eigen::Matrix<S, Eigen::Dynamic, Eigen::Dynamic>;

  MatrixGraph() = default;
  explicit MatrixGraph(Matrix distances_m) : distances_m_(std::move(distances_m)) {
    if (distances_m_.rows() != distances_m_.cols()) {
      detail::refuse("distances is {} x {}; it must be square", distances_m_.rows(),
                     distances_m_.cols());
    }
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(distances_m_.rows()); }
  [[nodiscard]] S distance(NodeId from, NodeId to) const {
    return distances_m_(static_cast<Eigen::Index>(from), static_cast<Eigen::Index>(to));
  }

 private:
  Matrix distances_m_;
};

namespace detail {

inline constexpr NodeId no_node = std::numeric_limits<NodeId>::max();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <class G>
inline constexpr bool is_euclidean = false;
template <class S, int Dim>
inline constexpr bool is_euclidean<PointGraph<S, Dim>> = true;

/// A graph of lanes, each flown whole in either direction. A node is one direction of a lane and
/// lies at its end; its twin is the other. Such a graph times each drone's flights itself: a
/// leg holds every turn, the one at `from` included.
template <class G>
concept LanedGraph = PlacedGraph<G> && requires(const G& graph, NodeId node) {
  { graph.twin(node) } -> std::same_as<NodeId>;
  graph.leg_s(node, node, node);
};

template <Graph G>
NodeId twin_of(const G& graph, NodeId node) {
  if constexpr (LanedGraph<G>) {
    return graph.twin(node);
  } else {
    return node;
  }
}

template <PlacedGraph G>
inline constexpr int dimension_of =
    std::remove_cvref_t<decltype(std::declval<const G&>().position(0))>::RowsAtCompileTime;

/// A position in three dimensions and double precision.
template <PlacedGraph G>
Eigen::Vector3d place_of(const G& graph, NodeId node) {
  const auto& point = graph.position(node);
  if constexpr (dimension_of<G> == 3) {
    return {point.x(), point.y(), point.z()};
  } else {
    return {point.x(), point.y(), 0.0};
  }
}

template <PlacedGraph G>
double straight_m(const G& graph, NodeId from, NodeId to) {
  return (graph.position(from).template cast<double>() - graph.position(to).template cast<double>())
      .norm();
}

/// Costs are summed in double whatever the graph's scalar, so that rounding cannot hide an overrun.
template <Graph G>
double distance_m(const G& graph, NodeId from, NodeId to) {
  if constexpr (is_euclidean<G>) {
    return straight_m(graph, from, to);
  } else {
    return from == to ? 0.0 : static_cast<double>(graph.distance(from, to));
  }
}

/// How far a node is from a landing place: in a straight line where there are positions.
template <Graph G>
double range_m(const G& graph, NodeId node, NodeId home) {
  if constexpr (PlacedGraph<G>) {
    return std::max(straight_m(graph, node, home), straight_m(graph, twin_of(graph, node), home));
  } else {
    return distance_m(graph, node, home);
  }
}

}  // namespace detail
}  // namespace swarmplan
