#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

#include "swarmplan/search/state/neighbour_lists.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// For each stop, the few others that a chain may join it to: the nearest, and the nearest in each
/// direction, so that clusters are joined too. A list is made when first needed.
class Candidates {
 public:
  struct Candidate {
    Stop stop;
    float distance_m;
  };

  Candidates(const SearchInstance& instance, NeighbourLists& neighbours)
      : instance_(&instance), neighbours_(&neighbours), lists_(instance.node_count) {}

  /// Nearest first.
  [[gnu::always_inline]] std::span<const Candidate> of(Stop stop) {
    const Stop node = instance_->nodes[stop];
    List& list = lists_[node];
    if (list.length == nowhere) {
      choose(node, list);
    }
    return {list.items.data(), list.length};
  }

 private:
  static constexpr std::size_t quadrants = 4;
  struct List {
    std::uint32_t length = nowhere;
    std::array<Candidate, tuning::chains::most_candidates> items{};
  };

  [[gnu::noinline]] void choose(Stop node, List& list) {
    // A small problem has short lists only when time is short.

    if (!choose_among(neighbours_->of(node), node, list) &&
        neighbours_->length() < tuning::chains::wider_look &&
        instance_->targets.size() > tuning::chains::least_for_wider_look) {
      found_.resize(tuning::chains::wider_look);
      found_.resize(instance_->find_neighbours(node, found_));
      choose_among(found_, node, list);
    }
  }

  /// Returns whether each quadrant has one.
  bool choose_among(std::span<const Stop> nearest, Stop node, List& list) const {
    const Eigen::Vector3d& origin = instance_->points[node];
    std::array<std::size_t, quadrants> taken{};
    list.length = 0;
    for (const Stop other : nearest) {
      const Eigen::Vector3d& point = instance_->points[other];
      // Turned a little, so that no row of a grid lies on a border.
      const double east = point.x() - origin.x();
      const double north = point.y() - origin.y();
      std::size_t& count =
          taken[(east + 0.1 * north > 0 ? 1U : 0U) + (north - 0.1 * east > 0 ? 2U : 0U)];
      const auto empty = static_cast<std::size_t>(std::ranges::count(taken, 0U));
      if (count == 0 || list.length < tuning::chains::nearest_candidates ||
          (count < tuning::chains::per_quadrant && list.length + empty < list.items.size())) {
        ++count;
        list.items[list.length++] = {other, static_cast<float>(separation_m(origin, point))};
      }
    }
    return std::ranges::count(taken, 0U) == 0;
  }

  const SearchInstance* instance_;
  NeighbourLists* neighbours_;
  std::vector<List> lists_;
  std::vector<Stop> found_;
};

}  // namespace swarmplan::detail
