#pragma once

#include <cmath>
#include <functional>

#include "swarmplan/search/control/annealer.hpp"
#include "swarmplan/search/control/budget.hpp"
#include "swarmplan/search/control/population.hpp"

namespace swarmplan::detail {

/// How one thread spends its budget. It explores: in one long cooling or, if the budget is large
/// for the problem, in many that breed from each other. Then it refines the best of all threads.
class Schedule {
 public:
  Schedule(const SearchInstance& instance, const Bounds& bounds, const SearchOptions& options,
           Budget budget, std::uint64_t seed)
      : instance_(&instance),
        bounds_(bounds),
        objective_(options.objective),
        budget_(std::move(budget)),
        annealer_(instance, options.objective, seed),
        population_(instance, options.objective) {}

  std::function<void(const Score&)> on_step;
  /// A warm start that lacks some of the reward of the first plan, but may be worth more when
  /// whole.
  const StopLists* draft = nullptr;

  [[nodiscard]] const Solution& best() const { return best_; }

  void explore(const StopLists& start) {
    best_.visits = start;
    annealer_.load(start);
    if (draft != nullptr && complete()) {
      complete_draft(start);
    }
    for (std::size_t round = 0; budget_.spent() < explored && !at_bound(); ++round) {
      const double progress = budget_.spent() / explored;
      const bool breeding =
          round > 0 && progress > tuning::schedule::founding_share && population_.size() > 0;
      if (breeding) {
        breed();
      } else if (round > 0) {
        complete() ? annealer_.load(start) : annealer_.scatter();
      }
      cool(breeding ? Kind::breeding : Kind::founding);
      if (const Incumbent& found = annealer_.best();
          found.score().reward >= 0 && budget_.spent() < explored) {
        const double capacity = 2 + tuning::breeding::largest_population * (1 - progress);
        population_.add({found.visits(), found.score()}, static_cast<std::size_t>(capacity));
      }
    }
  }

  void refine(const StopLists& start) {
    if (budget_.spent() >= 1) {
      return;
    }
    annealer_.load(start);
    keep_best();
    if (!complete()) {
      cool_until(tuning::schedule::add_reward_until,
                 tuning::heat::adding_reward_share * coldest(false), false);
      annealer_.load(best_.visits);
    }
    const bool tighten = objective_ == Objective::makespan && instance_->drone_count() > 1;
    if (!at_bound()) {
      cool_until(tighten ? tuning::schedule::refine_until : 1, coldest(true), true);
    }
    if (tighten && budget_.spent() < 1) {
      tighten_shorter_tours();
    }
  }

 private:
  enum class Kind : std::uint8_t { founding, breeding };
  static constexpr double explored = tuning::schedule::explore_until;

  [[nodiscard]] double size() const { return static_cast<double>(instance_->targets.size()); }

  [[nodiscard]] const Score& best_score() const {
    const Score& latest = annealer_.best().score();
    return latest.beats(best_.score, objective_) ? latest : best_.score;
  }

  /// Whether there is a plan with all the reward that can be had.
  [[nodiscard]] bool complete() const {
    return best_score().has_reward(instance_->servable_reward);
  }
  [[nodiscard]] bool at_bound() const { return best_score().meets(bounds_, objective_); }

  void keep_best() {
    if (annealer_.best().score().beats(best_.score, objective_)) {
      best_ = {annealer_.best().visits(), annealer_.best().score()};
    }
  }

  /// Begins from the draft with the missing stops put in, if they fit.
  void complete_draft(const StopLists& whole) {
    keep_best();
    annealer_.load(*draft);
    annealer_.set_temperature(1, 0, true, best_.score);
    for (std::size_t drone = 0;
         drone < whole.size() && budget_.spent() < tuning::set_up::draft_share; ++drone) {
      annealer_.add(whole[drone]);
    }
    if (!annealer_.best().score().has_reward(instance_->servable_reward)) {
      annealer_.load(whole);
    }
  }

