#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/search/moves/reconnect.hpp"
#include "swarmplan/search/moves/ruin_recreate.hpp"
#include "swarmplan/search/state/incumbent.hpp"

namespace swarmplan::detail {

/// One thread's walk through plans: it makes moves, and accepts them by the Metropolis rule.
class Annealer {
 public:
  Annealer(const SearchInstance& instance, Objective objective, std::size_t neighbour_count,
           std::uint64_t seed)
      : instance_(&instance),
        objective_(objective),
        random_(seed),
        neighbours_(instance, neighbour_count),
        tours_(instance, neighbours_),
        energy_(tours_),
        ruin_recreate_(tours_, energy_, random_),
        reconnect_(tours_, energy_, random_),
        best_(instance, objective) {
    energy_.price.overrun = tuning::energy::first_penalty;
    for (const Vehicle& vehicle : instance.vehicles) {
      capacity_s_ += std::max(0.0, vehicle.budget_s);
    }
  }
  // The parts point at each other.
  Annealer(const Annealer&) = delete;
  Annealer(Annealer&&) = delete;
  Annealer& operator=(const Annealer&) = delete;
  Annealer& operator=(Annealer&&) = delete;
  ~Annealer() = default;

  /// Since the last `load`; its reward is negative if no plan since then was feasible.
  [[nodiscard]] const Incumbent& best() const { return best_; }
  Random& random() { return random_; }
  NeighbourLists& neighbours() { return neighbours_; }

  /// With a deadline, the total time is minimised among the plans that land by it.
  void load(const StopLists& visits, double deadline_s = infinity) {
    energy_.price.deadline_s = deadline_s;
    best_.forget();
    go_to(visits);
  }

  /// Walks on from another plan, and remembers the best so far.
  void go_to(const StopLists& visits) {
    for (DroneId drone = 0; drone < visits.size(); ++drone) {
      tours_.empty(drone);
    }
    for (DroneId drone = 0; drone < visits.size(); ++drone) {
      tours_.fill(drone, visits[drone]);
    }
    energy_.forget_edited_tours();
    commit();
    begin_epoch();
  }

  [[nodiscard]] StopLists visits() const {
    StopLists lists;
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      lists.push_back(tours_.visits(drone));
    }
    return lists;
  }
  [[nodiscard]] const TourSet& tours() const { return tours_; }
  [[nodiscard]] const TourPrice& price() const { return energy_.price; }
  [[nodiscard]] double mean_leg_s() const { return mean_leg_s_; }

