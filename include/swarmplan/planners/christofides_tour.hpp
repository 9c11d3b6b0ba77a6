#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/matching/euler.hpp"
#include "swarmplan/matching/matcher.hpp"
#include "swarmplan/model/flight_costs.hpp"

namespace swarmplan::detail {

/// A node of a rooted tree. The root comes first, and a parent before its children.
struct Branch {
  NodeId node;
  std::size_t parent;  ///< Its place in the tree.
};

struct ChristofidesTour {
  std::vector<NodeId> visits;  ///< Without the root.
  double matching_s = 0;
};

inline void require_perfect(const Matching& matching, std::size_t count) {
  if (matching.size() != count) {
    refuse("the matcher returned {} partners for {} vertices", matching.size(), count);
  }
  for (std::size_t vertex = 0; vertex < count; ++vertex) {
    const std::size_t mate = matching[vertex];
    if (mate >= count || mate == vertex || matching[mate] != vertex) {
      refuse("the matcher paired vertex {} with {}, which is no perfect matching", vertex, mate);
    }
  }
}

/// Leg times between the nodes, as a matcher needs them: symmetric and finite.
template <Graph G>
Eigen::MatrixXd pairing_costs(const G& graph, const FlightCosts<G>& costs,
                              std::span<const NodeId> nodes) {
  const auto count = static_cast<Eigen::Index>(nodes.size());
  const auto node = [&](Eigen::Index place) { return nodes[static_cast<std::size_t>(place)]; };
  Eigen::MatrixXd seconds(count, count);
  if constexpr (is_euclidean<G>) {
    if (costs.by_distance()) {
      Eigen::Array<double, Eigen::Dynamic, 3> at(count, 3);
      for (Eigen::Index place = 0; place < count; ++place) {
        at.row(place) = place_of(graph, node(place)).transpose() / costs.speed_mps();
      }
      for (Eigen::Index to = 0; to < count; ++to) {
        seconds.col(to) = ((at.col(0) - at(to, 0)).square() + (at.col(1) - at(to, 1)).square() +
                           (at.col(2) - at(to, 2)).square())
                              .sqrt();
      }
      return seconds;
    }
  }
  constexpr double forbidden_s = 1e9;
  for (Eigen::Index to = 0; to < count; ++to) {
    for (Eigen::Index from = 0; from <= to; ++from) {
      const double both = costs.leg_s(node(from), node(to)) + costs.leg_s(node(to), node(from));
      seconds(from, to) = seconds(to, from) = std::isfinite(both) ? both / 2 : forbidden_s;
    }
  }
  return seconds;
}

/// The paper's tour(T): match the tree's odd nodes, walk an Euler circuit, and shortcut it.
template <Graph G, Matcher M>
ChristofidesTour christofides_tour(const G& graph, const FlightCosts<G>& costs,
                                   std::span<const Branch> tree, const M& matcher) {
  EulerGraph euler(tree.size());
  std::vector<std::size_t> degree(tree.size());
  for (std::size_t place = 1; place < tree.size(); ++place) {
    euler.add_edge(tree[place].parent, place);
    ++degree[place];
    ++degree[tree[place].parent];
  }
  std::vector<std::size_t> odd_places;
  std::vector<NodeId> odd_nodes;
  for (std::size_t place = 0; place < tree.size(); ++place) {
    if (degree[place] % 2 == 1) {
      odd_places.push_back(place);
      odd_nodes.push_back(tree[place].node);
    }
  }

  ChristofidesTour tour;
  const Matching matching = matcher(pairing_costs(graph, costs, odd_nodes));
  require_perfect(matching, odd_nodes.size());
  for (std::size_t odd = 0; odd < matching.size(); ++odd) {
    if (odd < matching[odd]) {
      euler.add_edge(odd_places[odd], odd_places[matching[odd]]);
      tour.matching_s += costs.leg_s(odd_nodes[odd], odd_nodes[matching[odd]]);
    }
  }
  for (const std::size_t place : euler.shortcut_circuit(0)) {
    if (place != 0) {
      tour.visits.push_back(tree[place].node);
    }
  }
  return tour;
}

}  // namespace swarmplan::detail
