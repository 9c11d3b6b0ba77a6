#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <initializer_list>
#include <span>
#include <vector>

#include "swarmplan/search/soonest/tour_sums.hpp"
#include "swarmplan/search/state/solution.hpp"

namespace swarmplan::detail {

/// Where a stop is. A tour's start has the index 0.
struct Position {
  DroneId drone = nowhere;
  std::uint32_t index = 0;
};

/// Consecutive visits of a tour, or one stop that is in none.
struct Run {
  DroneId drone = nowhere;
  std::uint32_t first = 0;  ///< An index, or that stop.
  std::uint32_t count = 0;
  bool reversed = false;

  static Run unvisited(Stop stop) { return {nowhere, stop, 1}; }
  /// After one index, up to and with another.
  static Run after(DroneId drone, std::uint32_t from, std::uint32_t to, bool reversed = false) {
    return {drone, from + 1, to - from, reversed};
  }
};

/// A tour with what lies strictly between two of its stops replaced.
struct Rewrite {
  DroneId drone;
  std::uint32_t after;
  std::initializer_list<Run> runs;
  std::uint32_t before;
};

/// The plan under edit for `Objective::soonest`: tours as arrays, which price a rewrite in constant
/// time per run. They may overrun their batteries.
class TimedTours {
 public:
  explicit TimedTours(const SearchInstance& instance)
      : instance_(&instance),
        costs_(instance),
        tours_(instance.drone_count()),
        positions_(instance.stop_count()) {
    for (DroneId drone = 0; drone < tours_.size(); ++drone) {
      tours_[drone].stops = {instance.start(drone), instance.end(drone)};
      enter(drone, 0);
    }
  }

  [[nodiscard]] const SearchInstance& instance() const { return *instance_; }
  CostCache& costs() { return costs_; }

  [[nodiscard]] Stop at(DroneId drone, std::uint32_t index) const {
    return tours_[drone].stops[index];
  }
  /// The index of its end.
  [[nodiscard]] std::uint32_t end(DroneId drone) const {
    return static_cast<std::uint32_t>(tours_[drone].stops.size() - 1);
  }
  [[nodiscard]] Position position(Stop stop) const { return positions_[stop]; }
  /// The stop or its twin, whichever is in a tour; or `nowhere`.
  [[nodiscard]] Stop flown_as(Stop stop) const {
    const Stop way = positions_[stop].drone != nowhere ? stop : instance_->twins[stop];
    return positions_[way].drone != nowhere ? way : nowhere;
  }
  /// Its duration is that of the battery, and its arrivals count from the plan's beginning.
  [[nodiscard]] const Summary& whole(DroneId drone) const { return tours_[drone].whole; }
  /// Since the take-off was done.
  double arrival_s(DroneId drone, std::uint32_t index) {
    return sums(drone, drone).until(index).duration_s;
  }

  [[nodiscard]] StopLists visits() const {
    StopLists lists;
    for (const Tour& tour : tours_) {
      lists.emplace_back(tour.stops.begin() + 1, tour.stops.end() - 1);
    }
    return lists;
  }

  void load(const StopLists& visits) {
    for (DroneId drone = 0; drone < tours_.size(); ++drone) {
      leave(drone, 1, end(drone));
    }
    for (DroneId drone = 0; drone < tours_.size(); ++drone) {
      replace(drone, 0, visits[drone], end(drone));
    }
    commit();
  }

  /// What `whole` would be. The duration is infinite if a leg is forbidden.
  [[gnu::always_inline]] Summary summary_of(const Rewrite& rewrite) {
    const DroneId drone = rewrite.drone;
    const TourSums& own = sums(drone, drone);
    Progress flown{own.until(rewrite.after), at(drone, rewrite.after)};
    if (instance_->turns) {
      flown.heading = own.heading_into(rewrite.after);
    }
    for (const Run& run : rewrite.runs) {
      if (run.drone == nowhere) {
        step_to(drone, run.first, flown);
      } else if (run.count > 0) {
        const std::uint32_t last = run.first + run.count - 1;
        fly(drone, run.drone, run.reversed ? last : run.first, run.reversed ? run.first : last,
            run.reversed, flown);
      }
    }
    const bool visits = !instance_->is_terminal(flown.last) || rewrite.before < end(drone);
    fly(drone, drone, rewrite.before, end(drone), false, flown);
    return with_ground(drone, visits, flown.summary);
  }