  /// Begins afresh, with each drone sent to one random target.
  void scatter() {
    load(StopLists(instance_->drone_count()));
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      if (const Stop stop = random_target(); tours_.flown_as(stop) == nowhere) {
        ruin_recreate_.plant(stop, drone);
      }
    }
    begin_here();
  }

  /// Adds the stops that are in no tour yet, wherever they cost least, overrun or not.
  void add(std::span<const Stop> stops) {
    ruin_recreate_.restore(stops);
    commit();
    begin_epoch();
  }

  /// Gives a drone another plan's tour. With `keep_all`, the stops that it loses go elsewhere.
  void graft(DroneId drone, std::span<const Stop> tour, bool keep_all) {
    std::vector<Stop> displaced = tours_.visits(drone);
    for (const Stop stop : tour) {
      const Stop flown = tours_.flown_as(stop);
      if (flown != nowhere && !tours_.remove(flown)) {
        tours_.undo();
        return;
      }
    }
    tours_.empty(drone);
    tours_.fill(drone, tour);
    if (tours_.time_s(drone) == infinity) {
      tours_.undo();
      return;
    }
    if (keep_all) {
      energy_.forget_edited_tours();
      random_.shuffle(displaced);
      ruin_recreate_.restore(displaced);
    }
    begin_here();
  }

  /// `heat` is the temperature as a share of a mean leg. With `hold`, no reward is given up, and
  /// the objective is pursued; without, time only matters for the room that it makes.
  void set_temperature(double heat, double progress, bool hold, const Score& best) {
    hold_ = hold;
    held_reward_ = best.reward;
    TourPrice& weights = energy_.price;
    temperature_ = heat * mean_leg_s_;
    // Time is worth the reward that the fleet's batteries yield per second, so with much to spare
    // it is cheap. Reward gets dearer as the cooling goes on, since in the end it alone counts.
    const double reward = best.reward > 0 ? best.reward : instance_->rewards[random_target()];
    const double seconds = std::min(
        capacity_s_, tuning::energy::most_spare_capacity * (best.total_time_s + mean_leg_s_));
    weights.reward =
        seconds / reward *
        (hold ? tuning::energy::held_reward_weight
              : tuning::energy::reward_weight + tuning::energy::reward_weight * progress);
    weights.time = 1;
    weights.late_from_s = infinity;
    if (hold && objective_ == Objective::makespan && instance_->drone_count() > 1 &&
        energy_.price.deadline_s == infinity) {
      weights.press_on_makespan(Incumbent::score_of(tours_).makespan_s, temperature_);
    }
  }

  /// A few moves; returns how many were string removals, which is what counts as an iteration.
  double step() {
    constexpr int moves = tuning::epoch::removals_per_step;
    if (reconnect_credit_ > 0) {
      reconnect(tuning::epoch::reconnections_per_step);
      return 0;
    }
    for (int move = 0; move < moves; ++move) {
      const Stop seed = visited_.empty() || random_.chance(tuning::epoch::chance_of_any_seed)
                            ? random_target()
                            : visited_[random_.below(visited_.size())];
      const double allowance = temperature_ * random_.exponential();
      settle(ruin_recreate_.attempt(seed, hold_, allowance), allowance);
      feasible_moves_ += energy_.feasible() ? 1 : 0;
    }
    moves_since_penalty_ += moves;
    epoch_moves_ += moves;
    if (moves_since_penalty_ >= tuning::energy::moves_per_swing) {
      adapt_penalty();
    }
    if (epoch_moves_ >=
        std::max(tuning::epoch::least_removals,
                 tuning::epoch::removals_per_stop * static_cast<double>(visited_.size()))) {
      begin_epoch();
    }
    return moves;
  }

 private:
  Stop random_target() { return instance_->targets[random_.below(instance_->targets.size())]; }

  void begin_here() {
    best_.forget();
    energy_.forget_edited_tours();
    commit();
    begin_epoch();
  }

  void commit() {
    energy_.on_commit();
    best_.on_commit(tours_);
    tours_.commit();
    if (energy_.feasible()) {
      best_.offer(tours_);
    }
  }

  /// Reward that is held cannot be given back, so more than the best is only taken on where it
  /// fits.
  bool keeps_hold() {
    if (!Score::differ(tours_.reward(), tours_.reward() - tours_.reward_gained())) {
      return true;
    }
    const bool catching_up = tours_.reward() < held_reward_ + tours_.reward_gained() / 2;
    return tours_.reward_gained() > 0 &&
           (catching_up || std::ranges::none_of(tours_.edited_tours(), [&](const auto& entry) {
              return energy_.overrun_s(entry.first) > 0;
            }));
  }

  void settle(bool made, double allowance) {
    if (made && (!hold_ || keeps_hold()) && energy_.change() < allowance) {
      commit();
    } else {
      energy_.forget_edited_tours();
      tours_.undo();
    }
  }

  /// Swings the penalty widely, so that tours overfill and are then squeezed back within limits.
  void adapt_penalty() {
    const bool too_often_over = feasible_moves_ < (hold_ ? tuning::energy::feasible_share_ordering
                                                         : tuning::energy::feasible_share) *
                                                      moves_since_penalty_;
    double& penalty = energy_.price.overrun;
    penalty =
        std::clamp(too_often_over ? penalty * tuning::energy::penalty_swing
                                  : penalty / tuning::energy::penalty_swing,
                   hold_ ? tuning::energy::least_penalty_ordering : tuning::energy::least_penalty,
                   tuning::energy::most_penalty);
    moves_since_penalty_ = feasible_moves_ = 0;
  }

  /// The O(n) work that ends a run of string removals and prepares a run of reconnections.
  void begin_epoch() {
    tours_.resum();
    tours_.commit();
    visited_.clear();
    double legs_s = 0;
    double legs = 0;
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      tours_.collect(tours_.next(instance_->start(drone)), instance_->end(drone), visited_);
      reconnect_.refresh(drone);
    }
    for (const Stop stop : visited_) {
      if (!instance_->is_terminal(tours_.next(stop)) ||
          visited_.size() < 2 * instance_->vehicles.size()) {
        legs_s += tours_.leg_out_s(stop) + tours_.turn_at_s(stop);
        ++legs;
      }
    }
    if (legs_s > 0) {
      mean_leg_s_ = legs_s / legs;
    }
    reconnect_credit_ = visited_.empty()
                            ? 0
                            : (hold_ ? tuning::epoch::reconnections_ordering
                                     : tuning::epoch::reconnections_choosing) *
                                  std::max(epoch_moves_, tuning::epoch::removals_per_stop *
                                                             static_cast<double>(visited_.size()));
    epoch_moves_ = 0;
  }

  /// Of two random visited stops, the one with the longer legs.
  Stop stop_to_reconnect() {
    const auto draw = [&] { return tours_.flown_as(visited_[random_.below(visited_.size())]); };
    const auto longer_leg_s = [&](Stop stop) {
      return std::max(tours_.leg_out_s(stop), tours_.leg_out_s(tours_.previous(stop)));
    };
    const Stop one = draw();
    const Stop other = draw();
    return longer_leg_s(one) >= longer_leg_s(other) ? one : other;
  }

  bool attempt_reconnection(Stop stop, double allowance) {
    const std::uint32_t kind = random_.below(tuning::reconnect::kinds);
    if (kind > tuning::reconnect::handovers) {
      return reconnect_.attempt(stop, allowance);
    }
    const DroneId other = random_.below(instance_->drone_count());
    return kind == 0 ? reconnect_.attempt_swap(tours_.drone_of(stop), other, allowance)
                     : reconnect_.attempt_handover(stop, other, allowance);
  }

  void reconnect(int tries) {
    double work = 0;
    while (work < tries) {
      ++work;
      const Stop stop = stop_to_reconnect();
      const DroneId drone = tours_.drone_of(stop);
      // Rewriting a long tour is too dear to spend on a move that gains nothing.
      const double allowance = tours_.size(drone) > tuning::reconnect::long_tour
                                   ? -1e-6 * mean_leg_s_
                                   : temperature_ * random_.exponential();
      if (attempt_reconnection(stop, allowance)) {
        edited_.clear();
        for (const auto& entry : tours_.edited_tours()) {
          edited_.push_back(entry.first);
        }
        settle(true, allowance);
        for (const DroneId changed : edited_) {
          reconnect_.refresh(changed);
          work += tours_.size(changed) / tuning::reconnect::stops_rewritten_per_try;
        }
      }
    }
    reconnect_credit_ -= work;
  }

  const SearchInstance* instance_;
  Objective objective_;
  Random random_;
  NeighbourLists neighbours_;
  TourSet tours_;
  Energy energy_;
  RuinRecreate ruin_recreate_;
  Reconnect reconnect_;
  Incumbent best_;
  std::vector<Stop> visited_;
  std::vector<DroneId> edited_;
  bool hold_ = false;
  double held_reward_ = 0;
  double capacity_s_ = 0;
  double temperature_ = 0;
  double mean_leg_s_ = 1;
  double epoch_moves_ = 0;
  double reconnect_credit_ = 0;
  double moves_since_penalty_ = 0;
  double feasible_moves_ = 0;
};

}  // namespace swarmplan::detail
