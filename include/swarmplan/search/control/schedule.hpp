#pragma once

#include <cmath>
#include <functional>

#include "swarmplan/search/control/budget.hpp"
#include "swarmplan/search/control/mend.hpp"
#include "swarmplan/search/control/population.hpp"
#include "swarmplan/search/control/walker.hpp"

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
        walker_(instance, options.objective, neighbour_count(), seed),
        population_(instance, options.objective) {}

  std::function<void(const Score&)> on_step;
  /// A warm start that lacks some reward, but may be worth more than the first plan when whole.
  const StopLists* draft = nullptr;

  [[nodiscard]] const Solution& best() const { return best_; }

  /// Chooses the plan that the first cooling begins from.
  void open(const StopLists& start) {
    walker_.load(start);
    best_ = {start, walker_.best().score()};
    if (draft != nullptr && (complete() || (instance_->euclidean && reaches_most()))) {
      mend(walker_, *instance_, *draft, best_, budget_);
      if (!walker_.best().score().has_reward(best_.score.reward)) {
        walker_.load(start);
      }
    }
    keep_best();
    if (exploring() && reaches_most()) {
      Solution cut = walker_.cut_ring(RingCutter::Effort::thorough, budget_);
      if (!complete() && !cut.score.has_reward(instance_->servable_reward)) {
        if (Solution shed = walker_.cut_and_shed(budget_);
            shed.score.beats(cut.score, objective_)) {
          cut = std::move(shed);
        }
      }
      // A mended warm start is the likelier to improve.
      Score present = walker_.best().score();
      present.makespan_s /= draft != nullptr ? 1 + tuning::opening::handicap : 1;
      if (cut.score.beats(present, objective_)) {
        walker_.load(cut.visits);
      }
    }
    keep_best();
    walker_.hasten_chains();
  }

  [[nodiscard]] bool exploring() const { return budget_.spent() < explored && !at_bound(); }

  /// A cooling or, if they are short, several. Returns what they found.
  std::vector<Solution> explore() {
    std::vector<Solution> found;
    for (const double last = budget_.iterations() + tuning::schedule::between_meetings;
         exploring() && budget_.iterations() < last; ++coolings_) {
      const double founding =
          dividing() ? tuning::schedule::founding_share_dividing : tuning::schedule::founding_share;
      const bool breeding = budget_.spent() / explored > founding && population_.size() > 0;
      if (breeding) {
        breed();
      } else if (coolings_ > 0) {
        start_afresh();
      }
      cool(breeding ? Kind::breeding : Kind::founding);
      if (const Incumbent& cooled = walker_.best(); cooled.score().reward >= 0 && exploring()) {
        adopt(found.emplace_back(Solution{cooled.visits(), cooled.score()}));
      }
    }
    return found;
  }

  /// Takes a plan into the population, which shrinks as the budget is spent.
  void adopt(const Solution& solution) {
    const double left = std::max(0.0, 1 - budget_.spent() / explored);
    population_.add(solution,
                    2 + static_cast<std::size_t>(tuning::breeding::largest_population * left));
    if (solution.score.beats(best_.score, objective_)) {
      best_ = solution;
    }
  }

  void refine(const StopLists& start) {
    if (budget_.spent() >= 1) {
      return;
    }
    walker_.load(start);
    keep_best();
    if (!complete()) {
      cool_until(tuning::schedule::add_reward_until,
                 tuning::heat::adding_reward_share * coldest(false), false);
      walker_.load(best_.visits);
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

  /// Long lists help in choosing among many stops, but take time and memory.
  [[nodiscard]] std::size_t neighbour_count() const {
    const bool hurried =
        instance_->euclidean &&
        budget_.expected_iterations() < tuning::cache::least_iterations_for_long_lists * size();
    return hurried || instance_->node_count > tuning::cache::most_nodes_for_long_lists
               ? tuning::cache::short_list
               : tuning::cache::long_list;
  }

  [[nodiscard]] const Score& best_score() const {
    const Score& latest = walker_.best().score();
    return latest.beats(best_.score, objective_) ? latest : best_.score;
  }

  /// Whether there is a plan with all the reward that can be had.
  [[nodiscard]] bool complete() const {
    return best_score().has_reward(instance_->servable_reward);
  }
  [[nodiscard]] bool reaches_most() const {
    return best_.score.reward > tuning::opening::least_reward * instance_->servable_reward;
  }
  /// Who flies which part of the area then matters most, and many short coolings find that best.
  [[nodiscard]] bool dividing() const {
    return objective_ == Objective::makespan && instance_->drone_count() > 1 && complete() &&
           instance_->plain() && size() < tuning::schedule::most_for_dividing;
  }
  [[nodiscard]] bool at_bound() const { return best_score().meets(bounds_, objective_); }

  void keep_best() {
    if (walker_.best().score().beats(best_.score, objective_)) {
      best_ = {walker_.best().visits(), walker_.best().score()};
    }
  }

  void start_afresh() {
    if (!complete()) {
      walker_.scatter();
      return;
    }
    const Solution cut =
        walker_.random().chance(dividing() ? tuning::opening::chance_to_found_dividing
                                           : tuning::opening::chance_to_found)
            ? walker_.cut_ring(RingCutter::Effort::rough, budget_)
            : Solution{};
    walker_.load(cut.score.has_reward(instance_->servable_reward) ? cut.visits : best_.visits);
  }

  /// Loads one member of the population, with some tours of another grafted on.
  void breed() {
    Random& random = walker_.random();
    const StopLists& host = population_.pick(random);
    const StopLists& donor = population_.pick(random);
    walker_.load(host);
    const DroneId drones = instance_->drone_count();
    for (DroneId grafts = 1 + random.below(std::min(drones / 2, tuning::breeding::most_grafts));
         grafts > 0; --grafts) {
      const DroneId drone = random.below(drones);
      const DroneId taker = random.chance(tuning::breeding::chance_to_replace_likest)
                                ? population_.most_like(host, donor[drone], drone)
                                : drone;
      walker_.graft(taker, donor[drone], complete());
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
        std::max(0.0, std::sqrt(iterations / size()) - (1 - choosing) * tuning::heat::unaffordable);
    double share = kind == Kind::breeding && hold ? tuning::heat::breeding_share : 1;
    share *=
        hold && instance_->drone_count() == 1 && instance_->plain() ? tuning::heat::alone_share : 1;
    return std::max(coldest(hold), share * std::min(melting, affordable));
  }

  /// Of a cooling that begins when `from` of the budget is spent. If there is no room for several,
  /// one takes it all.
  [[nodiscard]] double cooling_iterations(Kind kind, double from) const {
    const double left = (explored - from) * budget_.expected_iterations();
    const tuning::schedule::Cooling& usual =
        complete() ? tuning::schedule::ordering : tuning::schedule::choosing;
    const tuning::schedule::Cooling& cooling = dividing() ? tuning::schedule::dividing : usual;
    const double wanted = size() * (cooling.slope * size() + cooling.base) *
                          (kind == Kind::breeding ? cooling.breeding_length : 1);
    const double least_coolings = from < tuning::schedule::at_first_until
                                      ? cooling.least_at_first
                                      : tuning::schedule::least_coolings_later;
    return std::max(1.0, left < least_coolings * wanted ? left : wanted);
  }

  void cool(Kind kind) {
    if (complete()) {
      const double share = objective_ == Objective::makespan ? tuning::coarse::makespan_share
                                                             : tuning::coarse::total_share;
      walker_.regroup(
          std::min(share * cooling_iterations(kind, budget_.spent()),
                   tuning::coarse::most_iterations),
          (kind == Kind::breeding ? tuning::coarse::hot_breeding : tuning::coarse::hot) *
              (dividing() && coolings_ > 0 ? tuning::coarse::dividing_heat_ratio : 1),
          budget_);
    }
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
    walker_.load(best_.visits, best_.score.makespan_s * (1 + 1e-12));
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
    walker_.advance(cooled(hot, cold, progress), progress, hold, best_score(), budget_);
    if (on_step) {
      on_step(best_score());
    }
  }

  const SearchInstance* instance_;
  Bounds bounds_;
  Objective objective_;
  Budget budget_;
  Walker walker_;
  Population population_;
  Solution best_;
  std::size_t coolings_ = 0;
};

}  // namespace swarmplan::detail