  /// This takes a walk along the tour.
  bool breaks_low_battery_rule(const Rewrite& rewrite) {
    const std::vector<Stop>& old = tours_[rewrite.drone].stops;
    std::vector<Stop>& stops = middles_.front();
    list_stops(rewrite.runs, stops);
    stops.insert(stops.begin(), old.begin() + 1, old.begin() + rewrite.after + 1);
    stops.insert(stops.end(), old.begin() + rewrite.before, old.end() - 1);
    return flight_s(*instance_, rewrite.drone, stops, [&](Stop from, Stop to) {
             return costs_.leg_s(rewrite.drone, from, to);
           }) == infinity;
  }

  /// Of one tour, or two.
  void make(std::span<const Rewrite> rewrites) {
    for (std::size_t index = 0; index < rewrites.size(); ++index) {
      list_stops(rewrites[index].runs, middles_[index]);
    }
    for (const Rewrite& rewrite : rewrites) {
      remember(rewrite.drone);
      leave(rewrite.drone, rewrite.after + 1, rewrite.before);
    }
    for (std::size_t index = 0; index < rewrites.size(); ++index) {
      const Rewrite& rewrite = rewrites[index];
      replace(rewrite.drone, rewrite.after, middles_[index], rewrite.before);
    }
  }

  /// The first and last stops of a run as it is flown; for the waking of those.
  [[nodiscard]] std::array<Stop, 2> ends_of(const Run& run) const {
    return run.drone == nowhere
               ? std::array{run.first, run.first}
               : std::array{at(run.drone, run.first), at(run.drone, run.first + run.count - 1)};
  }

  /// The tours edited since the last commit.
  [[nodiscard]] std::span<const DroneId> edited() const { return edited_; }

  void commit() { edited_.clear(); }

  void undo() {
    std::vector<std::uint32_t> same;
    for (const DroneId drone : edited_) {
      const Tour& tour = tours_[drone];
      same.push_back(static_cast<std::uint32_t>(
          std::ranges::mismatch(tour.stops, tour.committed).in1 - tour.stops.begin()));
      leave(drone, same.back(), end(drone));
    }
    for (std::size_t index = 0; index < edited_.size(); ++index) {
      Tour& tour = tours_[edited_[index]];
      tour.stops.swap(tour.committed);
      enter(edited_[index], same[index]);
    }
    commit();
  }

 private:
  /// A tour keeps its sums for its own drone, and for a few other kinds.
  static constexpr std::size_t guest_kinds = 7;
  struct Tour {
    std::vector<Stop> stops;
    std::vector<Stop> committed;
    Summary whole;
    std::array<TourSums, 1 + guest_kinds> sums;
  };
  struct Progress {
    Summary summary;
    Stop last;
    Heading heading{};
  };

  [[gnu::always_inline]] const TourSums& sums(DroneId owner, DroneId flyer) {
    const DroneId kind = instance_->vehicles[flyer].peer;
    Tour& tour = tours_[owner];
    if (owner == flyer || kind == instance_->vehicles[owner].peer) {
      return tour.sums[0];
    }
    TourSums& found = tour.sums[1 + kind % guest_kinds];
    found.update(*instance_, costs_, kind, tour.stops);
    return found;
  }

  void turn(DroneId drone, const Heading& heading, Progress& flown) const {
    flown.summary.wait(instance_->vehicles[drone].full_turn_s * flown.heading.bend_to(heading));
    flown.heading = heading;
  }

