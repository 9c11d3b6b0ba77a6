#pragma once

#include "support/lemon_mates.hpp"
#include "swarmplan/matching/matcher.hpp"

namespace swarmplan::test {

struct LemonMatcher {
  Matching operator()(const Eigen::MatrixXd& costs) const {
    return lemon_mates(costs.data(), static_cast<int>(costs.rows()));
  }
};

inline double matching_cost(const Eigen::MatrixXd& costs, const Matching& matching) {
  double twice = 0;
  for (std::size_t vertex = 0; vertex < matching.size(); ++vertex) {
    twice += costs(static_cast<Eigen::Index>(vertex), static_cast<Eigen::Index>(matching[vertex]));
  }
  return twice / 2;
}

}  // namespace swarmplan::test
