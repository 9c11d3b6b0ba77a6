#include <numeric>

#include "support/catch.hpp"
#include "support/instances.hpp"
#include "swarmplan/model/sort.hpp"
#include "swarmplan/spatial/free_nodes.hpp"
#include "swarmplan/spatial/neighbours.hpp"

namespace swarmplan::test {
namespace {

TEST_CASE("The nearest free node is the one that a scan finds, in wind too") {
  Random random(1);
  for (const Layout layout : layouts) {
    for (const double wind_mps : {0.0, 8.0}) {
      const PointProblem problem{.graph = PointGraph(make_points(layout, 300, random)),
                                 .fleet = {{}},
                                 .model = {.wind = Wind::from_direction(wind_mps, 40)}};
      const detail::FlightCosts costs(problem, 0);
      detail::FreeNodes free(problem);
      for (std::size_t step = 1; step < 300; ++step) {
        const NodeId from = random.below(300);
        std::pair best(detail::infinity, detail::no_node);
        for (NodeId node = 0; node < 300; ++node) {
          if (free.contains(node)) {
            best = std::min(best, {free.effort_m(costs, from, node), node});
          }
        }
        REQUIRE(free.nearest_from(from, costs) == best.second);
        free.take(best.second);
      }
      CHECK(free.nearest_from(0, costs) == detail::no_node);
    }
  }
}

TEST_CASE("Neighbour lists equal a full sort") {
  Random random(2);
  for (const Layout layout : layouts) {
    const PointGraph graph(make_points(layout, 400, random));
    const detail::NeighbourFinder finder(graph, [](NodeId node) { return node % 3 != 0; });
    for (NodeId node = 0; node < graph.size(); node += 7) {
      std::vector<std::uint32_t> sorted(graph.size());
      std::iota(sorted.begin(), sorted.end(), 0U);
      std::erase_if(sorted, [&](NodeId other) { return other == node || other % 3 == 0; });
      detail::sort_by(sorted, [&](NodeId other) {
        return (graph.position(node) - graph.position(other)).squaredNorm();
      });
      sorted.resize(12);
      std::vector<std::uint32_t> found(12);
      REQUIRE(finder.find(node, found) == 12);
      REQUIRE(found == sorted);
    }
  }
}

}  // namespace
}  // namespace swarmplan::test
