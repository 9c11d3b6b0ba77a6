#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "swarmplan/search/control/annealer.hpp"
#include "swarmplan/search/control/chain_walk.hpp"
#include "swarmplan/search/opening/coarsening.hpp"
#include "swarmplan/search/opening/curve_order.hpp"
#include "swarmplan/search/opening/ring_cutter.hpp"
#include "swarmplan/search/opening/shed.hpp"

namespace swarmplan::detail {

/// One thread's annealer, with the help that it gets among points from chains: a strong plan to
/// begin from, and spells of them between its own moves.
class Walker : public Annealer {
 public:
  Walker(const SearchInstance& instance, Objective objective, std::size_t neighbour_count,
         std::uint64_t seed)
      : Annealer(instance, objective, neighbour_count, seed),
        instance_(&instance),
        objective_(objective) {
    if (instance.euclidean && instance.targets.size() <= tuning::parts::most_for_whole) {
      chains_ = std::make_unique<ChainWalk>(instance, objective, neighbours(), random());
    }
  }

  /// A short ring through all targets, cut into tours. Its reward is negative if there is none.
  Solution cut_ring(RingCutter::Effort effort, Budget& budget) {
    if (chains_ && !cutter_) {
      cutter_.emplace(*instance_, objective_, short_ring(budget));
    }
    return cutter_ ? cutter_->cut(effort, random()) : Solution{};
  }

  /// For a fleet that cannot quite visit everything: short tours through all, less what does not
  /// fit.
  Solution cut_and_shed(Budget& budget) {
    StopLists tours = cutter_ && instance_->plain() ? cutter_->cut_overfull(random()) : StopLists{};
    if (tours.empty()) {
      return {};
    }
    chains_->price() = {.overrun = tuning::opening::overrun_price};
    chains_->load(tours);
    chains_->descend(budget, tuning::opening::until);
    const double until = budget.spent() + tuning::opening::kick_share;
    for (const double last = budget.iterations() + size();
         budget.iterations() < last && budget.spent() < until;) {
      chains_->kick(0, budget);
    }
    tours = chains_->visits();
    for (DroneId drone = 0; drone < tours.size(); ++drone) {
      shed(*instance_, drone, tours[drone]);
    }
    return {tours, score_of(*instance_, tours)};
  }

  /// A few moves, at `heat` times a mean leg.
  void advance(double heat, double progress, bool hold, const Score& best, Budget& budget) {
    set_temperature(heat, progress, hold, best);
    const double iterations = step();
    budget.count(iterations);
    since_chains_ += iterations;
    const bool alone = instance_->drone_count() == 1;
    const double ordering = alone ? tuning::spell::every_alone : tuning::spell::every_ordering;
    const double every = hold ? ordering : tuning::spell::every_choosing;
    if (chains_ && instance_->plain() && since_chains_ > every * size()) {
      since_chains_ = 0;
      const double shared = objective_ == Objective::makespan ? tuning::spell::length_makespan
                                                              : tuning::spell::length_total;
      const double length = alone ? tuning::spell::length_alone : shared;
      chain_spell(heat, hold && (alone || heat < tuning::spell::hottest) ? length * size() : 0,
                  budget);
    }
  }

  /// Anneals strings of stops in place of the stops, for so many iterations: first a few long ones,
  /// and then more that are shorter.
  void regroup(double iterations, double heat, Budget& budget) {
    if (!chains_ || !instance_->plain() || instance_->drone_count() < 2 ||
        iterations < tuning::coarse::least_iterations) {
      return;
    }
    const double first = tuning::coarse::first_share * iterations;
    const double strings = std::sqrt(tuning::coarse::fineness * iterations);
    anneal_strings(std::min(strings, size() * tuning::coarse::most_share), first, heat, budget);
    anneal_strings(std::min(tuning::coarse::second_ratio * strings, size() / 2), iterations - first,
                   tuning::coarse::second_heat_share * heat, budget);
  }

  /// Lets the next step be a spell of chains.
  void hasten_chains() { since_chains_ = infinity; }

 private:
  [[nodiscard]] double size() const { return static_cast<double>(instance_->targets.size()); }

  std::vector<Stop> short_ring(Budget& budget) {
    StopLists lists(instance_->drone_count());
    lists.front() = curve_order(*instance_);
    open_ring(*instance_, 0, lists.front());
    chains_->price() = {.overrun = 0};
    chains_->load(lists);
    chains_->descend(budget, tuning::opening::until);
    std::vector<Stop> ring;
    for (const std::vector<Stop>& tour : chains_->visits()) {
      ring.insert(ring.end(), tour.begin(), tour.end());
    }
    return ring;
  }

  void anneal_strings(double count, double iterations, double hot, Budget& budget) {
    const Coarsening coarse(*instance_, visits(), count, random());
    Annealer annealer(coarse.instance(), objective_, tuning::coarse::neighbours, random().bits());
    annealer.load(coarse.tours());
    const Score all = Incumbent::score_of(annealer.tours());
    const double last = budget.iterations() + iterations;
    while (budget.iterations() < last && budget.spent() < 1) {
      const double progress = 1 - (last - budget.iterations()) / iterations;
      annealer.set_temperature(cooled(hot, std::min(hot, tuning::coarse::cold), progress), progress,
                               true, all);
      budget.count(annealer.step());
    }
    if (annealer.best().score().has_reward(all.reward)) {
      go_to(coarse.expand(annealer.best().visits()));
    }
    set_temperature(tuning::coarse::settling_heat, 0, true, all);
    chain_spell(tuning::coarse::settling_heat, 0, budget);
  }

  /// A descent, and then kicks for so many iterations.
  void chain_spell(double heat, double iterations, Budget& budget) {
    const double temperature = heat * mean_leg_s();
    chains_->price() = price();
    chains_->price().overrun = std::max(price().overrun, tuning::spell::least_penalty);
    chains_->load(visits());
    chains_->descend(budget, 1);
    const double until = std::min(1.0, budget.spent() + tuning::spell::largest_share);
    for (const double last = budget.iterations() + iterations;
         budget.iterations() < last && budget.spent() < until;) {
      if (price().presses_on_makespan()) {
        chains_->price().press_on_makespan(chains_->score().makespan_s, temperature);
      }
      chains_->kick(tuning::spell::heat_ratio * temperature, budget);
    }
    const StopLists reached = chains_->visits();
    if (const StopLists found = chains_->best(); !found.empty() && found != reached) {
      go_to(found);
    }
    go_to(reached);
  }

  const SearchInstance* instance_;
  Objective objective_;
  std::unique_ptr<ChainWalk> chains_;
  std::optional<RingCutter> cutter_;
  double since_chains_ = 0;
};

}  // namespace swarmplan::detail
