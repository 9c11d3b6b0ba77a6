#pragma once

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/state/energy.hpp"

namespace swarmplan::detail {

/// A place for a stop, and what putting it there does.
struct Insertion {
  Stop after = nowhere;
  Stop stop = nowhere;  ///< The stop, or its twin.
  double added_s = 0;
  double added_overrun_s = 0;
  double energy = infinity;
};

/// Finds the cheapest place for a stop, looking mostly beside its neighbours.
class InsertionFinder {
 public:
  InsertionFinder(TourSet& tours, Energy& energy, Random& random)
      : tours_(&tours), instance_(&tours.instance()), energy_(&energy), random_(&random) {}

  Insertion best_for(Stop stop, bool try_terminals) {
    best_ = {};
    best_drone_ = nowhere;
    most_detour_s_ = infinity;
    // A rare blink at the best place keeps the rebuilding from being merely greedy.
    blinks_ =
        random_->chance(tuning::recreate::chance_to_blink) ? random_->bits() & random_->bits() : 0;
    const Stop twin = instance_->twins[stop];
    std::size_t found = try_beside_neighbours(stop);
    if (twin != stop) {
      found += try_beside_neighbours(twin);
    }
    if (found < 2 && tours_->visit_count() <= tuning::recreate::most_for_full_scan) {
      try_everywhere(stop);
    } else if (try_terminals || found == 0 ||
               (best_.added_overrun_s > 0 &&
                random_->chance(tuning::recreate::chance_of_ends_on_overrun))) {
      try_first_and_last(stop);
    }
    return best_;
  }

 private:
  /// Returns how many of the neighbours are in a tour. For a lane, `stop` names one of its ends:
  /// it may be entered there from a lane that ends nearby, or left there for one that begins.
  std::size_t try_beside_neighbours(Stop stop) {
    const Stop twin = instance_->twins[stop];
    std::size_t found = 0;
    for (const Stop neighbour : tours_->neighbours(stop)) {
      const Stop reverse = instance_->twins[neighbour];
      const bool ends_here = tours_->drone_of(neighbour) != nowhere;
      const bool begins_here = tours_->drone_of(reverse) != nowhere;
      if (ends_here) {
        try_behind(neighbour, twin);
      }
      if (begins_here) {
        try_behind(tours_->previous(reverse), stop);
      }
      if ((ends_here || begins_here) && ++found == tuning::recreate::visited_neighbours) {
        break;
      }
    }
    return found;
  }

  void try_first_and_last(Stop stop) {
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      try_both_ways(instance_->start(drone), stop);
      if (tours_->size(drone) > 0) {
        try_both_ways(tours_->previous(instance_->end(drone)), stop);
      }
    }
  }

  void try_everywhere(Stop stop) {
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      for (Stop after = instance_->start(drone); after != instance_->end(drone);
           after = tours_->next(after)) {
        try_both_ways(after, stop);
      }
    }
  }

  void try_both_ways(Stop after, Stop stop) {
    try_behind(after, stop);
    if (instance_->twins[stop] != stop) {
      try_behind(after, instance_->twins[stop]);
    }
  }

  [[gnu::always_inline]] void try_behind(Stop after, Stop stop) {
    const double screened_s =
        instance_->euclidean ? tours_->calm_detour_s(after, stop) : tours_->detour_s(after, stop);
    if (screened_s < (tours_->drone_of(after) == best_drone_ ? best_detour_s_ : most_detour_s_) &&
        (after != best_.after || stop != best_.stop)) {
      price(after, stop, screened_s);
    }
  }

  [[gnu::noinline]] void price(Stop after, Stop stop, double screened_s) {
    const double added_s = (instance_->euclidean ? tours_->detour_s(after, stop) : screened_s) +
                           tours_->extra_turns_s(after, stop);
    const DroneId drone = tours_->drone_of(after);
    const double time_s = tours_->time_s(drone);
    const double overrun_s = energy_->overrun_s(drone);
    double new_overrun_s = energy_->over_limit_s(drone, time_s + added_s);
    if (instance_->low_battery_rule) {
      new_overrun_s =
          std::max(new_overrun_s, energy_->low_battery().lateness_with_s(after, stop, added_s));
    }
    const double energy =
        energy_->of(drone, time_s + added_s, new_overrun_s) - energy_->of(drone, time_s, overrun_s);
    if (energy < best_.energy) {
      blinks_ >>= 1U;
      if ((blinks_ & 1U) == 0 || best_.after == nowhere) {
        best_ = {after, stop, added_s, new_overrun_s - overrun_s, energy};
        best_drone_ = instance_->low_battery_rule ? nowhere : drone;
        // Another place will pay for wind and turns too, most likely about as much.
        const double likely_s =
            (1 - tuning::recreate::leniency) * std::max(0.0, added_s - screened_s);
        best_detour_s_ = added_s - likely_s;
        most_detour_s_ = energy / energy_->price.time - likely_s;
      }
    }
  }

  TourSet* tours_;
  const SearchInstance* instance_;
  Energy* energy_;
  Random* random_;
  Insertion best_;
  // A longer detour than these cannot win, in the best tour so far and in any other.
  DroneId best_drone_ = nowhere;
  double best_detour_s_ = infinity;
  double most_detour_s_ = infinity;
  std::uint64_t blinks_ = 0;
};

}  // namespace swarmplan::detail
