#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "swarmplan/matching/disjoint_sets.hpp"
#include "swarmplan/matching/euler.hpp"
#include "swarmplan/matching/matcher.hpp"

namespace swarmplan {
namespace detail {

/// Grows a forest until each of its trees has an even number of vertices.
class EvenForest {
 public:
  explicit EvenForest(const CostTable& costs)
      : costs_(costs), sets_(costs.size()), doubled_(costs.size()) {
    while (group_components()) {
      paths_.clear();
      for (std::size_t root = 0; root < costs.size(); ++root) {
        if (size_of(root) % 2 == 1) {
          find_path_to_nearest_odd(root);
        }
      }
      for (const auto& [from, to] : paths_) {
        if (sets_.unite(from, to)) {
          doubled_.add_edge(from, to);
          doubled_.add_edge(from, to);
        }
      }
    }
  }

  /// The cycle that shortcuts the doubled tree of `vertex`; empty if that tree was already asked
  /// for.
  std::vector<std::size_t> take_cycle(std::size_t vertex) {
    return doubled_.shortcut_circuit(vertex);
  }

 private:
  static constexpr double never = std::numeric_limits<double>::infinity();
  using Edge = std::pair<std::size_t, std::size_t>;

  [[nodiscard]] std::size_t size_of(std::size_t root) const {
    return first_member_[root + 1] - first_member_[root];
  }

  /// Lists the members of each component; returns whether any is odd.
  bool group_components() {
    const std::size_t count = costs_.size();
    root_of_.resize(count);
    members_.resize(count);
    first_member_.assign(count + 1, 0);
    for (std::size_t vertex = 0; vertex < count; ++vertex) {
      ++first_member_[root_of_[vertex] = sets_.find(vertex)];
    }
    const bool any_odd =
        std::ranges::any_of(first_member_, [](std::size_t size) { return size % 2 == 1; });
    std::partial_sum(first_member_.begin(), first_member_.end(), first_member_.begin());
    for (std::size_t vertex = count; vertex-- > 0;) {
      members_[--first_member_[root_of_[vertex]]] = vertex;
    }
    return any_odd;
  }

  [[nodiscard]] std::span<const std::size_t> members_of(std::size_t root) const {
    return std::span(members_).subspan(first_member_[root], size_of(root));
  }

  /// Dijkstra's algorithm, in which crossing a component is free.
  void find_path_to_nearest_odd(std::size_t source) {
    const auto count = static_cast<Eigen::Index>(costs_.size());
    distance_.setConstant(count, never);
    settled_.clear();
    Arrival arrival{.vertex = source, .distance = 0};
    do {
      settled_.push_back(arrival);
      for (const std::size_t member : members_of(root_of_[arrival.vertex])) {
        distance_ = distance_.min(
            Eigen::Map<const Eigen::ArrayXd>(costs_.row(member).data(), count) + arrival.distance);
      }
      arrival = nearest_unsettled();
    } while (size_of(root_of_[arrival.vertex]) % 2 == 0);
    while (root_of_[arrival.vertex] != source) {
      arrival = step_back(arrival);
    }
  }

  struct Arrival {
    std::size_t vertex;
    double distance;
  };

  Arrival nearest_unsettled() {
    const std::span<double> distances(distance_.data(), costs_.size());
    for (const Arrival& settled : settled_) {
      for (const std::size_t member : members_of(root_of_[settled.vertex])) {
        distances[member] = never;
      }
    }
    // Two passes, so that the first is vectorised.
    const double least = distance_.minCoeff();
    return {static_cast<std::size_t>(std::ranges::find(distances, least) - distances.begin()),
            least};
  }

  /// Records the edge by which `arrival` was reached; returns the arrival at that edge's component.
  Arrival step_back(const Arrival& arrival) {
    Arrival best{.vertex = 0, .distance = never};
    Arrival previous = settled_.front();
    for (const Arrival& settled : settled_) {
      if (settled.vertex == arrival.vertex) {
        break;
      }
      for (const std::size_t member : members_of(root_of_[settled.vertex])) {
        if (const double distance = costs_(member, arrival.vertex) + settled.distance;
            distance < best.distance) {
          best = {member, distance};
          previous = settled;
        }
      }
    }
    paths_.emplace_back(best.vertex, arrival.vertex);
    return previous;
  }

  CostTable costs_;
  DisjointSets sets_;
  EulerGraph doubled_;
  std::vector<std::size_t> root_of_;
  std::vector<std::size_t> first_member_;
  std::vector<std::size_t> members_;
  std::vector<Edge> paths_;
  std::vector<Arrival> settled_;
  Eigen::ArrayXd distance_;
};

}  // namespace detail

/// An approximate matching after Wattenhofer and Wattenhofer (2004), in the reading that
/// docs/algorithms.md gives. Odd components join their nearest odd one until none is left; each
/// tree is shortcut to an even cycle; the lighter of the cycle's two matchings is kept.
struct WattenhoferMatcher {
  static double ratio(std::size_t count) {
    return std::max(1.0, std::log2(static_cast<double>(count)));
  }

  Matching operator()(const Eigen::MatrixXd& costs) const {
    const detail::CostTable table(costs);
    detail::EvenForest forest(table);
    Matching matching(table.size());
    for (std::size_t vertex = 0; vertex < table.size(); ++vertex) {
      const std::vector<std::size_t> cycle = forest.take_cycle(vertex);
      const auto after = [&](std::size_t place) { return cycle[(place + 1) % cycle.size()]; };
      std::array<double, 2> weights{};
      for (std::size_t place = 0; place < cycle.size(); ++place) {
        weights[place % 2] += table(cycle[place], after(place));
      }
      for (std::size_t place = weights[1] < weights[0] ? 1 : 0; place < cycle.size(); place += 2) {
        matching[cycle[place]] = after(place);
        matching[after(place)] = cycle[place];
      }
    }
    return matching;
  }
};

}  // namespace swarmplan
