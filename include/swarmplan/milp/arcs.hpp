#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "swarmplan/milp/linear_program.hpp"
#include "swarmplan/model/flight_costs.hpp"

namespace swarmplan::detail {

/// The arcs open to one drone, and how often an optimal walk can need them. These counts are what
/// make the big-M values tight.
template <Graph G>
class DroneArcs {
 public:
  using Index = std::uint32_t;

  DroneArcs(const Problem<G>& problem, std::size_t drone)
      : costs(problem, drone),
        start(static_cast<Index>(costs.start())),
        end(static_cast<Index>(costs.end())),
        count_(static_cast<Index>(problem.graph.size())) {
    double shortest_s = infinity;
    for_each([&](Index from, Index to) {
      shortest_s = std::min(shortest_s, costs.leg_s(from, to));
      symmetric_ = symmetric_ && costs.leg_s(from, to) == costs.leg_s(to, from);
    });
    // Metric costs never repeat a node. Symmetric ones need at most a doubled tree. Otherwise a
    // walk is a chain of at most n shortest paths.
    const double others = count_ - 1.0;
    most_arrivals = is_euclidean<G> ? others : (symmetric_ ? 2 : count_) * others;
    affordable_arcs_ = shortest_s > 0 ? std::floor(costs.budget_s() / shortest_s + 1e-6) : infinity;
    most_arrivals = std::clamp(affordable_arcs_, 0.0, most_arrivals);
  }

  FlightCosts<G> costs;
  Index start;
  Index end;
  double most_arrivals = 0;  ///< At nodes other than the start.

  [[nodiscard]] bool has(Index from, Index to) const {
    return from != to && costs.fits(costs.leg_s(from, to));
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (Index from = 0; from < count_; ++from) {
      for (Index to = 0; to < count_; ++to) {
        if (has(from, to)) {
          visit(from, to);
        }
      }
    }
  }

  [[nodiscard]] double most_uses(Index from, Index to, milp::Model model) const {
    const bool once = model == milp::Model::p1 ? from != start && to != start : symmetric_;
    return once ? 1 : most_departures();
  }

  /// From any one node.
  [[nodiscard]] double most_departures() const {
    return is_euclidean<G> ? 1 : std::clamp<double>(affordable_arcs_, 1, count_);
  }

  /// Arcs flown with both ends among `size` nodes that do not include the start.
  [[nodiscard]] double most_inside(double size) const {
    return std::min(is_euclidean<G> ? size - 1 : infinity, std::max(most_arrivals - 1, 0.0));
  }

 private:
  Index count_;
  bool symmetric_ = true;
  double affordable_arcs_ = 0;
};

}  // namespace swarmplan::detail
