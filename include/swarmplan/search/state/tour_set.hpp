#pragma once

#include <cassert>
#include <cmath>
#include <span>
#include <vector>

#include "swarmplan/search/state/cost_cache.hpp"

namespace swarmplan::detail {

/// The plan under edit: doubly linked tours with their times, and a log that undoes the edits
/// since the last `commit`. Tours may overrun their batteries here; the search prices that.
class TourSet {
 public:
  explicit TourSet(const SearchInstance& instance)
      : instance_(&instance),
        costs_(instance),
        links_(instance.stop_count()),
        tours_(instance.drone_count()),
        touched_(instance.drone_count()) {
    for (DroneId drone = 0; drone < tours_.size(); ++drone) {
      links_[instance.start(drone)].drone = links_[instance.end(drone)].drone = drone;
      fill(drone, {});
    }
  }

  [[nodiscard]] const SearchInstance& instance() const { return *instance_; }
  CostCache& costs() { return costs_; }

  [[nodiscard]] Stop next(Stop stop) const { return links_[stop].next; }
  [[nodiscard]] Stop previous(Stop stop) const { return links_[stop].previous; }
  /// `nowhere` if the stop is in no tour.
  [[nodiscard]] DroneId drone_of(Stop stop) const { return links_[stop].drone; }
  /// The stop or its twin, whichever is in a tour; or `nowhere`.
  [[nodiscard]] Stop flown_as(Stop stop) const {
    if (drone_of(stop) != nowhere) {
      return stop;
    }
    return drone_of(instance_->twins[stop]) != nowhere ? instance_->twins[stop] : nowhere;
  }
  [[nodiscard]] double leg_out_s(Stop stop) const { return links_[stop].leg_out_s; }
  [[nodiscard]] double turn_at_s(Stop stop) const {
    return costs_.turn_s(drone_of(stop), previous(stop), stop, next(stop));
  }
  [[nodiscard]] double time_s(DroneId drone) const { return tours_[drone].time_s; }
  [[nodiscard]] std::uint32_t size(DroneId drone) const { return tours_[drone].size; }
  [[nodiscard]] bool flies(DroneId drone) const {
    return size(drone) > 0 || instance_->vehicles[drone].airborne;
  }
  [[nodiscard]] double reward() const { return totals_.reward; }
  [[nodiscard]] std::size_t visit_count() const { return totals_.visits; }

  /// Appends the stops from `first` up to, but not including, `last`.
  void collect(Stop first, Stop last, std::vector<Stop>& stops) const {
    for (Stop stop = first; stop != last; stop = next(stop)) {
      stops.push_back(stop);
    }
  }

  [[nodiscard]] std::vector<Stop> visits(DroneId drone) const {
    std::vector<Stop> stops;
    stops.reserve(size(drone));
    collect(next(instance_->start(drone)), instance_->end(drone), stops);
    return stops;
  }

  /// What putting `stop` behind `after` adds to that tour's time, turns aside.
  [[gnu::always_inline]] double detour_s(Stop after, Stop stop) {
    const Link& link = links_[after];
    const Vehicle& vehicle = instance_->vehicles[link.drone];
    const double legs_s =
        instance_->straight
            ? (costs_.straight_m(stop, after) + costs_.straight_m(stop, link.next)) *
                  vehicle.pace_spm
            : costs_.leg_s(link.drone, after, stop) + costs_.leg_s(link.drone, stop, link.next);
    const bool takes_off = instance_->is_terminal(after) && !flies(link.drone);
    return legs_s + (takes_off ? vehicle.vertical_s : -link.leg_out_s);
  }

  /// What having `stop` between `from` and `to` adds in turns.
  [[nodiscard]] double extra_turns_s(Stop from, Stop stop, Stop to) const {
    if (!instance_->turns) {
      return 0;
    }
    const DroneId drone = drone_of(from);
    const Stop before = previous(from);
    const Stop after = next(to);
    return costs_.turn_s(drone, before, from, stop) + costs_.turn_s(drone, from, stop, to) +
           costs_.turn_s(drone, stop, to, after) - costs_.turn_s(drone, before, from, to) -
           costs_.turn_s(drone, from, to, after);
  }

  /// `added_s` is the detour plus the extra turns.
  void insert(Stop after, Stop stop, double added_s) {
    const DroneId drone = drone_of(after);
    const Stop before = next(after);
    edit_tour(drone).time_s += added_s;
    enter(drone, stop);
    join(after, stop, costs_.leg_s(drone, after, stop));
    join(stop, before, costs_.leg_s(drone, stop, before));
    assert(time_is_right(drone));
  }

  /// Returns false, and leaves the stop, if the arc round it is forbidden.
  bool remove(Stop stop) {
    const Link link = links_[stop];
    const double bridge_s = costs_.leg_s(link.drone, link.previous, link.next);
    const bool grounds = size(link.drone) == 1 && !instance_->vehicles[link.drone].airborne;
    if (bridge_s == infinity && !grounds) {
      return false;
    }
    const double saved_s = leg_out_s(link.previous) + link.leg_out_s - bridge_s +
                           extra_turns_s(link.previous, stop, link.next);
    Totals& tour = edit_tour(link.drone);
    tour.time_s = grounds ? 0 : tour.time_s - saved_s;
    leave(stop);
    join(link.previous, link.next, bridge_s);
    assert(time_is_right(link.drone));
    return true;
  }

