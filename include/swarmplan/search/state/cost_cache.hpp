#pragma once

#include <bit>
#include <vector>

#include "swarmplan/search/state/instance.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// One thread's view of the legs' times, in bounded memory. Straight legs are worked out. Others
/// are asked for once, and kept in a table or, if that would be large, in a hash table.
class CostCache {
 public:
  explicit CostCache(const SearchInstance& instance) : instance_(&instance) {
    instance.euclidean ? prepare_straight_legs() : prepare_other_legs();
  }

  [[gnu::always_inline]] double leg_s(DroneId drone, Stop from, Stop to) {
    if (instance_->straight) {
      return straight_m(from, to) * instance_->vehicles[drone].pace_spm;
    }
    if (instance_->euclidean) {
      return clocks_[drone].leg_s(instance_->points[from], instance_->points[to]);
    }
    if (row_length_ == 0) {
      return hashed_leg_s(drone, from, to);
    }
    double& seconds = table_[pages_[drone] + from * row_length_ + to];
    if (seconds < 0) {
      seconds = asked_leg_s(drone, from, to);
    }
    return seconds;
  }

  /// Only for an instance that is `euclidean`.
  [[nodiscard, gnu::always_inline]] double straight_m(Stop from, Stop to) const {
    return row_length_ > 0 ? table_[from * row_length_ + to]
                           : separation_m(instance_->points[from], instance_->points[to]);
  }

 private:
  struct Leg {
    std::uint64_t key = UINT64_MAX;
    double seconds = 0;
  };

  void prepare_straight_legs() {
    for (const Vehicle& vehicle : instance_->vehicles) {
      clocks_.emplace_back(instance_->model, vehicle.pace_spm);
    }
    if (instance_->stop_count() <= tuning::cache::most_stops_for_table) {
      row_length_ = instance_->stop_count();
      table_.resize(row_length_ * row_length_);
      auto entry = table_.begin();
      for (const Eigen::Vector3d& from : instance_->points) {
        for (const Eigen::Vector3d& to : instance_->points) {
          *entry++ = separation_m(from, to);
        }
      }
    }
  }

  void prepare_other_legs() {
    const std::size_t stops = instance_->stop_count();
    std::size_t entries = 0;
    for (const Vehicle& vehicle : instance_->vehicles) {
      const bool first_of_its_kind = vehicle.peer == pages_.size();
      pages_.push_back(first_of_its_kind ? entries : pages_[vehicle.peer]);
      entries += first_of_its_kind ? stops * stops : 0;
    }
    if (entries <= tuning::cache::most_legs_for_table) {
      row_length_ = stops;
      table_.assign(entries, -1);
    } else {
      legs_.resize(
          std::bit_ceil(std::min(tuning::cache::legs_per_stop * stops, tuning::cache::most_legs)));
    }
  }

  [[nodiscard, gnu::noinline]] double asked_leg_s(DroneId drone, Stop from, Stop to) const {
    return instance_->leg_s(instance_->vehicles[drone].peer, instance_->nodes[from],
                            instance_->nodes[to]);
  }

  [[gnu::noinline]] double hashed_leg_s(DroneId drone, Stop from, Stop to) {
    static_assert(limits::nodes < (1U << 24U) && limits::drones < (1U << 16U));
    const std::uint64_t peer = instance_->vehicles[drone].peer;
    const std::uint64_t key =
        (peer << 48U) | (std::uint64_t{instance_->nodes[from]} << 24U) | instance_->nodes[to];
    Leg& leg = legs_[((key * 0x9e3779b97f4a7c15U) >> 40U) & (legs_.size() - 1)];
    if (leg.key != key) {
      leg = {key, asked_leg_s(drone, from, to)};
    }
    return leg.seconds;
  }

  const SearchInstance* instance_;
  std::vector<StraightLegClock> clocks_;
  std::vector<double> table_;  ///< Metres of straight legs; seconds of others, or -1.
  std::size_t row_length_ = 0;
  std::vector<std::size_t> pages_;  ///< By drone: where its part of the table begins.
  std::vector<Leg> legs_;
};

}  // namespace swarmplan::detail
