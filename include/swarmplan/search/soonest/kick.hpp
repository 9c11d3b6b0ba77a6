#pragma once

#include <algorithm>

#include "swarmplan/search/soonest/regrow.hpp"

namespace swarmplan::detail {

/// The random changes that get a plan out of a local optimum. The editor must take any rewrite.
class Kick {
 public:
  Kick(TimedTours& tours, Editor& editor, NeighbourLists& neighbours, Random& random)
      : tours_(&tours),
        instance_(&tours.instance()),
        neighbours_(&neighbours),
        random_(&random),
        reorder_(tours, editor),
        reselect_(tours, editor),
        regrow_(tours, editor, neighbours, random) {}

  /// With `choosing`, some stops are left out, and it may change which.
  void make(bool choosing) {
    const Stop seed = random_target();
    const Position at = position_of(seed);
    if (at.drone == nowhere) {
      visit(seed);
    } else if (choosing && random_->chance(tuning::soonest::chance_to_reselect)) {
      random_->chance(0.5) ? drop(at) : branch(at);
    } else if (const Position other = partner_of(seed); other.drone != nowhere) {
      reorder(at, other);
    }
  }

 private:
  Stop random_target() { return instance_->targets[random_->below(instance_->targets.size())]; }

  [[nodiscard]] Position position_of(Stop stop) const {
    const Stop flown = tours_->flown_as(stop);
    return flown == nowhere ? Position{} : tours_->position(flown);
  }

  /// From 1 to `most`, with each order of magnitude about as likely.
  std::uint32_t length_up_to(std::uint32_t most) {
    return std::min(
        most, static_cast<std::uint32_t>(portable_exp(random_->unit() * portable_log(most + 1.0))));
  }

  Stop wander(Stop stop) {
    for (std::uint32_t steps = length_up_to(tuning::soonest::longest_walk); steps > 0; --steps) {
      const auto near = neighbours_->of(random_->chance(0.5) ? stop : instance_->twins[stop]);
      stop = near.empty() ? stop : near[random_->below(near.size())];
    }
    return stop;
  }

  /// Mostly a visit nearby; or any place in any tour, its start too.
  Position partner_of(Stop stop) {
    if (!random_->chance(tuning::soonest::chance_of_anywhere)) {
      return position_of(wander(stop));
    }
    const DroneId drone = random_->below(instance_->drone_count());
    return {drone, random_->below(tours_->end(drone))};
  }

  void visit(Stop stop) {
    stop = random_->chance(0.5) ? stop : instance_->twins[stop];
    if (const Position after = partner_of(stop);
        after.drone != nowhere && reselect_.insert(stop, after.drone, after.index)) {
      branch({after.drone, after.index + 1});
    }
  }

  void branch(Position after) {
    regrow_.noise = random_->unit();
    regrow_.branch(after, length_up_to(tuning::soonest::longest_branch) - 1);
  }

  void drop(Position at) { reselect_.drop(at, length_up_to(tuning::soonest::longest_branch)); }

  /// A run that begins or ends at a position.
  Run run_at(Position at) {
    const bool onwards = at.index == 0 || random_->chance(0.5);
    const std::uint32_t room = onwards ? tours_->end(at.drone) - 1 - at.index : at.index;
    const std::uint32_t count = room == 0 ? 0 : length_up_to(room);
    return {at.drone, onwards ? at.index + 1 : at.index + 1 - count, count, random_->chance(0.5)};
  }

  void reorder(Position one, Position other) {
    Run taken = run_at(one);
    Run given = run_at(other);
    if (random_->chance(tuning::soonest::chance_to_give_nothing)) {
      given = {other.drone, other.index + 1, 0};
    }
    if (one.drone == other.drone) {
      if (given.first < taken.first) {
        std::swap(taken, given);
      }
      taken.count = std::min(taken.count, given.first - taken.first);
    }
    reorder_.swap(taken, given);
  }

  TimedTours* tours_;
  const SearchInstance* instance_;

  NeighbourLists* neighbours_;
  Random* random_;
  Reorder reorder_;
  Reselect reselect_;
  Regrow regrow_;
};

}  // namespace swarmplan::detail
