#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "swarmplan/spatial/kd_tree.hpp"

namespace swarmplan::detail {

/// Finds a node's nearest neighbours: by straight line where there are positions, and otherwise
/// by the shorter of the two arcs. Threads may share one.
template <Graph G>
class NeighbourFinder {
 public:
  /// Only nodes for which `eligible` holds are ever found.
  template <class Predicate>
  NeighbourFinder(const G& graph, Predicate eligible) : graph_(&graph), index_(make_index(graph)) {
    for (NodeId node = 0; node < graph.size(); ++node) {
      if constexpr (PlacedGraph<G>) {
        if (!eligible(node)) {
          index_.remove(node);
        }
      } else if (eligible(node)) {
        eligible_.push_back(static_cast<std::uint32_t>(node));
      }
    }
  }

  /// Fills `found`, nearest first and ties to the lowest index; returns how many there are.
  [[nodiscard]] std::size_t find(NodeId node, std::span<std::uint32_t> found) const {
    if (found.empty()) {
      return 0;
    }
    Ranking ranking{.self = node, .capacity = found.size()};
    ranking.ranked.reserve(found.size() + 1);
    if constexpr (PlacedGraph<G>) {
      Query<KdTreeOf<G>> query{KdTreeOf<G>::point_of(*graph_, node), graph_, &ranking};
      index_.search(node, query);
    } else {
      for (const std::uint32_t other : eligible_) {
        ranking.offer(std::min(distance_m(*graph_, node, other), distance_m(*graph_, other, node)),
                      other);
      }
    }
    std::ranges::transform(ranking.ranked, found.begin(), &Entry::second);
    return ranking.ranked.size();
  }

 private:
  using Entry = std::pair<double, std::uint32_t>;

  struct Ranking {
    NodeId self = 0;
    std::size_t capacity = 0;
    std::vector<Entry> ranked{};

    [[nodiscard]] bool full() const { return ranked.size() == capacity; }

    void offer(double key, std::uint32_t node) {
      const Entry entry(key, node);
      if (node == self || (full() && entry >= ranked.back())) {
        return;
      }
      if (!full()) {
        ranked.push_back(entry);
      }
      std::size_t slot = ranked.size() - 1;
      for (; slot > 0 && entry < ranked[slot - 1]; --slot) {
        ranked[slot] = ranked[slot - 1];
      }
      ranked[slot] = entry;
    }
  };

  template <class Tree>
  struct Query {
    typename Tree::Point origin;
    const G* graph;
    Ranking* ranking;
    bool nearest_only = false;
    double squared_radius = infinity;
    NodeId highest_node = no_node;

    void offer(std::uint32_t node) {
      const typename Tree::Point point = Tree::point_of(*graph, node);
      double squared = 0;
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        squared += (point[axis] - origin[axis]) * (point[axis] - origin[axis]);
      }
      ranking->offer(squared, node);
      if (ranking->full()) {
        squared_radius = ranking->ranked.back().first;
        highest_node = squared_radius == 0 ? ranking->ranked.back().second : no_node;
      }
    }
  };

  const G* graph_;
  IndexOf<G> index_;
  std::vector<std::uint32_t> eligible_;
};

}  // namespace swarmplan::detail
