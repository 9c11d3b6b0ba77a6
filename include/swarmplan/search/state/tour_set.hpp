#pragma once

#include <cassert>
#include <cmath>
#include <span>
#include <vector>

#include "swarmplan/search/state/cost_cache.hpp"
#include "swarmplan/search/state/neighbour_lists.hpp"
#include "swarmplan/search/state/undo_log.hpp"

namespace swarmplan::detail {

/// The plan under edit: doubly linked tours with their times, and a log that undoes the edits
/// since the last `commit`. Tours may overrun their batteries here; the search prices that.
class TourSet {
 public:
  TourSet(const SearchInstance& instance, NeighbourLists& neighbours)
      : instance_(&instance),
        neighbours_(&neighbours),
        costs_(instance),
        links_(instance.stop_count()),
        headings_(instance.turns ? instance.stop_count() : 0),
        tours_(instance.drone_count()),
        touched_(instance.drone_count()) {
    for (DroneId drone = 0; drone < tours_.size(); ++drone) {
      links_.edit(instance.start(drone)).drone = links_.edit(instance.end(drone)).drone = drone;
      fill(drone, {});
    }
  }

  [[nodiscard]] const SearchInstance& instance() const { return *instance_; }
  CostCache& costs() { return costs_; }
  std::span<const Stop> neighbours(Stop stop) { return neighbours_->of(stop); }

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
  /// Only for an instance that has `turns`.
  [[nodiscard]] const Heading& heading_out(Stop stop) const { return headings_[stop]; }
  [[nodiscard]] Heading heading_in(Stop stop) const {
    return previous(stop) == nowhere ? Heading{} : headings_[previous(stop)];
  }
  [[nodiscard]] double turn_at_s(Stop stop) const {
    return instance_->turns ? full_turn_s(stop) * heading_in(stop).bend_to(heading_out(stop)) : 0;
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
    return costs_.leg_s(link.drone, after, stop) + costs_.leg_s(link.drone, stop, link.next) +
           (takes_off(after) ? instance_->vehicles[link.drone].vertical_s : -link.leg_out_s);
  }

  /// The same in still air. Only for a `euclidean` instance.
  [[nodiscard, gnu::always_inline]] double calm_detour_s(Stop after, Stop stop) const {
    const Link& link = links_[after];
    const Vehicle& vehicle = instance_->vehicles[link.drone];
    const double legs_m = costs_.straight_m(stop, after) + costs_.straight_m(stop, link.next);
    return takes_off(after) ? legs_m * vehicle.pace_spm + vehicle.vertical_s
                            : (legs_m - link.leg_out_m) * vehicle.pace_spm;
  }

  /// What putting `stop` behind `after` adds in turns.
  [[nodiscard, gnu::always_inline]] double extra_turns_s(Stop after, Stop stop) const {
    return instance_->turns ? extra_turns_s(after, next(after), heading_out(after),
                                            instance_->heading(after, stop),
                                            instance_->heading(stop, next(after)))
                            : 0;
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
    double saved_s = leg_out_s(link.previous) + link.leg_out_s - bridge_s;
    if (instance_->turns) {
      saved_s +=
          extra_turns_s(link.previous, link.next, instance_->heading(link.previous, link.next),
                        heading_in(stop), heading_out(stop));
    }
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
    float leg_out_m = 0;  ///< Good enough for screening.
    double leg_out_s = 0;
  };

  /// What has changed since the last commit, as it was then. A stop may be listed more than once.
  [[nodiscard]] std::span<const std::pair<Stop, Link>> edited_links() const {
    return links_.edits();
  }
  [[nodiscard]] std::span<const std::pair<DroneId, Totals>> edited_tours() const {
    return tour_log_;
  }
  [[nodiscard]] double reward_gained() const { return totals_.reward - committed_.reward; }

  void commit() {
    for (const auto& entry : tour_log_) {
      touched_[entry.first] = 0;
    }
    links_.commit();
    headings_.commit();
    tour_log_.clear();
    committed_ = totals_;
  }

  void undo() {
    links_.undo();
    headings_.undo();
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

  [[nodiscard]] bool takes_off(Stop after) const {
    return instance_->is_terminal(after) && !flies(drone_of(after));
  }
  [[nodiscard]] double full_turn_s(Stop stop) const {
    return instance_->vehicles[drone_of(stop)].full_turn_s;
  }

  /// Of going from one stop to the other by two legs, over going `direct`.
  [[nodiscard]] double extra_turns_s(Stop from, Stop to, const Heading& direct,
                                     const Heading& first, const Heading& second) const {
    const Heading in = heading_in(from);
    const Heading& out = heading_out(to);
    return full_turn_s(from) * (in.bend_to(first) + first.bend_to(second) + second.bend_to(out) -
                                in.bend_to(direct) - direct.bend_to(out));
  }

  Totals& edit_tour(DroneId drone) {
    if (std::exchange(touched_[drone], 1) == 0) {
      tour_log_.emplace_back(drone, tours_[drone]);
    }
    return tours_[drone];
  }

  void join(Stop from, Stop to, double leg_s) {
    Link& link = links_.edit(from);
    link.next = to;
    link.leg_out_s = leg_s;
    if (instance_->euclidean) {
      link.leg_out_m = static_cast<float>(costs_.straight_m(from, to));
    }
    links_.edit(to).previous = from;
    if (instance_->turns) {
      headings_.edit(from) = instance_->heading(from, to);
    }
  }

  void enter(DroneId drone, Stop stop) {
    assert(flown_as(stop) == nowhere);
    links_.edit(stop).drone = drone;
    ++tours_[drone].size;
    ++totals_.visits;
    totals_.reward += instance_->rewards[stop];
  }

  void leave(Stop stop) {
    --tours_[drone_of(stop)].size;
    --totals_.visits;
    totals_.reward -= instance_->rewards[stop];
    links_.edit(stop).drone = nowhere;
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
  NeighbourLists* neighbours_;
  CostCache costs_;
  Logged<Link> links_;
  Logged<Heading> headings_;
  std::vector<Totals> tours_;
  PlanTotals totals_;
  PlanTotals committed_;

  std::vector<std::pair<DroneId, Totals>> tour_log_;
  std::vector<std::uint32_t> touched_;
};

}  // namespace swarmplan::detail
