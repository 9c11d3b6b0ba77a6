#pragma once

#include <functional>
#include <numeric>
#include <vector>

#include "swarmplan/search/control/budget.hpp"
#include "swarmplan/search/soonest/descent.hpp"
#include "swarmplan/search/soonest/kick.hpp"

namespace swarmplan::detail {

/// One thread's search for `Objective::soonest`: kick, descend, trim to the batteries, and keep the
/// result by the Metropolis rule.
class SoonestWalk {
 public:
  SoonestWalk(const SearchInstance& instance, Budget budget, std::uint64_t seed)
      : instance_(&instance),
        budget_(std::move(budget)),
        random_(seed),
        neighbours_(instance, tuning::soonest::neighbours),
        tours_(instance),
        editor_(tours_),
        descent_(tours_, editor_, neighbours_, random_),
        kick_(tours_, editor_, neighbours_, random_),
        regrow_(tours_, editor_, neighbours_, random_),
        reselect_(tours_, editor_) {}
  // The parts point at each other.
  SoonestWalk(const SoonestWalk&) = delete;
  SoonestWalk(SoonestWalk&&) = delete;
  SoonestWalk& operator=(const SoonestWalk&) = delete;
  SoonestWalk& operator=(SoonestWalk&&) = delete;
  ~SoonestWalk() = default;

  std::function<void(const Score&)> on_step;

  [[nodiscard]] const Solution& best() const { return best_; }

  /// Several short coolings: the first from `start`, and the others from greedy plans.
  void explore(const StopLists& start) {
    const double wanted =
        tuning::soonest::founding_per_target * static_cast<double>(instance_->targets.size());
    const double coolings =
        std::max(tuning::soonest::least_coolings,
                 tuning::soonest::explore_until * budget_.expected_iterations() / wanted);
    const double share = tuning::soonest::explore_until /
                         std::min(std::floor(coolings), tuning::soonest::most_coolings);
    tours_.load(start);
    keep_if_best();
    for (bool first = true; budget_.spent() < tuning::soonest::explore_until; first = false) {
      const double until = std::min(tuning::soonest::explore_until, budget_.spent() + share);
      if (!first) {
        grow_afresh();
      }
      settle();
      cool(tuning::soonest::hot_exploring, until);
    }
  }

  void refine(const StopLists& start) {
    tours_.load(start);
    keep_if_best();
    cool(tuning::soonest::hot_refining, 1);
  }

 private:
  /// No reward pays for a millisecond over a battery.
  [[nodiscard]] double strict_price() const {
    return 1e3 * instance_->total_reward * instance_->horizon_s;
  }

  /// An overrun costs the last stops, which earn little if they are near the horizon.
  double lenient_price() {
    return instance_->total_reward *
           cooled(tuning::soonest::dear_overrun, tuning::soonest::cheap_overrun, random_.unit());
  }

  void grow_afresh() {
    tours_.load(StopLists(instance_->drone_count()));
    std::vector<DroneId> growing(instance_->drone_count());
    std::iota(growing.begin(), growing.end(), 0U);
    regrow_.noise = random_.unit() * random_.unit();
    editor_.takes_any = true;
    while (regrow_.extend(growing) && budget_.spent() < 1) {
    }
    budget_.count(1);
  }

  /// A descent from every stop.
  void settle() {
    for (const Stop stop : instance_->targets) {
      editor_.wake(stop);
    }
    editor_.overrun_price = strict_price();
    descend();
    if (trim()) {
      tours_.commit();
      keep_if_best();
    } else {
      tours_.load(best_.visits);
    }
  }

  void descend() {
    // No move may leave that rule broken.
    if (instance_->low_battery_rule && !trim()) {
      return;
    }

    editor_.takes_any = false;
    for (std::size_t looks = 1;; ++looks) {
      const Stop stop = editor_.next_awake();
      if (stop == nowhere || (looks % 64 == 0 && budget_.spent() >= 1)) {
        return;
      }
      descent_.look_at(stop);
      budget_.count(tuning::soonest::iterations_per_look);
    }
  }

  /// The index of a stop that must go for the tour to keep the rules, or 0. The last ones earn
  /// least.
  std::uint32_t offender(DroneId drone) {
    const Vehicle& vehicle = instance_->vehicles[drone];
    const std::uint32_t last = tours_.end(drone) - 1;
    const double low_from_s = vehicle.low_battery_from_s - vehicle.vertical_s + vehicle.landing_s;
    for (std::uint32_t index = last; index > 0 && tours_.arrival_s(drone, index) > low_from_s;
         --index) {
      if (instance_->far_from_home(drone, tours_.at(drone, index))) {
        return index;
      }
    }
    return tours_.whole(drone).duration_s > vehicle.budget_s ? last : 0;
  }

  /// Drops stops until every tour keeps the rules; returns false if forbidden legs prevent that.
  bool trim() {
    editor_.takes_any = true;
    for (const DroneId drone : tours_.edited()) {
      for (std::uint32_t index = offender(drone); index > 0; index = offender(drone)) {
        if (!reselect_.drop({drone, index}, 1)) {
          return false;
        }
      }
    }
    return true;
  }

  void cool(double hot, double until) {
    const double from = budget_.spent();
    while (budget_.spent() < until) {
      const double heat =
          cooled(hot, tuning::soonest::cold, (budget_.spent() - from) / (until - from));
      editor_.overrun_price =
          random_.chance(tuning::soonest::chance_to_be_strict) ? strict_price() : lenient_price();
      editor_.saved = 0;
      editor_.takes_any = true;
      kick_.make(choosing_);
      descend();
      if (trim() && -editor_.saved <= heat * unit_ * random_.exponential()) {
        tours_.commit();
        keep_if_best();
      } else {
        tours_.undo();
      }
      budget_.count(1);
      if (on_step) {
        on_step(best_.score);
      }
    }
  }

  void keep_if_best() {
    Score score;
    double visits = 0;
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      const Summary& whole = tours_.whole(drone);
      score.add_flight(whole.duration_s, instance_->vehicles[drone].delay_s);
      score.reward += whole.reward;
      score.waiting += whole.arrivals;
      visits += tours_.end(drone) - 1;
    }
    unit_ = score.waiting / std::max(visits, 1.0);
    const bool all = visits == static_cast<double>(instance_->targets.size());
    choosing_ = !all || instance_->targets.size() < tuning::soonest::most_for_any_kick;
    score.waiting += all ? 0 : (instance_->total_reward - score.reward) * instance_->horizon_s;
    if (score.beats(best_.score, Objective::soonest)) {
      best_ = {tours_.visits(), score};
    }
  }

  const SearchInstance* instance_;
  Budget budget_;
  Random random_;
  NeighbourLists neighbours_;
  TimedTours tours_;
  Editor editor_;
  Descent descent_;
  Kick kick_;
  Regrow regrow_;
  Reselect reselect_;
  Solution best_;
  double unit_ = 0;  ///< Of temperature: the waiting per visit.
  bool choosing_ = true;
};

}  // namespace swarmplan::detail
