#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "swarmplan/model/graph.hpp"
#include "swarmplan/spatial/bucket.hpp"

namespace swarmplan::detail {

/// A bucket k-d tree over a graph's nodes, from which nodes can be removed. Queries begin at the
/// leaf of a node and climb (Bentley, 1990), so that their cost hardly depends on the tree's size.
template <std::size_t Dim>
class KdTree {
 public:
  using Point = std::array<double, Dim>;

  template <PlacedGraph G>
  explicit KdTree(const G& graph) : slot_of_(graph.size()), cells_(2) {
    std::vector<Item> items(graph.size());
    for (std::uint32_t node = 0; node < items.size(); ++node) {
      items[node] = {point_of(graph, node), node};
    }
    buckets_.reserve(2 * items.size() / capacity + 1);
    leaves_.reserve(buckets_.capacity());
    cells_.reserve(2 * buckets_.capacity());
    build(root, items);
  }

  template <PlacedGraph G>
  static Point point_of(const G& graph, NodeId node) {
    Point point{};
    std::copy_n(place_of(graph, node).data(), Dim, point.begin());
    return point;
  }

  /// Does nothing if the node is already gone.
  void remove(NodeId node) {
    const std::uint32_t bucket = slot_of_[node] / capacity;
    if (!buckets_[bucket].remove(slot_of_[node] % capacity)) {
      return;
    }
    std::uint32_t index = leaves_[bucket];
    while (--cells_[index].live == 0 && index != root) {
      index = cells_[index].parent;
    }
  }

  /// Calls `query.offer` with each node that may be within `query.squared_radius` of
  /// `query.origin`, the position of `node`. The query shrinks its radius as it goes. Cells whose
  /// nodes all exceed `query.highest_node` are skipped, which keeps coincident points cheap.
  template <class Query>
  void search(NodeId node, Query& query) const {
    const std::uint32_t bucket = slot_of_[node] / capacity;
    buckets_[bucket].screen(query);
    for (std::uint32_t index = leaves_[bucket]; index != root; index = cells_[index].parent) {
      descend(index ^ 1U, query);
    }
  }

 private:
  using View = Eigen::Map<const Eigen::Matrix<double, static_cast<int>(Dim), 1>>;
  static constexpr std::uint32_t root = 1;
  static constexpr std::uint32_t capacity = Bucket<Dim>::capacity;

  struct Item {
    Point point;
    std::uint32_t node;
  };

  struct Cell {
    Point low{};
    Point high{};
    std::uint32_t parent = 0;
    std::uint32_t children = 0;  ///< The first of two; 0 in a leaf.
    std::uint32_t bucket = 0;
    std::uint32_t live = 0;  ///< Items in a leaf; otherwise children that are not empty.
    std::uint32_t lowest_node = 0;

    [[nodiscard]] double squared_distance(const Point& point) const {
      const View at(point.data());
      return (at - at.cwiseMax(View(low.data())).cwiseMin(View(high.data()))).squaredNorm();
    }
  };

  template <class Query>
  [[gnu::always_inline]] void descend(std::uint32_t index, Query& query) const {
    const Cell& cell = cells_[index];
    if (cell.squared_distance(query.origin) <= query.squared_radius && cell.live > 0 &&
        cell.lowest_node <= query.highest_node) {
      enter(cell, query);
    }
  }

  template <class Query>
  void enter(const Cell& cell, Query& query) const {
    if (cell.children == 0) {
      buckets_[cell.bucket].screen(query);
      return;
    }
    const bool second_is_nearer = cells_[cell.children + 1].squared_distance(query.origin) <
                                  cells_[cell.children].squared_distance(query.origin);
    const std::uint32_t nearer = cell.children + (second_is_nearer ? 1 : 0);
    descend(nearer, query);
    descend(nearer ^ 1U, query);
  }

  void build(std::uint32_t index, std::span<Item> items) {
    Cell cell = enclose(items);
    cell.parent = cells_[index].parent;
    if (items.size() <= capacity) {
      cell.bucket = static_cast<std::uint32_t>(buckets_.size());
      Bucket<Dim>& bucket = buckets_.emplace_back(cell.low, cell.high);
      for (const Item& item : items) {
        bucket.put(cell.live, item.point, item.node);
        slot_of_[item.node] = cell.bucket * capacity + cell.live++;
      }
      cells_[index] = cell;
      leaves_.push_back(index);
      return;
    }
    const std::uint32_t lower = split(items, cell);
    cell.children = static_cast<std::uint32_t>(cells_.size());
    cell.live = 2;
    cells_[index] = cell;
    cells_.push_back({.parent = index});
    cells_.push_back({.parent = index});
    build(cell.children, items.first(lower));
    build(cell.children + 1, items.subspan(lower));
  }

  static Cell enclose(std::span<const Item> items) {
    Cell cell{.lowest_node = UINT32_MAX};
    cell.low.fill(infinity);
    cell.high.fill(-infinity);
    for (const Item& item : items) {
      for (std::size_t axis = 0; axis < Dim; ++axis) {
        cell.low[axis] = std::min(cell.low[axis], item.point[axis]);
        cell.high[axis] = std::max(cell.high[axis], item.point[axis]);
      }
      cell.lowest_node = std::min(cell.lowest_node, item.node);
    }
    return cell;
  }

  /// Partitions the items across the cell's longest side; returns the size of the lower part.
  static std::uint32_t split(std::span<Item> items, const Cell& cell) {
    std::size_t axis = 0;
    for (std::size_t other = 1; other < Dim; ++other) {
      if (cell.high[other] - cell.low[other] > cell.high[axis] - cell.low[axis]) {
        axis = other;
      }
    }
    const double middle = (cell.low[axis] + cell.high[axis]) / 2;
    std::size_t lower = 0;
    for (Item& item : items) {  // Swapping always is faster than a branch that cannot be predicted.
      const bool below = item.point[axis] < middle;
      std::swap(item, items[lower]);
      lower += static_cast<std::size_t>(below);
    }
    if (std::min(lower, items.size() - lower) <= items.size() / 64) {  // Keeps the depth bounded.
      lower = items.size() / 2;
      std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(lower),
                       items.end(), [axis](const Item& left, const Item& right) {
                         return std::pair(left.point[axis], left.node) <
                                std::pair(right.point[axis], right.node);
                       });
    }
    return static_cast<std::uint32_t>(lower);
  }

  std::vector<std::uint32_t> slot_of_;  ///< By node: bucket x capacity + slot.
  std::vector<Bucket<Dim>> buckets_;
  std::vector<std::uint32_t> leaves_;  ///< By bucket: its cell.
  std::vector<Cell> cells_;  ///< Cell 0 is unused, so that a sibling's index differs in one bit.
};

template <PlacedGraph G>
using KdTreeOf = KdTree<static_cast<std::size_t>(dimension_of<G>)>;

/// Stands in for the tree where a graph has no positions.
struct NoIndex {
  template <Graph G>
  explicit NoIndex(const G& /*graph*/) {}
};

template <Graph G>
auto make_index(const G& graph) {
  if constexpr (PlacedGraph<G>) {
    return KdTreeOf<G>(graph);
  } else {
    return NoIndex(graph);
  }
}

template <Graph G>
using IndexOf = decltype(make_index(std::declval<const G&>()));

}  // namespace swarmplan::detail