  /// Loads one member of the population, with some tours of another grafted on.
  void breed() {
    Random& random = annealer_.random();
    const StopLists& host = population_.pick(random);
    const StopLists& donor = population_.pick(random);
    annealer_.load(host);
    const DroneId drones = instance_->drone_count();
    for (DroneId grafts = 1 + random.below(std::min(drones / 2, tuning::breeding::most_grafts));
         grafts > 0; --grafts) {
      const DroneId drone = random.below(drones);
      const DroneId taker = random.chance(tuning::breeding::chance_to_replace_likest)
                                ? population_.most_like(host, donor[drone], drone)
                                : drone;
      annealer_.graft(taker, donor[drone], complete());
    }
  }

  static double coldest(bool hold) {
    return hold ? tuning::heat::coldest_ordering : tuning::heat::coldest_choosing;
  }

  /// The more is left out, the more there is to choose. A plan is only melted as far as there is
  /// time to set it again.
  [[nodiscard]] double hottest(Kind kind, double iterations) const {
    const bool hold = complete();
    const double left_out = 1 - best_score().reward / instance_->servable_reward;
    const double choosing =
        hold ? 0 : std::min(1.0, left_out / tuning::heat::all_choosing_left_out);
    const double melting =
        std::lerp(tuning::heat::melting_ordering, tuning::heat::melting_choosing, choosing);
    const double affordable =
        std::lerp(tuning::heat::affordable_ordering, tuning::heat::affordable_choosing, choosing) *
        std::sqrt(iterations / size());
    const double share = kind == Kind::breeding && hold ? tuning::heat::breeding_share : 1;
    return std::max(coldest(hold), share * std::min(melting, affordable));
  }

  /// Of a cooling that begins when `from` of the budget is spent. If there is no room for several,
  /// one takes it all.
  [[nodiscard]] double cooling_iterations(Kind kind, double from) const {
    const double left = (explored - from) * budget_.expected_iterations();
    const double per_target =
        complete() ? tuning::schedule::ordering_slope * size() + tuning::schedule::ordering_base
                   : tuning::schedule::choosing_slope * size() + tuning::schedule::choosing_base;
    const double wanted =
        size() * per_target * (kind == Kind::breeding ? tuning::schedule::breeding_length : 1);
    const double least_coolings = from < tuning::schedule::at_first_until
                                      ? tuning::schedule::least_coolings_at_first
                                      : tuning::schedule::least_coolings_later;
    return std::max(1.0, left < least_coolings * wanted ? left : wanted);
  }

  void cool(Kind kind) {
    const double from = budget_.spent();
    const double first_iteration = budget_.iterations();
    for (double progress = 0; progress < 1 && budget_.spent() < explored && !at_bound();) {
      const double length = cooling_iterations(kind, from);
      const bool hold = complete();
      advance(hottest(kind, length), coldest(hold), progress, hold);
      progress = std::max((budget_.iterations() - first_iteration) / length,
                          (budget_.spent() - from) / (explored - from));
    }
    keep_best();
  }

  void cool_until(double until, double hot, bool hold) {
    const double from = budget_.spent();
    while (budget_.spent() < until && !at_bound()) {
      advance(hot, hot / tuning::heat::refining_fall, (budget_.spent() - from) / (until - from),
              hold);
    }
    keep_best();
  }

  /// With the makespan settled, saves time on the tours that do not decide it.
  void tighten_shorter_tours() {
    annealer_.load(best_.visits, best_.score.makespan_s * (1 + 1e-12));
    const double from = budget_.spent();
    const double first_iteration = budget_.iterations();
    const double length = std::min(tuning::schedule::tightening_per_target * size(),
                                   (1 - from) * budget_.expected_iterations());
    for (double progress = 0; progress < 1;) {
      advance(std::min(tuning::heat::tightening, hottest(Kind::breeding, length)),
              coldest(true) / tuning::heat::refining_fall, progress, true);
      progress = std::max((budget_.iterations() - first_iteration) / std::max(length, 1.0),
                          (budget_.spent() - from) / (1 - from));
    }
    keep_best();
  }

  void advance(double hot, double cold, double progress, bool hold) {
    const double heat = hot * portable_exp(progress * portable_log(cold / hot));
    annealer_.set_temperature(heat, progress, hold, best_score());
    budget_.count(annealer_.step());
    if (on_step) {
      on_step(best_score());
    }
  }

  const SearchInstance* instance_;
  Bounds bounds_;
  Objective objective_;
  Budget budget_;
  Annealer annealer_;
  Population population_;
  Solution best_;
};

}  // namespace swarmplan::detail
