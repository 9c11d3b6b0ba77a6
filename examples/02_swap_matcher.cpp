// CV over each of our two matchers, and over one of your own.

#include <swarmplan/analysis/metrics.hpp>
#include <swarmplan/planners/christofides_variant.hpp>

namespace {

/// Pairs the vertices as they come. A matcher is any callable of this shape.
struct PairInOrder {
  swarmplan::Matching operator()(const Eigen::MatrixXd& costs) const {
    swarmplan::Matching mates(static_cast<std::size_t>(costs.rows()));
    for (std::size_t vertex = 0; vertex < mates.size(); ++vertex) {
      mates[vertex] = vertex ^ 1U;
    }
    return mates;
  }
};

}  // namespace

int main() {
  std::vector<Eigen::Vector2d> spiral;
  spiral.reserve(200);
  for (int step = 0; step < 200; ++step) {
    spiral.emplace_back(60 * std::sqrt(step) *
                        Eigen::Vector2d(std::cos(2.4 * step), std::sin(2.4 * step)));
  }
  const swarmplan::PointProblem problem{.graph = swarmplan::PointGraph(spiral),
                                        .fleet = {{.flight_time_s = 900}, {.flight_time_s = 700}}};

  const auto show = [&](const char* name, const auto& planner) {
    fmt::print("{:12} {} nodes\n", name,
               swarmplan::metrics(problem, planner(problem)).nodes_visited);
  };
  show("blossom", swarmplan::cv_opt);
  show("Wattenhofer", swarmplan::cv_ax);
  show("in order", swarmplan::ChristofidesVariant<PairInOrder>{});
}
