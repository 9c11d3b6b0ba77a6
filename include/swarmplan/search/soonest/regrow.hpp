#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/soonest/reselect.hpp"
#include "swarmplan/search/state/neighbour_lists.hpp"

namespace swarmplan::detail {

/// Grows tours greedily: on to the unvisited stop that earns most per second, give or take noise.
class Regrow {
 public:
  Regrow(TimedTours& tours, Editor& editor, NeighbourLists& neighbours, Random& random)
      : tours_(&tours),
        instance_(&tours.instance()),
        neighbours_(&neighbours),
        random_(&random),
        reselect_(tours, editor) {}

  double noise = 0;

  /// Puts up to so many neighbours in after a position, whether they fit or not.
  void branch(Position after, std::uint32_t count) {
    for (; count > 0; --count, ++after.index) {
      const Stop from = tours_->at(after.drone, after.index);
      const Stop stop = best_of(neighbours_->of(from), after.drone, from, infinity);
      if (stop == nowhere || !reselect_.insert(stop, after.drone, after.index)) {
        return;
      }
    }
  }

  /// Adds one stop to the tour that is least far on in time. Returns false once all are full.
  bool extend(std::vector<DroneId>& growing) {
    const auto next =
        std::ranges::min_element(growing, {}, [&](DroneId drone) { return clock_s(drone); });
    const DroneId drone = *next;
    const std::uint32_t last = tours_->end(drone) - 1;
    const Stop from = tours_->at(drone, last);
    const Vehicle& vehicle = instance_->vehicles[drone];
    const double left_s = vehicle.budget_s - vehicle.vertical_s - tours_->arrival_s(drone, last);
    Stop stop = best_of(neighbours_->of(from), drone, from, left_s);
    if (stop == nowhere) {
      stop = best_of(some_unvisited(), drone, from, left_s);
    }
    if (stop == nowhere || clock_s(drone) >= instance_->horizon_s ||
        !reselect_.insert(stop, drone, last)) {
      growing.erase(next);
    }
    return !growing.empty();
  }

 private:
  double clock_s(DroneId drone) {
    return instance_->vehicles[drone].delay_s + tours_->arrival_s(drone, tours_->end(drone) - 1);
  }

  /// Both ends of each lane.
  std::span<const Stop> some_unvisited() {
    const std::vector<Stop>& targets = instance_->targets;
    unvisited_.clear();
    const std::size_t first = random_->below(targets.size());
    for (std::size_t step = 0;
         step < targets.size() && unvisited_.size() < tuning::soonest::most_scanned; ++step) {
      if (const Stop stop = targets[(first + step) % targets.size()];
          tours_->flown_as(stop) == nowhere) {
        unvisited_.push_back(stop);
        if (instance_->twins[stop] != stop) {
          unvisited_.push_back(instance_->twins[stop]);
        }
      }
    }
    return unvisited_;
  }

  /// Of the stops that begin at these nodes, and from which home is within `left_s`.
  Stop best_of(std::span<const Stop> nodes, DroneId drone, Stop from, double left_s) {
    std::pair best(0.0, nowhere);
    for (const Stop node : nodes) {
      const Stop stop = instance_->twins[node];
      if (tours_->flown_as(stop) != nowhere) {
        continue;
      }
      const double leg_s = tours_->costs().leg_s(drone, from, stop);
      const double rate = instance_->rewards[stop] / (leg_s + 1e-9) * (1 + noise * random_->unit());
      const auto home_s = [&] { return tours_->costs().leg_s(drone, stop, instance_->end(drone)); };
      if (rate > best.first && leg_s + home_s() <= left_s) {
        best = {rate, stop};
      }
    }
    return best.second;
  }

  TimedTours* tours_;
  const SearchInstance* instance_;
  NeighbourLists* neighbours_;
  Random* random_;
  Reselect reselect_;
  std::vector<Stop> unvisited_;
};

}  // namespace swarmplan::detail
