#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "swarmplan/matching/matcher.hpp"
#include "swarmplan/matching/sparse_blossom.hpp"

namespace swarmplan {
namespace detail {

/// The few edges of a complete graph that the blossom algorithm is shown.
class CandidateEdges {
 public:
  using Id = SparseBlossom::Id;
  using Edge = SparseBlossom::Edge;

  CandidateEdges(const CostTable& costs, double largest_cost)
      : costs_(costs), count_(static_cast<Id>(costs.size())), chosen_(costs.size() * costs.size()) {
    // As many bits as leave room for a sum over all vertices.
    int cost_bits = 0;
    int count_bits = 0;
    std::frexp(largest_cost, &cost_bits);
    std::frexp(count_, &count_bits);
    scale_ = std::ldexp(1.0, std::min(58 - count_bits - cost_bits, 1000));
    edges_.reserve(costs.size() * nearest_count);
    for (Id vertex = 0; vertex < count_; ++vertex) {
      add_nearest(vertex);
      add(vertex, vertex ^ 1U);  // So that a perfect matching exists.
    }
  }

  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

  /// Adds each vertex's most underpriced edge; returns false if the duals prove the optimum.
  bool add_underpriced(const SparseBlossom& solved) {
    std::vector<double> potentials(count_);
    for (Id vertex = 0; vertex < count_; ++vertex) {
      const double potential = static_cast<double>(solved.potential(vertex)) / (2 * scale_);
      potentials[vertex] = potential + std::abs(potential) * 1e-12 + 1 / scale_;
    }
    const std::size_t before = edges_.size();
    for (Id from = 0; from < count_; ++from) {
      const auto row = costs_.row(from);
      Id worst = from;
      SparseBlossom::Cost least = 0;
      for (Id to = from + 1; to < count_; ++to) {
        if (row[to] < potentials[from] + potentials[to]) {
          if (const auto reduced = solved.reduced_cost(edge(from, to)); reduced < least) {
            least = reduced;
            worst = to;
          }
        }
      }
      add(from, worst);
    }
    return edges_.size() > before;
  }

 private:
  static constexpr std::size_t nearest_count = 8;

  [[nodiscard]] Edge edge(Id from, Id to) const {
    return {from, to, 2 * static_cast<SparseBlossom::Cost>(costs_(from, to) * scale_)};
  }

  void add(Id one, Id other) {
    const Id from = std::min(one, other);
    const Id to = std::max(one, other);
    if (from != to && !chosen_[costs_.size() * from + to]) {
      chosen_[costs_.size() * from + to] = true;
      edges_.push_back(edge(from, to));
    }
  }

  void add_nearest(Id vertex) {
    std::array<std::pair<double, Id>, nearest_count> nearest{};
    nearest.fill({std::numeric_limits<double>::infinity(), vertex});
    const auto row = costs_.row(vertex);
    const auto offer = [&](Id other) {
      if (row[other] < nearest.back().first) {
        std::size_t slot = nearest_count - 1;
        for (; slot > 0 && row[other] < nearest[slot - 1].first; --slot) {
          nearest[slot] = nearest[slot - 1];
        }
        nearest[slot] = {row[other], other};
      }
    };
    // Outwards from the vertex's own index: near indices tend to be near, and ties spread evenly.
    for (Id other = vertex + 1; other < count_; ++other) {
      offer(other);
    }
    for (Id other = vertex; other-- > 0;) {
      offer(other);
    }
    for (const auto& neighbour : nearest) {
      add(vertex, neighbour.second);
    }
  }

  CostTable costs_;
  Id count_;
  double scale_ = 1;
  std::vector<bool> chosen_;
  std::vector<Edge> edges_;
};

}  // namespace detail

/// A minimum-cost perfect matching, exact for any costs to about 14 digits of the largest.
/// It matches over each vertex's nearest edges, then prices all the others against the duals.
struct BlossomMatcher {
  static double ratio(std::size_t /*count*/) { return 1; }

  Matching operator()(const Eigen::MatrixXd& costs) const {
    const detail::CostTable table(costs);
    if (table.size() == 0) {
      return {};
    }
    detail::CandidateEdges candidates(table, costs.maxCoeff());
    for (;;) {
      const detail::SparseBlossom solved(static_cast<std::uint32_t>(table.size()),
                                         candidates.edges());
      if (!candidates.add_underpriced(solved)) {
        return {solved.mates().begin(), solved.mates().end()};
      }
    }
  }
};

}  // namespace swarmplan
