#pragma once

#include <cstddef>
#include <vector>

namespace swarmplan::test {

/// LEMON's exact matching on the complete graph with these count x count costs.
std::vector<std::size_t> lemon_mates(const double* costs, int count);

}  // namespace swarmplan::test
