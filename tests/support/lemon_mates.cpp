// Compiled as C++17: LEMON 1.3 calls allocator members that C++20 removed.

#include <lemon/full_graph.h>
#include <lemon/matching.h>

#include <cstddef>
#include <vector>

#include "support/lemon_mates.hpp"

namespace swarmplan::test {

std::vector<std::size_t> lemon_mates(const double* costs, int count) {
  using Weights = lemon::FullGraph::EdgeMap<double>;
  const lemon::FullGraph graph(count);
  Weights weights(graph);
  for (lemon::FullGraph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
    weights[edge] = -costs[lemon::FullGraph::index(graph.u(edge)) * count +
                           lemon::FullGraph::index(graph.v(edge))];
  }
  lemon::MaxWeightedPerfectMatching<lemon::FullGraph, Weights> matching(graph, weights);
  matching.run();
  std::vector<std::size_t> mates;
  mates.reserve(static_cast<std::size_t>(count));
  for (int vertex = 0; vertex < count; ++vertex) {
    mates.push_back(
        static_cast<std::size_t>(lemon::FullGraph::index(matching.mate(graph(vertex)))));
  }
  return mates;
}

}  // namespace swarmplan::test
