#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/search/moves/insertion.hpp"

namespace swarmplan::detail {

/// The main move, after Christiaens and Vanden Berghe (2020): take a few strings of stops out of
/// the tours near a seed, then put them back one by one, along with unvisited stops nearby.
class RuinRecreate {
 public:
  RuinRecreate(TourSet& tours, Energy& energy, Random& random)
      : tours_(&tours),
        instance_(&tours.instance()),
        energy_(&energy),
        random_(&random),
        finder_(tours, energy, random),
        pooled_in_(instance_->stop_count()) {}

  /// Edits the tours, for the caller to commit or undo. With `keep_all`, what is removed goes back
  /// in even if that overruns. Returns false if it gave up, because the energy had risen by more
  /// than `allowance` and could only rise further.
  bool attempt(Stop seed, bool keep_all, double allowance) {
    ++round_;
    pool_.clear();
    ruin(seed, keep_all);
    if (tours_->visit_count() + pool_.size() < instance_->targets.size()) {
      add_unvisited(seed);
    }
    order_pool(seed);
    return recreate(keep_all, allowance);
  }

  /// Puts those of the stops that are in no tour wherever they cost least, overrun or not.
  void restore(std::span<const Stop> stops) {
    for (const Stop stop : stops) {
      if (tours_->flown_as(stop) == nowhere) {
        if (const Insertion best = finder_.best_for(stop, true); best.after != nowhere) {
          insert(best);
        }
      }
    }
  }

  /// Makes the stop the drone's first, if the battery allows.
  void plant(Stop stop, DroneId drone) {
    const Stop start = instance_->start(drone);
    const double added_s = tours_->detour_s(start, stop) + tours_->extra_turns_s(start, stop);
    if (energy_->over_limit_s(drone, tours_->time_s(drone) + added_s) == 0) {
      insert({.after = start, .stop = stop, .added_s = added_s});
    }
  }

 private:
  struct Pooled {
    double key;
    Stop stop;
    bool was_visited;
  };

  void pool(Stop stop, bool was_visited) {
    if (instance_->rewards[stop] > 0 && pooled_in_[stop] != round_) {
      pooled_in_[stop] = pooled_in_[instance_->twins[stop]] = round_;
      pool_.push_back({0, stop, was_visited});
    }
  }

  void ruin(Stop seed, bool keep_all) {
    const std::size_t wanted = 1 + random_->below(keep_all ? tuning::ruin::most_removed_ordering
                                                           : tuning::ruin::most_removed_choosing);
    const std::size_t longest =
        1 + random_->below(keep_all ? tuning::ruin::longest_string_ordering
                                    : tuning::ruin::longest_string_choosing);
    std::size_t removed = remove_string(seed, std::min(wanted, longest));
    const std::uint32_t skips = random_->below(tuning::ruin::sparsest);
    for (const Stop neighbour : tours_->neighbours(seed)) {
      if (removed >= wanted) {
        break;
      }
      if (random_->below(skips + 1) == 0) {
        removed += remove_string(neighbour, std::min(wanted - removed, longest));
      }
    }
    const bool short_of_room =
        tours_->visit_count() + removed < instance_->targets.size() || !energy_->feasible();
    if (short_of_room && (removed == 0 || random_->chance(tuning::ruin::chance_elsewhere))) {
      ruin_elsewhere();
    }
  }

  /// Room for a stop may have to be made at the other end of a tour.
  void ruin_elsewhere() {
    for (int tries = 0; tries < tuning::ruin::tries_elsewhere; ++tries) {
      const Stop other = instance_->targets[random_->below(instance_->targets.size())];
      if (remove_string(other, 1 + random_->below(tuning::ruin::longest_string_elsewhere)) > 0) {
        return;
      }
    }
  }

  /// Removes up to `length` consecutive stops round `member`; returns how many.
  std::size_t remove_string(Stop member, std::size_t length) {
    Stop stop = tours_->flown_as(member);
    if (stop == nowhere) {
      return 0;
    }
    for (std::size_t back = random_->below(length);
         back > 0 && !instance_->is_terminal(tours_->previous(stop)); --back) {
      stop = tours_->previous(stop);
    }
    std::size_t removed = 0;
    for (; length > 0 && !instance_->is_terminal(stop); --length) {
      const Stop following = tours_->next(stop);
      if (tours_->remove(stop)) {
        energy_->low_battery().leg_changed(following);
        pool(stop, true);
        ++removed;
      }
      stop = following;
    }
    return removed;
  }