  [[gnu::always_inline]] void step_to(DroneId drone, Stop stop, Progress& flown) {
    if (instance_->turns) {
      turn(drone, instance_->heading(flown.last, stop), flown);
    }
    flown.summary.wait(costs_.leg_s(drone, flown.last, stop));
    flown.summary.append({.reward = instance_->rewards[stop]});
    flown.last = stop;
  }

  [[gnu::always_inline]] void fly(DroneId drone, DroneId owner, std::uint32_t from,
                                  std::uint32_t to, bool reversed, Progress& flown) {
    const auto way = [&](std::uint32_t index) {
      return reversed ? instance_->twins[at(owner, index)] : at(owner, index);
    };
    step_to(drone, way(from), flown);
    if (from == to) {
      return;
    }
    const TourSums& along = sums(owner, drone);
    if (instance_->turns) {
      turn(drone, reversed ? along.heading_into(from).reversed() : along.heading_into(from + 1),
           flown);
      flown.heading = reversed ? along.heading_into(to + 1).reversed() : along.heading_into(to);
    }
    flown.summary.append(along.between(from, to));
    flown.last = way(to);
  }

  /// Adds the delay, the take-off and the landing.
  [[nodiscard]] Summary with_ground(DroneId drone, bool visits, const Summary& in_the_air) const {
    const Vehicle& vehicle = instance_->vehicles[drone];
    if (!visits && !vehicle.airborne) {
      return {};
    }
    const double begins_s = vehicle.delay_s + vehicle.vertical_s - vehicle.landing_s;
    return {in_the_air.duration_s + vehicle.vertical_s, in_the_air.reward,
            in_the_air.arrivals + begins_s * in_the_air.reward};
  }

  void list_stops(std::initializer_list<Run> runs, std::vector<Stop>& stops) const {
    stops.clear();
    for (const Run& run : runs) {
      for (std::uint32_t step = 0; step < run.count; ++step) {
        if (run.drone == nowhere) {
          stops.push_back(run.first);
        } else {
          stops.push_back(run.reversed
                              ? instance_->twins[at(run.drone, run.first + run.count - 1 - step)]
                              : at(run.drone, run.first + step));
        }
      }
    }
  }

  void remember(DroneId drone) {
    if (std::ranges::count(edited_, drone) == 0) {
      edited_.push_back(drone);
      tours_[drone].committed = tours_[drone].stops;
    }
  }

  void leave(DroneId drone, std::uint32_t first, std::uint32_t end) {
    for (std::uint32_t index = first; index < end; ++index) {
      positions_[at(drone, index)] = {};
    }
  }

  void replace(DroneId drone, std::uint32_t after, std::span<const Stop> middle,
               std::uint32_t before) {
    std::vector<Stop>& stops = tours_[drone].stops;
    if (middle.size() == before - after - 1) {
      std::ranges::copy(middle, stops.begin() + after + 1);
    } else {
      stops.insert(stops.erase(stops.begin() + after + 1, stops.begin() + before), middle.begin(),
                   middle.end());
    }
    enter(drone, after + 1);
  }

  /// To be called when a tour has changed from that index on.
  void enter(DroneId drone, std::uint32_t first) {
    Tour& tour = tours_[drone];
    for (std::uint32_t index = first; index < tour.stops.size(); ++index) {
      positions_[tour.stops[index]] = {drone, index};
    }
    for (TourSums& kept : tour.sums) {
      kept.forget_from(first);
    }
    tour.sums[0].update(*instance_, costs_, instance_->vehicles[drone].peer, tour.stops);
    tour.whole = with_ground(drone, tour.stops.size() > 2, tour.sums[0].until(end(drone)));
  }

  const SearchInstance* instance_;
  CostCache costs_;
  std::vector<Tour> tours_;
  std::vector<Position> positions_;
  std::vector<DroneId> edited_;
  std::array<std::vector<Stop>, 2> middles_;
};

}  // namespace swarmplan::detail
