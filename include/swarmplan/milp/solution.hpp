#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/milp/lp_file.hpp"
#include "swarmplan/milp/solution_file.hpp"

namespace swarmplan {
namespace detail {

/// The columns that are not zero.
using Assignment = std::map<milp::Column, double>;

inline double value_of(const milp::Row& row, const Assignment& values) {
  double sum = 0;
  for (const milp::Term& term : row.terms) {
    const auto found = values.find(term.column);
    sum += found == values.end() ? 0 : term.coefficient * found->second;
  }
  return sum;
}

template <Graph G>
Assignment integer_values(const milp::Formulation<G>& formulation, SolutionFile file) {
  if (!file.by_number.empty()) {
    const std::vector<milp::Column> columns = columns_in_file_order(formulation);
    for (const auto& [number, value] : file.by_number) {
      require_between("a column's number", static_cast<double>(number), 1,
                      static_cast<double>(columns.size()));
      file.by_name[columns[number - 1].name()] = value;
    }
  }
  Assignment values;
  formulation.for_each_column([&](const milp::Column& column, const milp::Domain& domain) {
    const auto entry = file.by_name.extract(column.name());
    if (!entry || !domain.integer || std::abs(entry.mapped()) < 1e-4) {
      return;
    }
    const double whole = std::round(entry.mapped());
    if (std::abs(entry.mapped() - whole) > 1e-4 || whole < 0 || whole > domain.upper) {
      refuse("{} is {}; it must be a whole number from 0 to {}", entry.key(), entry.mapped(),
             domain.upper);
    }
    values[column] = whole;
  });
  for (const auto& entry : file.by_name) {
    if (entry.first.size() > 1 && entry.first[1] == '_') {  // CBC can list the rows too.
      refuse("{} is no column of this model", entry.first);
    }
  }
  return values;
}

/// The Euler trail over one drone's arcs, or nothing if it stays on the ground.
inline std::vector<NodeId> trail_of(const Assignment& values, std::uint32_t drone, NodeId start) {
  using Kind = milp::Column::Kind;
  std::multimap<NodeId, NodeId> arcs;
  for (const auto& [column, uses] : values) {
    for (int use = 0; column.kind == Kind::arc && column.drone == drone && use < uses; ++use) {
      arcs.emplace(column.from, column.to);
    }
  }
  if (arcs.empty()) {
    return values.contains({Kind::flies, drone}) ? std::vector{start, start}
                                                 : std::vector<NodeId>{};
  }
  const std::size_t count = arcs.size();
  auto unused = arcs;
  std::vector<NodeId> trail;
  for (std::vector<NodeId> stack{start}; !stack.empty();) {
    if (const auto arc = unused.lower_bound(stack.back());
        arc != unused.end() && arc->first == stack.back()) {
      stack.push_back(arc->second);
      unused.erase(arc);
    } else {
      trail.push_back(stack.back());
      stack.pop_back();
    }
  }
  std::ranges::reverse(trail);
  std::multiset<std::pair<NodeId, NodeId>> flown;
  for (std::size_t place = 1; place < trail.size(); ++place) {
    flown.emplace(trail[place - 1], trail[place]);
  }
  if (flown.size() != count || flown != decltype(flown)(arcs.begin(), arcs.end())) {
    refuse("the arcs of drone {} are not one walk from its start", drone);
  }
  return trail;
}

}  // namespace detail

namespace milp {

/// Reads what CBC (`solu`), GLPK (`-o` or `-w`) or HiGHS wrote for this model into a verified plan.
/// Returns nothing if the solver proved the model infeasible; throws InputError for any other file.
template <Graph G>
std::optional<Plan<typename G::Scalar>> read_solution(std::istream& in,
                                                      const Formulation<G>& formulation) {
  const detail::SolutionFile file(in);
  if (file.infeasible) {
    return std::nullopt;
  }
  const detail::Assignment values = detail::integer_values(formulation, file);
  const Problem<G>& problem = formulation.problem();
  Plan<typename G::Scalar> plan;
  for (std::uint32_t drone = 0; drone < problem.fleet.size(); ++drone) {
    const detail::FlightCosts costs(problem, drone);
    auto& tour = plan.tours.emplace_back();
    tour.nodes = detail::trail_of(values, drone, costs.start());
    tour.time_s =
        static_cast<typename G::Scalar>(tour.nodes.empty() ? 0 : costs.tour_s(tour.nodes));
  }
  detail::require_verified(problem, plan);
  const Metrics totals = detail::tally(problem, plan);
  const double achieved = formulation.maximises() ? totals.reward : totals.total_time_s;
  // CBC states a maximum with its sign turned.
  if (!file.objective || std::abs(std::abs(*file.objective) - achieved) > 1e-4 * (1 + achieved)) {
    detail::refuse(
        "it states an objective of {}, but its tours give {}; is it cut short, or for "
        "another problem?",
        file.objective.value_or(0), achieved);
  }
  return plan;
}

}  // namespace milp
}  // namespace swarmplan
