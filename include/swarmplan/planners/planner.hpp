#pragma once

#include <concepts>

#include "swarmplan/model/plan.hpp"
#include "swarmplan/model/problem.hpp"

namespace swarmplan {

/// Problem in, plan out.
template <class P, class G>
concept Planner = Graph<G> && requires(const P& planner, const Problem<G>& problem) {
  { planner(problem) } -> std::same_as<Plan<typename G::Scalar>>;
};

}  // namespace swarmplan
