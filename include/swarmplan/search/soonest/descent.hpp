#pragma once

#include <algorithm>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/soonest/reselect.hpp"
#include "swarmplan/search/state/neighbour_lists.hpp"

namespace swarmplan::detail {

/// Tries the moves that bring a stop beside one of its neighbours, and makes the first that gains.
class Descent {
 public:
  Descent(TimedTours& tours, Editor& editor, NeighbourLists& neighbours, Random& random)
      : tours_(&tours),
        instance_(&tours.instance()),
        editor_(&editor),
        neighbours_(&neighbours),
        random_(&random),
        reorder_(tours, editor),
        reselect_(tours, editor) {}

  void look_at(Stop stop) {
    const Stop flown = tours_->flown_as(stop);
    if (flown == nowhere ? try_visiting(stop) : try_moving(flown)) {
      editor_->wake(stop);
    }
  }

 private:
  bool try_moving(Stop stop) {
    const auto [drone, index] = tours_->position(stop);
    const Stop twin = instance_->twins[stop];
    return try_joins(stop, {drone, index, true}) || try_joins(twin, {drone, index - 1, false}) ||
           (twin != stop && reorder_.reconnect({drone, index - 1, true}, {drone, index, true})) ||
           reselect_.drop({drone, index}, 1) || reselect_.drop({drone, index}, 2) ||
           try_terminals({drone, index});
  }

  /// `node` is where the leg ends. Farther neighbours are tried only in place of a long leg.
  bool try_joins(Stop node, const LegEnd& leg) {
    const DroneId drone = leg.drone;
    const Stop stop = tours_->at(drone, leg.is_exit ? leg.from : leg.from + 1);
    const double reach_s =
        tuning::soonest::reach *
        tours_->costs().leg_s(drone, tours_->at(drone, leg.from), tours_->at(drone, leg.from + 1));
    std::size_t rank = 0;
    for (const Stop near : neighbours_->of(node)) {
      const Stop reverse = instance_->twins[near];
      if (reverse == node) {
        continue;
      }
      if (++rank > tuning::soonest::sure_neighbours &&
          (leg.is_exit ? tours_->costs().leg_s(drone, stop, reverse)
                       : tours_->costs().leg_s(drone, near, stop)) > reach_s) {
        break;
      }
      const Position exit = tours_->position(near);
      const Position entry = tours_->position(reverse);
      if ((exit.drone != nowhere && reorder_.join(leg, {exit.drone, exit.index, true})) ||
          (entry.drone != nowhere && reorder_.join(leg, {entry.drone, entry.index - 1, false})) ||
          (exit.drone == nowhere && entry.drone == nowhere && reselect_.take_in(near, leg))) {
        return true;
      }
    }
    return false;
  }

  /// The first and last legs of a tour are long, or not there at all, so no neighbour leads to
  /// them.
  bool try_terminals(Position at) {
    const DroneId other = random_->below(instance_->drone_count());
    const LegEnd out{at.drone, at.index, true};
    const LegEnd in{at.drone, at.index - 1, false};
    const LegEnd first{other, 0, true};
    const LegEnd last{other, tours_->end(other) - 1, false};
    const LegEnd after_last{other, last.from, true};
    const auto tries = [&](const LegEnd& leg, const LegEnd& terminal) {
      return (leg.drone != terminal.drone || leg.from != terminal.from) &&
             (reorder_.reconnect(leg, terminal) || reorder_.carry(leg, 1, terminal));
    };
    return tries(out, first) || tries(in, first) || tries(in, last) || tries(in, after_last);
  }

  bool try_visiting(Stop stop) {
    const Stop twin = instance_->twins[stop];
    const DroneId other = random_->below(instance_->drone_count());
    const auto tries = [&](Stop node) {
      for (const Stop near : neighbours_->of(node)) {
        const Position exit = tours_->position(near);
        const Position entry = tours_->position(instance_->twins[near]);
        if ((exit.drone != nowhere && reselect_.take_in(node, {exit.drone, exit.index, true})) ||
            (entry.drone != nowhere &&
             reselect_.take_in(node, {entry.drone, entry.index - 1, false}))) {
          return true;
        }
      }
      return reselect_.insert(node, other, 0) ||
             reselect_.insert(node, other, tours_->end(other) - 1);
    };
    return tries(stop) || (twin != stop && tries(twin));
  }

  TimedTours* tours_;
  const SearchInstance* instance_;
  Editor* editor_;
  NeighbourLists* neighbours_;
  Random* random_;
  Reorder reorder_;
  Reselect reselect_;
};

}  // namespace swarmplan::detail
