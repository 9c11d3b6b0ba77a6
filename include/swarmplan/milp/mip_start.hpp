#pragma once

#include <ostream>

#include "swarmplan/milp/solution.hpp"

namespace swarmplan {
namespace detail {

/// The values that a plan gives to the columns of any of the models.
template <class S>
Assignment assignment_of(const Plan<S>& plan) {
  using Kind = milp::Column::Kind;
  Assignment values;
  for (std::uint32_t drone = 0; drone < plan.tours.size(); ++drone) {
    const std::vector<NodeId>& nodes = plan.tours[drone].nodes;
    if (nodes.empty()) {
      continue;
    }
    values[{Kind::flies, drone}] = 1;
    values[{Kind::visited, 0, static_cast<std::uint32_t>(nodes.front())}] = 1;
    double rank = 0;
    for (std::size_t place = 1; place < nodes.size(); ++place) {
      const auto from = static_cast<std::uint32_t>(nodes[place - 1]);
      const auto to = static_cast<std::uint32_t>(nodes[place]);
      values[{Kind::arc, drone, from, to}] += 1;
      values[{Kind::visited, 0, to}] = 1;
      if (to != nodes.front()) {
        const auto rest = nodes.begin() + static_cast<std::ptrdiff_t>(place);
        values[{Kind::flow, drone, from, to}] +=
            static_cast<double>(std::find(rest, nodes.end(), nodes.front()) - rest);
        values[{Kind::potential, drone, to}] = rank++;
      }
    }
  }
  return values;
}

inline bool holds(const milp::Row& row, const Assignment& values) {
  const double excess = value_of(row, values) - row.bound;
  return (row.sense == milp::Row::Sense::at_least || excess <= 1e-6) &&
         (row.sense == milp::Row::Sense::at_most || excess >= -1e-6);
}

}  // namespace detail

namespace milp {

enum class Solver : std::uint8_t {
  cbc,   ///< For `cbc MODEL.lp mipstart FILE solve`.
  highs  ///< For `Highs::readSolution`, or `highs --read_solution_file`.
};

/// Writes a plan as a solver's first solution. Throws InputError, naming the row, if the plan is
/// not one: for P1 and P2 it must visit every node.
template <Graph G>
void write_mip_start(std::ostream& out, const Formulation<G>& formulation,
                     const Plan<typename G::Scalar>& plan, Solver solver) {
  detail::require_verified(formulation.problem(), plan);
  detail::Assignment values = detail::assignment_of(plan);
  formulation.for_each_row([&](const Row& row) {
    if (!detail::holds(row, values)) {
      detail::refuse("the plan is no start for this model: it breaks the row {}", row.name);
    }
  });
  const double objective = detail::value_of(formulation.objective(), values);
  const std::vector<Column> columns = detail::columns_in_file_order(formulation);
  if (solver == Solver::cbc) {
    out << fmt::format("Feasible - objective value {}\n", objective);
  } else {
    out << fmt::format(
        "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective {}\n# Columns {}\n",
        objective, columns.size());
  }
  for (std::size_t index = 0; index < columns.size(); ++index) {
    out << fmt::format("{}{} {}\n", solver == Solver::cbc ? fmt::format("{} ", index) : "",
                       columns[index].name(), values[columns[index]]);
  }
}

}  // namespace milp
}  // namespace swarmplan