  /// Takes every stop out of a tour, which must then be given a `fill`.
  void empty(DroneId drone) {
    edit_tour(drone);
    for (Stop stop = next(instance_->start(drone)); stop != instance_->end(drone);
         stop = next(stop)) {
      leave(stop);
    }
  }

  void fill(DroneId drone, std::span<const Stop> stops) {
    edit_tour(drone);
    Stop last = instance_->start(drone);
    for (const Stop stop : stops) {
      enter(drone, stop);
      join(last, stop, costs_.leg_s(drone, last, stop));
      last = stop;
    }
    join(last, instance_->end(drone), costs_.leg_s(drone, last, instance_->end(drone)));
    tours_[drone].time_s = summed_time_s(drone);
  }

  /// Sums the times and the reward anew, so that rounding does not build up.
  void resum() {
    totals_.reward = 0;
    for (DroneId drone = 0; drone < tours_.size(); ++drone) {
      tours_[drone].time_s = summed_time_s(drone);
      for (Stop stop = instance_->start(drone); stop != nowhere; stop = next(stop)) {
        totals_.reward += instance_->rewards[stop];
      }
    }
  }

  struct Totals {
    double time_s = 0;
    std::uint32_t size = 0;
  };
  struct Link {
    Stop previous = nowhere;
    Stop next = nowhere;
    DroneId drone = nowhere;
    double leg_out_s = 0;
  };

  /// What has changed since the last commit, as it was then. A stop may be listed more than once.
  [[nodiscard]] std::span<const std::pair<Stop, Link>> edited_links() const { return link_log_; }
  [[nodiscard]] std::span<const std::pair<DroneId, Totals>> edited_tours() const {
    return tour_log_;
  }
  [[nodiscard]] double reward_gained() const { return totals_.reward - committed_.reward; }

  void commit() {
    for (const auto& entry : tour_log_) {
      touched_[entry.first] = 0;
    }
    link_log_.clear();
    tour_log_.clear();
    committed_ = totals_;
  }

  void undo() {
    for (auto entry = link_log_.rbegin(); entry != link_log_.rend(); ++entry) {
      links_[entry->first] = entry->second;
    }
    for (const auto& [drone, totals] : tour_log_) {
      tours_[drone] = totals;
    }
    totals_ = committed_;
    commit();
  }

 private:
  struct PlanTotals {
    double reward = 0;
    std::size_t visits = 0;
  };

  [[gnu::always_inline]] Link& edit_link(Stop stop) {
    link_log_.emplace_back(stop, links_[stop]);
    return links_[stop];
  }

  Totals& edit_tour(DroneId drone) {
    if (std::exchange(touched_[drone], 1) == 0) {
      tour_log_.emplace_back(drone, tours_[drone]);
    }
    return tours_[drone];
  }

  void join(Stop from, Stop to, double leg_s) {
    Link& link = edit_link(from);
    link.next = to;
    link.leg_out_s = leg_s;
    edit_link(to).previous = from;
  }

  void enter(DroneId drone, Stop stop) {
    assert(flown_as(stop) == nowhere);
    edit_link(stop).drone = drone;
    ++tours_[drone].size;
    ++totals_.visits;
    totals_.reward += instance_->rewards[stop];
  }

  void leave(Stop stop) {
    --tours_[drone_of(stop)].size;
    --totals_.visits;
    totals_.reward -= instance_->rewards[stop];
    edit_link(stop).drone = nowhere;
  }

  [[nodiscard]] double summed_time_s(DroneId drone) const {
    double seconds = instance_->vehicles[drone].vertical_s;
    for (Stop stop = instance_->start(drone); next(stop) != nowhere; stop = next(stop)) {
      seconds += leg_out_s(stop) + turn_at_s(stop);
    }
    return flies(drone) ? seconds : 0;
  }

  /// Holds a move's predicted time against the problem's own leg costs.
  [[nodiscard]] bool time_is_right(DroneId drone) const {
    double seconds = instance_->vehicles[drone].vertical_s;
    for (Stop stop = instance_->start(drone); next(stop) != nowhere; stop = next(stop)) {
      seconds += turn_at_s(stop) +
                 instance_->leg_s(drone, instance_->nodes[stop], instance_->nodes[next(stop)]);
    }
    return std::abs((flies(drone) ? seconds : 0) - time_s(drone)) <= 1e-6 * (1 + time_s(drone));
  }

  const SearchInstance* instance_;
  CostCache costs_;
  std::vector<Link> links_;
  std::vector<Totals> tours_;
  PlanTotals totals_;
  PlanTotals committed_;
  std::vector<std::pair<Stop, Link>> link_log_;
  std::vector<std::pair<DroneId, Totals>> tour_log_;
  std::vector<std::uint32_t> touched_;
};

}  // namespace swarmplan::detail
