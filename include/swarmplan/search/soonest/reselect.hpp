#pragma once

#include <algorithm>

#include "swarmplan/search/soonest/reorder.hpp"

namespace swarmplan::detail {

/// The moves that change which stops are visited. Each returns whether the editor took it.
class Reselect {
 public:
  Reselect(TimedTours& tours, Editor& editor)
      : tours_(&tours), instance_(&tours.instance()), editor_(&editor) {}

  bool insert(Stop stop, DroneId drone, std::uint32_t after) {
    return editor_->offer({drone, after, {Run::unvisited(stop)}, after + 1},
                          instance_->rewards[stop]);
  }

  /// Joins the unvisited node `near` to an end of a leg: as one more stop, or in place of the one
  /// across the leg.
  bool take_in(Stop near, const LegEnd& leg) {
    const Stop stop = leg.is_exit ? instance_->twins[near] : near;
    const std::uint32_t across = leg.is_exit ? leg.from + 1 : leg.from;
    if (insert(stop, leg.drone, leg.from)) {
      return true;
    }
    return across > 0 && across < tours_->end(leg.drone) &&
           editor_->offer(
               {leg.drone, across - 1, {Run::unvisited(stop)}, across + 1},
               instance_->rewards[stop] - instance_->rewards[tours_->at(leg.drone, across)]);
  }

  /// So many stops from that one on, or as many as there are.
  bool drop(Position first, std::uint32_t count) {
    const std::uint32_t end = std::min(first.index + count, tours_->end(first.drone));
    double reward = 0;
    for (std::uint32_t index = first.index; index < end; ++index) {
      reward += instance_->rewards[tours_->at(first.drone, index)];
    }
    return editor_->offer({first.drone, first.index - 1, {}, end}, -reward);
  }

 private:
  TimedTours* tours_;
  const SearchInstance* instance_;
  Editor* editor_;
};

}  // namespace swarmplan::detail
