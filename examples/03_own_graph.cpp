// A graph type of your own needs a Scalar, size() and distance().

#include <swarmplan/analysis/metrics.hpp>
#include <swarmplan/analysis/verify.hpp>
#include <swarmplan/planners/dual_path.hpp>

namespace {

/// Crossroads in a town, where drones must follow the streets.
struct Streets {
  using Scalar = float;
  std::size_t side = 0;
  float block_m = 0;

  [[nodiscard]] std::size_t size() const { return side * side; }
  [[nodiscard]] float distance(swarmplan::NodeId from, swarmplan::NodeId to) const {
    const auto apart = [](std::size_t one, std::size_t other) {
      return std::max(one, other) - std::min(one, other);
    };
    return block_m *
           static_cast<float>(apart(from % side, to % side) + apart(from / side, to / side));
  }
};

}  // namespace

int main() {
  const swarmplan::Problem<Streets> problem{
      .graph = {.side = 10, .block_m = 80},
      .fleet = {{.flight_time_s = 400}, {.flight_time_s = 400, .start = 99}}};

  const swarmplan::Plan<float> plan = swarmplan::dual_path(problem);

  fmt::print("{} of 100 crossroads, {} violations\n",
             swarmplan::metrics(problem, plan).nodes_visited,
             swarmplan::verify(problem, plan).size());
}
