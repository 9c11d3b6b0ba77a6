#pragma once

#include <bit>
#include <span>
#include <vector>

#include "swarmplan/search/state/instance.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// One thread's view of the costs and the neighbour lists. Both are worked out when first needed,
/// in O(n) memory, so that a short time limit is not spent on set-up.
class CostCache {
 public:
  explicit CostCache(const SearchInstance& instance)
      : instance_(&instance),
        list_length_(instance.node_count <= tuning::cache::most_nodes_for_long_lists
                         ? tuning::cache::long_list
                         : tuning::cache::short_list),
        lists_(instance.node_count) {
    neighbours_.reserve(list_length_ * instance.node_count);  // So that spans into it stay valid.
    if (!instance.straight) {
      legs_.resize(std::bit_ceil(std::min(tuning::cache::legs_per_stop * instance.stop_count(),
                                          tuning::cache::most_legs)));
    } else if (instance.stop_count() <= tuning::cache::most_stops_for_table) {
      row_length_ = instance.stop_count();
      distances_m_.reserve(row_length_ * row_length_);
      for (const Eigen::Vector3d& from : instance.points) {
        for (const Eigen::Vector3d& to : instance.points) {
          distances_m_.push_back(separation_m(from, to));
        }
      }
    }
  }

  [[gnu::always_inline]] double leg_s(DroneId drone, Stop from, Stop to) {
    return instance_->straight ? straight_m(from, to) * instance_->vehicles[drone].pace_spm
                               : cached_leg_s(drone, from, to);
  }

  /// Only for an instance that is `straight`.
  [[nodiscard, gnu::always_inline]] double straight_m(Stop from, Stop to) const {
    return row_length_ > 0 ? distances_m_[from * row_length_ + to]
                           : separation_m(instance_->points[from], instance_->points[to]);
  }

  /// `from` and `to` may be `nowhere`.
  [[nodiscard]] double turn_s(DroneId drone, Stop from, Stop at, Stop to) const {
    if (!instance_->turns || from == nowhere || to == nowhere) {
      return 0;
    }
    const auto& nodes = instance_->nodes;
    if (nodes[from] == nodes[at] || nodes[at] == nodes[to]) {
      return 0;
    }
    const auto& points = instance_->points;
    return instance_->vehicles[drone].full_turn_s *
           bend(direction(points[from], points[at]), direction(points[at], points[to]));
  }

  /// Nearest first.
  std::span<const Stop> neighbours(Stop stop) {
    List& list = lists_[instance_->nodes[stop]];
    if (list.first == nowhere) {
      list.first = static_cast<std::uint32_t>(neighbours_.size());
      neighbours_.resize(list.first + list_length_);
      list.length = static_cast<std::uint32_t>(instance_->find_neighbours(
          instance_->nodes[stop], std::span(neighbours_).subspan(list.first)));
    }
    return {neighbours_.data() + list.first, list.length};
  }

 private:
  struct List {
    std::uint32_t first = nowhere;
    std::uint32_t length = 0;
  };
  struct Leg {
    std::uint64_t key = UINT64_MAX;
    double seconds = 0;
  };

  [[gnu::noinline]] double cached_leg_s(DroneId drone, Stop from_stop, Stop to_stop) {
    static_assert(limits::nodes < (1U << 24U) && limits::drones < (1U << 16U));
    const std::uint64_t peer = instance_->vehicles[drone].peer;
    const std::uint64_t from = instance_->nodes[from_stop];
    const std::uint64_t to = instance_->nodes[to_stop];
    const std::uint64_t key = (peer << 48U) | (from << 24U) | to;
    Leg& leg = legs_[((key * 0x9e3779b97f4a7c15U) >> 40U) & (legs_.size() - 1)];
    if (leg.key != key) {
      leg = {key, instance_->leg_s(static_cast<DroneId>(peer), from, to)};
    }
    return leg.seconds;
  }

  const SearchInstance* instance_;
  std::size_t list_length_;
  std::vector<List> lists_;
  std::vector<Stop> neighbours_;
  std::vector<Leg> legs_;
  std::vector<double> distances_m_;  ///< All of them, if they fit the processor's cache.
  std::size_t row_length_ = 0;
};

}  // namespace swarmplan::detail