  void add_unvisited(Stop seed) {
    const std::size_t removed = pool_.size();
    const std::size_t most = removed + 2 + random_->below(tuning::ruin::most_newcomers);
    const auto add_near = [&](Stop centre, std::size_t looks) {
      for (const Stop neighbour : tours_->neighbours(centre)) {
        if (pool_.size() >= most || looks-- == 0) {
          break;
        }
        if (tours_->flown_as(neighbour) == nowhere) {
          pool(neighbour, false);
        }
      }
    };
    if (tours_->flown_as(seed) == nowhere) {
      pool(seed, false);
    }
    add_near(seed, random_->below(tuning::ruin::looks_near_seed));
    for (std::size_t tries = 0; tries < removed && pool_.size() < most; ++tries) {
      add_near(pool_[random_->below(removed)].stop, tuning::ruin::looks_near_removed);
    }
  }

  /// At random, by reward, farthest from a start first, or by distance from the seed.
  void order_pool(Stop seed) {
    const double pick = random_->unit();
    const DroneId drone = random_->below(instance_->drone_count());
    const bool newcomers_first = random_->chance(tuning::recreate::chance_of_newcomers_first);
    for (Pooled& entry : pool_) {
      if (pick < tuning::recreate::random_order) {
        entry.key = random_->unit();
      } else if (pick < tuning::recreate::reward_order) {
        entry.key = -instance_->rewards[entry.stop] *
                    random_->between(tuning::recreate::least_reward_noise, 1);
      } else {
        const Stop origin =
            pick < tuning::recreate::far_from_start_order ? instance_->start(drone) : seed;
        entry.key = tours_->costs().leg_s(drone, origin, entry.stop) *
                    (pick < tuning::recreate::far_from_seed_order ? -1 : 1);
      }
    }
    std::ranges::sort(pool_, {}, [&](const Pooled& entry) {
      return std::tuple(newcomers_first && entry.was_visited, entry.key, entry.stop);
    });
  }

  bool recreate(bool keep_all, double allowance) {
    const bool try_terminals = random_->below(instance_->drone_count()) == 0;
    // A choosy round passes over stops that are not worth their detour. The others take whatever
    // fits, which is how a tour gets into a cluster whose first stop alone does not pay.
    const bool choosy = !keep_all && random_->chance(tuning::recreate::chance_to_be_choosy);
    const TourPrice& weights = energy_->price;
    double risen = energy_->change() + weights.reward * tours_->reward_gained();
    double hoped = tours_->reward_gained();
    for (const Pooled& entry : pool_) {
      hoped += instance_->rewards[entry.stop];
    }
    // Now and then the first few go in at any price, for later moves to make room for.
    std::size_t forced = !keep_all && random_->chance(tuning::recreate::chance_to_force)
                             ? 1 + random_->below(tuning::recreate::most_forced)
                             : 0;
    for (const Pooled& entry : pool_) {
      const double reward = instance_->rewards[entry.stop];
      const Insertion best = finder_.best_for(entry.stop, try_terminals);
      const double price = choosy ? best.energy : best.added_overrun_s * weights.overrun;
      const bool take = keep_all ? entry.was_visited || best.added_overrun_s <= 0
                                 : price <= weights.reward * reward || forced > 0;
      forced -= forced > 0 ? 1U : 0U;
      if (best.after != nowhere && take) {
        insert(best);
        risen += best.energy;
      } else {
        hoped -= reward;
      }
      if (risen - weights.reward * hoped > allowance) {
        return false;
      }
    }
    return true;
  }

  void insert(const Insertion& insertion) {
    tours_->insert(insertion.after, insertion.stop, insertion.added_s);
    energy_->low_battery().leg_changed(tours_->next(insertion.stop));
  }

  TourSet* tours_;
  const SearchInstance* instance_;
  Energy* energy_;
  Random* random_;
  InsertionFinder finder_;
  std::vector<Pooled> pool_;
  std::vector<std::uint64_t> pooled_in_;
  std::uint64_t round_ = 0;
};

}  // namespace swarmplan::detail
