#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/search/state/instance.hpp"

namespace swarmplan::detail {

/// An index into the giant tour.
using Place = std::uint32_t;

/// The places from one to another, both included; backwards if `last` is the lower.
struct Stretch {
  Place first;
  Place last;

  [[nodiscard]] bool backwards() const { return last < first; }
  [[nodiscard]] Stretch reversed() const { return {last, first}; }
  [[nodiscard]] Place size() const { return (backwards() ? first - last : last - first) + 1; }
};

/// All tours in one array, starts and ends included, with straight legs. A log undoes the edits
/// since the last `commit`.
class GiantTour {
 public:
  /// The leg from one tour's end to the next one's start. No move gains by cutting it.
  static constexpr float seam_m = -1e30F;

  struct Slot {
    Stop stop;
    float leg_out_m;
  };

  explicit GiantTour(const SearchInstance& instance)
      : instance_(&instance), places_(instance.stop_count(), nowhere) {}

  void load(const StopLists& visits) {
    for (const Slot& slot : slots_) {
      places_[slot.stop] = nowhere;
    }
    slots_.clear();
    for (DroneId drone = 0; drone < visits.size(); ++drone) {
      slots_.push_back({instance_->start(drone), seam_m});
      for (const Stop stop : visits[drone]) {
        append(stop);
      }
      append(instance_->end(drone));
    }
    index(0, size());
    along_m_.assign(size(), 0);
    commit();
  }

  [[nodiscard]] Place size() const { return static_cast<Place>(slots_.size()); }
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
  [[nodiscard]] Stop at(Place place) const { return slots_[place].stop; }
  /// `nowhere` if the stop is in no tour.
  [[nodiscard]] Place place_of(Stop stop) const { return places_[stop]; }
  /// Between two adjacent places.
  [[nodiscard]] float leg_m(Place one, Place other) const {
    return slots_[std::min(one, other)].leg_out_m;
  }

  /// Rounded to a float, so that sums of a few are exact and no move seems to gain by rounding.
  [[nodiscard, gnu::always_inline]] float distance_m(Stop from, Stop to) const {
    return static_cast<float>(separation_m(instance_->points[from], instance_->points[to]));
  }

  /// Of a stretch within one tour.
  double length_m(Stretch stretch) {
    const auto [low, high] = std::minmax(stretch.first, stretch.last);
    for (double sum_m = along_m_[summed_until_]; summed_until_ < high;) {
      sum_m += std::max(0.0F, slots_[summed_until_].leg_out_m);
      along_m_[++summed_until_] = sum_m;
    }
    return along_m_[high] - along_m_[low];
  }

  /// Puts the stretches in this order. The first and the last stay where they are.
  void rearrange(std::span<const Stretch> stretches) {
    const Place begin = stretches.front().last;
    const Place end = stretches.back().first;
    const std::size_t saved = log_.size();
    log_.insert(log_.end(), slots_.begin() + begin, slots_.begin() + end);
    edits_.push_back({begin, end - 1});
    const auto old = [&](Place place) { return log_[saved + place - begin]; };
    Place place = begin;
    for (const Stretch& stretch : stretches.subspan(1, stretches.size() - 2)) {
      slots_[place].leg_out_m = distance_m(at(place), old(stretch.first).stop);
      if (stretch.backwards()) {
        for (Place from = stretch.first; from >= stretch.last; --from) {
          slots_[++place] = {old(from).stop, old(from - 1).leg_out_m};
        }
      } else {
        for (Place from = stretch.first; from <= stretch.last; ++from) {
          slots_[++place] = old(from);
        }
      }
    }
    slots_[place].leg_out_m = distance_m(at(place), at(end));
    index(begin, end);
  }

  void commit() {
    log_.clear();
    edits_.clear();
  }

  void undo() {
    for (; !edits_.empty(); edits_.pop_back()) {
      const Stretch edit = edits_.back();
      std::copy(log_.end() - edit.size(), log_.end(), slots_.begin() + edit.first);
      log_.resize(log_.size() - edit.size());
      index(edit.first, edit.last + 1);
    }
  }

 private:
  void append(Stop stop) {
    slots_.back().leg_out_m = distance_m(slots_.back().stop, stop);
    slots_.push_back({stop, seam_m});
  }

  void index(Place begin, Place end) {
    for (Place place = begin; place < end; ++place) {
      places_[slots_[place].stop] = place;
    }
    summed_until_ = std::min(summed_until_, begin);
  }

  const SearchInstance* instance_;
  std::vector<Slot> slots_;
  std::vector<Place> places_;
  std::vector<double> along_m_;  ///< Running sums, worked out only as far as they are needed.
  Place summed_until_ = 0;
  std::vector<Slot> log_;
  std::vector<Stretch> edits_;
};

}  // namespace swarmplan::detail
