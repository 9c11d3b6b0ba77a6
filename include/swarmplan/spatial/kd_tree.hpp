#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "swarmplan/model/graph.hpp"

namespace swarmplan::detail {

/// A bucket k-d tree over a graph's nodes, from which nodes can be removed. Queries begin at the
/// leaf of a node and climb (Bentley, 1990), so that their cost hardly depends on the tree's size.
template <std::size_t Dim>
class KdTree {
 public:
  using Point = std::array<double, Dim>;
  struct Item {
    Point point;
    std::uint32_t node;

    [[nodiscard]] double squared_distance(const Point& to) const {
      double sum = (point[0] - to[0]) * (point[0] - to[0]);
      for (std::size_t axis = 1; axis < Dim; ++axis) {
        sum += (point[axis] - to[axis]) * (point[axis] - to[axis]);
      }
      return sum;
    }
  };

  template <PlacedGraph G>
  explicit KdTree(const G& graph) : items_(graph.size()), leaf_of_(graph.size()) {
    for (std::uint32_t node = 0; node < items_.size(); ++node) {
      items_[node] = {point_of(graph, node), node};
    }
    cells_.reserve(4 * items_.size() / bucket_size + 2);
    cells_.resize(
        2);  // Cell 0 is unused, so that a cell's sibling is its index with one bit flipped.
    build(root, 0, static_cast<std::uint32_t>(items_.size()));
  }

  template <PlacedGraph G>
  static Point point_of(const G& graph, NodeId node) {
    Point point{};
    std::copy_n(place_of(graph, node).data(), Dim, point.begin());
    return point;
  }

  /// Does nothing if the node is already gone.
  void remove(NodeId node) {
    std::uint32_t index = leaf_of_[node];
    Cell& leaf = cells_[index];
    const std::span<Item> live(items_.data() + leaf.first_item, leaf.live);
    const auto found = std::ranges::find(live, node, &Item::node);
    if (found == live.end()) {
      return;
    }
    *found = live.back();
    while (--cells_[index].live == 0 && index != root) {
      index = cells_[index].parent;
    }
  }

  /// Hands `query.scan` each bucket that may hold an item within `query.squared_radius` of
  /// `query.origin`, the position of `node`. The query shrinks its radius as it goes. Cells whose
  /// nodes all exceed `query.highest_node` are skipped, which keeps coincident points cheap.
  template <class Query>
  void search(NodeId node, Query& query) const {
    std::uint32_t index = leaf_of_[node];
    query.scan(items_in(cells_[index]));
    for (; index != root; index = cells_[index].parent) {
      descend(index ^ 1U, query);
    }
  }

 private:
  static constexpr std::uint32_t root = 1;
  static constexpr std::uint32_t bucket_size = 32;

  struct Cell {
    Point low{};
    Point high{};
    std::uint32_t parent = 0;
    std::uint32_t children = 0;  ///< The first of two; 0 in a leaf.
    std::uint32_t first_item = 0;
    std::uint32_t live = 0;  ///< Items in a leaf; otherwise children that are not empty.
    std::uint32_t lowest_node = 0;

    [[nodiscard]] double squared_distance(const Point& point) const {
      double sum = 0;
      for (std::size_t axis = 0; axis < Dim; ++axis) {
        const double gap = point[axis] - std::min(std::max(point[axis], low[axis]), high[axis]);
        sum += gap * gap;
      }
      return sum;
    }
  };

  [[nodiscard]] std::span<const Item> items_in(const Cell& leaf) const {
    return {items_.data() + leaf.first_item, leaf.live};
  }

  template <class Query>
  void descend(std::uint32_t index, Query& query) const {
    const Cell& cell = cells_[index];
    if (cell.squared_distance(query.origin) <= query.squared_radius && cell.live > 0 &&
        cell.lowest_node <= query.highest_node) {
      enter(cell, query);
    }
  }

  template <class Query>
  void enter(const Cell& cell, Query& query) const {
    if (cell.children == 0) {
      query.scan(items_in(cell));
      return;
    }
    const bool second_is_nearer = cells_[cell.children + 1].squared_distance(query.origin) <
                                  cells_[cell.children].squared_distance(query.origin);
    const std::uint32_t nearer = cell.children + (second_is_nearer ? 1 : 0);
    descend(nearer, query);
    descend(nearer ^ 1U, query);
  }

  void build(std::uint32_t index, std::uint32_t first, std::uint32_t count) {
    const std::span<Item> items(items_.data() + first, count);
    Cell cell = enclose(items);
    cell.parent = cells_[index].parent;
    cell.first_item = first;
    if (count <= bucket_size) {
      cell.live = count;
      cells_[index] = cell;
      for (const Item& item : items) {
        leaf_of_[item.node] = index;
      }
      return;
    }
    const std::uint32_t lower = split(items, cell);
    cell.children = static_cast<std::uint32_t>(cells_.size());
    cell.live = 2;
    cells_[index] = cell;
    cells_.insert(cells_.end(), 2, Cell{.parent = index});
    build(cell.children, first, lower);
    build(cell.children + 1, first + lower, count - lower);
  }

  static Cell enclose(std::span<const Item> items) {
    Point low{};
    Point high{};
    low.fill(infinity);
    high.fill(-infinity);
    std::uint32_t lowest = UINT32_MAX;
    for (const Item& item : items) {
      for (std::size_t axis = 0; axis < Dim; ++axis) {
        low[axis] = std::min(low[axis], item.point[axis]);
        high[axis] = std::max(high[axis], item.point[axis]);
      }
      lowest = std::min(lowest, item.node);
    }
    return {.low = low, .high = high, .lowest_node = lowest};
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

  std::vector<Item> items_;
  std::vector<std::uint32_t> leaf_of_;
  std::vector<Cell> cells_;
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
