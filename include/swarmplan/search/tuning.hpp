#pragma once

#include <cstddef>
#include <cstdint>

/// Every number that shapes the search, one setting for all instances. Temperatures are shares of a
/// mean leg. A change here comes with its benchmark figures, before and after.
namespace swarmplan::detail::tuning {

/// Before the annealing.
namespace set_up {
/// Annealing begins only if the limit is this many times what the first plans took.
inline constexpr double least_limit_ratio = 2.5;
inline constexpr double winding_up_ratio = 0.6;     ///< Of the first plans' time, kept for the end.
inline constexpr double bounds_share = 0.2;         ///< Of the time left.
inline constexpr double least_draft_reward = 0.25;  ///< Of the first plan's.
inline constexpr double report_every_s = 0.1;
/// A typical rate, which stands in until there is a measurement to outweigh it.
inline constexpr double assumed_iterations = 2000;
inline constexpr double assumed_seconds = 0.01;
}  // namespace set_up

/// Neighbour lists and cached legs.
namespace cache {
inline constexpr std::size_t most_nodes_for_long_lists = 3000;
inline constexpr double least_iterations_for_long_lists = 40;  ///< Per target.
inline constexpr std::size_t long_list = 48;
inline constexpr std::size_t short_list = 16;
inline constexpr std::size_t most_stops_for_table = 450;  ///< It must fit the processor's cache.
inline constexpr std::size_t most_legs_for_table = 1'100'000;  ///< Of costs that must be asked for.
inline constexpr std::size_t legs_per_stop = 128;              ///< In the hash table, past that.
inline constexpr std::size_t most_legs = std::size_t{1} << 21U;
}  // namespace cache

/// How the budget is divided. Each `until` is a share of it.
namespace schedule {
inline constexpr double explore_until = 0.94;
inline constexpr double add_reward_until = 0.97;
inline constexpr double refine_until = 0.99;      ///< If shorter tours are then to be tightened.
inline constexpr double between_meetings = 2000;  ///< Iterations, at least.
inline constexpr double founding_share = 0.25;    ///< Of the exploring, before breeding begins.
inline constexpr double founding_share_dividing = 0.4;
inline constexpr double most_for_dividing = 1000;  ///< Targets.
struct Cooling {
  double slope;            ///< Its iterations per target: this times the targets,
  double base;             ///< and this.
  double breeding_length;  ///< Of a founding cooling's.
  double least_at_first;   ///< With room for fewer coolings than this, one takes all that is left.
};
inline constexpr Cooling ordering{0.28, 10, 0.32, 6.9};
inline constexpr Cooling choosing{0.03, 7, 0.32, 6.9};
inline constexpr Cooling dividing{0.03, 10, 0.55, 2.5};
inline constexpr double least_coolings_later = 1.5;
inline constexpr double at_first_until = 0.01;
inline constexpr double tightening_per_target = 200;
}  // namespace schedule

/// Choosing stops takes more heat than ordering them.
namespace heat {
inline constexpr double coldest_ordering = 0.014;
inline constexpr double coldest_choosing = 0.15;
inline constexpr double melting_ordering = 2.1;
inline constexpr double melting_choosing = 7;
/// Times the square root of the iterations per target: what there is time to set again.
inline constexpr double affordable_ordering = 0.55;
inline constexpr double unaffordable = 1.8;  ///< Taken off that root first.
inline constexpr double alone_share = 0.3;   ///< For one tour, where chains do the work.
inline constexpr double affordable_choosing = 1;
inline constexpr double all_choosing_left_out = 0.5;  ///< Share of the reward.
inline constexpr double breeding_share = 0.28;
inline constexpr double adding_reward_share = 0.5;  ///< Of the coldest.
inline constexpr double refining_fall = 3;          ///< From the first temperature to the last.
inline constexpr double tightening = 0.3;
}  // namespace heat

namespace breeding {
inline constexpr double largest_population = 30;
inline constexpr double alike_share = 0.8;  ///< Of the legs.
inline constexpr std::uint32_t most_grafts = 3;
inline constexpr double chance_to_replace_likest = 0.7;
}  // namespace breeding

namespace energy {
inline constexpr double held_reward_weight = 1e4;
inline constexpr double reward_weight = 3;          ///< It doubles over a cooling.
inline constexpr double most_spare_capacity = 1e3;  ///< Times the time flown.
/// Landings within this many temperatures of the last one are pressed on, the later the harder.
inline constexpr double late_band = 58;
/// Beside that, the time of the other tours counts this much. More would merge tours.
inline constexpr double early_time_weight = 0.0091;
inline constexpr double first_penalty = 10;
inline constexpr double least_penalty = 0.1;
inline constexpr double most_penalty = 1e4;
inline constexpr double penalty_swing = 4;
inline constexpr double moves_per_swing = 64;
inline constexpr double feasible_share = 0.15;  ///< Of the moves; under it, the penalty rises.
inline constexpr double feasible_share_ordering = 0.15;
inline constexpr double least_penalty_ordering = 0.5;
}  // namespace energy

/// An epoch is a run of string removals, and then a run of reconnections.
namespace epoch {
inline constexpr int removals_per_step = 8;
inline constexpr int reconnections_per_step = 64;
inline constexpr double removals_per_stop = 0.25;
inline constexpr double least_removals = 64;
inline constexpr double reconnections_ordering = 1.2;  ///< Per removal.
inline constexpr double reconnections_choosing = 0.7;
inline constexpr double chance_of_any_seed = 0.3;  ///< Not only a visited stop.
}  // namespace epoch

/// Ordering stops gains from many short strings; choosing them, from a few long ones.
namespace ruin {
inline constexpr std::size_t most_removed_ordering = 19;
inline constexpr std::size_t most_removed_choosing = 10;
inline constexpr std::size_t longest_string_ordering = 8;
inline constexpr std::size_t longest_string_choosing = 20;
inline constexpr std::size_t sparsest = 3;  ///< One neighbour in up to so many loses a string.
inline constexpr double chance_elsewhere = 0.35;
inline constexpr int tries_elsewhere = 8;
inline constexpr std::size_t longest_string_elsewhere = 5;
inline constexpr std::size_t most_newcomers = 11;
inline constexpr std::size_t looks_near_seed = 48;
inline constexpr std::size_t looks_near_removed = 6;
}  // namespace ruin

namespace recreate {
/// The order of the pool, as cumulative chances. The rest is nearest to the seed first.
inline constexpr double random_order = 0.3;
inline constexpr double reward_order = 0.7;
inline constexpr double far_from_start_order = 0.85;
inline constexpr double far_from_seed_order = 0.93;
inline constexpr double least_reward_noise = 0.6;
inline constexpr double chance_of_newcomers_first = 0.13;
inline constexpr double chance_to_be_choosy = 0.4;
inline constexpr double chance_to_force = 0.05;
inline constexpr std::size_t most_forced = 3;
inline constexpr double chance_to_blink = 0.08;
inline constexpr double chance_of_ends_on_overrun = 0.5;
inline constexpr double leniency = 0.3;  ///< On a guess at what wind and turns add to an insertion.
inline constexpr std::size_t visited_neighbours = 8;
inline constexpr std::size_t most_for_full_scan = 250;
}  // namespace recreate

namespace reconnect {
/// Of so many tries, one swaps whole tours and `handovers` hand a piece over.
inline constexpr std::uint32_t kinds = 64;
inline constexpr std::uint32_t handovers = 2;
inline constexpr double chance_to_hand_over_middle = 0.6;
inline constexpr std::uint32_t longest_handover = 100;
inline constexpr std::uint32_t longest_middle = 30;
inline constexpr std::uint32_t nearest = 10;
inline constexpr std::uint32_t long_tour = 400;
inline constexpr double stops_rewritten_per_try = 10;
/// A move within a tour must span one stop for each `stops_per_span` of it, up to `most_span`.
inline constexpr std::uint32_t stops_per_span = 100;
inline constexpr std::uint32_t most_span = 12;
inline constexpr std::uint32_t longest_walk = 200;
}  // namespace reconnect

/// Lin-Kernighan chains.
namespace chains {
inline constexpr std::size_t most_candidates = 8;
inline constexpr std::size_t nearest_candidates = 5;
inline constexpr std::size_t per_quadrant = 1;
/// Among how many of the nearest they are chosen, if the neighbour list leaves a quadrant empty.
inline constexpr std::size_t wider_look = 48;
inline constexpr std::size_t least_for_wider_look = 1000;
inline constexpr std::size_t most_steps = 5;       ///< Deep.
inline constexpr std::size_t most_refusals = 9;    ///< Of shorter orders, by the tours' prices.
inline constexpr std::size_t tries_per_step = 64;  ///< Between looks at the clock.
inline constexpr double tries_per_iteration = 3;
}  // namespace chains

/// A double bridge cuts near one place: along the tour, or on a walk over neighbours.
namespace kick {
inline constexpr double chance_of_strings = 0.5;
inline constexpr std::uint32_t longest_walk = 30;
inline constexpr std::uint32_t longest_string = 30;
}  // namespace kick

/// Spells of chains between the annealer's moves. Each `every` and `length` is iterations per
/// target.
namespace spell {
inline constexpr double every_alone = 0.1;
inline constexpr double every_ordering = 0.95;
inline constexpr double every_choosing = 0.8;
inline constexpr double length_alone = 10;
inline constexpr double length_makespan = 0.48;
inline constexpr double length_total = 1.1;
inline constexpr double largest_share = 0.15;  ///< Of the budget.
inline constexpr double hottest = 0.8;         ///< Above this, a fleet's spell has no kicks.
inline constexpr double heat_ratio = 0.99;
inline constexpr double least_penalty = 2;
}  // namespace spell

/// First plans, cut from a short ring through all targets.
namespace opening {
inline constexpr double until = 0.6;  ///< Of the budget, at most.
inline constexpr double least_reward =
    0.6;                             ///< Of all: what the fleet must reach for a ring to help.
inline constexpr double tries = 48;  ///< Places to begin cutting at.
inline constexpr double founding_tries = 10;
inline constexpr double chance_to_found = 0.52;  ///< A cooling from a new cut, not from the best.
inline constexpr double chance_to_found_dividing = 0.9;
inline constexpr int halvings = 12;  ///< In the search for a makespan.
inline constexpr std::size_t pace_samples = 400;
inline constexpr int attempts = 3;        ///< If wind or turns make a cut overrun,
inline constexpr double caution = 1.04;   ///< each with a pace so much slower.
inline constexpr double handicap = 0.06;  ///< Of a cut's makespan, against a mended warm start.
// Where not all fits, tours are cut overfull, shortened, and then shed stops.
inline constexpr int most_boldness = 8;
inline constexpr double overrun_price = 2;
inline constexpr double kick_share = 0.1;  ///< Of the budget.
inline constexpr std::size_t longest_shed = 6;
inline constexpr std::size_t stops_per_shed = 40;
}  // namespace opening

/// Completing a warm start that lacks stops. Each `until` is a share of the budget.
namespace mending {
inline constexpr double add_until = 0.3;
inline constexpr double adding_heat = 0.84;
inline constexpr double coarse_share = 0.15;  ///< Of the budget.
inline constexpr double squeeze_until = 0.4;
inline constexpr double squeezing_per_target = 3;  ///< Iterations.
inline constexpr double squeezing_heat = 0.3;
}  // namespace mending

/// Annealing strings of stops, in two passes, before the stops themselves.
namespace coarse {
inline constexpr double makespan_share = 0.15;  ///< Of a cooling's iterations.
inline constexpr double total_share = 0.088;
inline constexpr double least_iterations = 100;
inline constexpr double most_iterations = 9900;
inline constexpr double first_share = 0.35;
inline constexpr double fineness = 3.4;      ///< Times the iterations: the strings, squared.
inline constexpr double most_share = 0.42;   ///< Strings per target.
inline constexpr double second_ratio = 1.4;  ///< Of the strings in the two passes.
inline constexpr double noise_share = 0.5;   ///< In the choice of the legs to cut.
inline constexpr std::size_t neighbours = 9;
inline constexpr double hot = 0.17;
inline constexpr double hot_breeding = 0.072;
inline constexpr double dividing_heat_ratio = 3;
inline constexpr double second_heat_share = 0.7;
inline constexpr double cold = 0.01;
inline constexpr double settling_heat = 0.1;
}  // namespace coarse

/// Long tours, in runs of stops with fixed ends.
namespace parts {
inline constexpr std::size_t most_for_whole = 20'000;
inline constexpr std::size_t least_per_thread = 1000;
inline constexpr std::size_t neighbours = 10;
inline constexpr std::size_t longest_at_first = 4000;
inline constexpr std::size_t longest = 15'000;
inline constexpr double descents_per_round = 3;  ///< A round's least length, in first descents.
inline constexpr double most_rounds = 12;
inline constexpr double share = 0.75;  ///< Of the budget, if the whole is annealed afterwards.
}  // namespace parts

/// For `Objective::soonest`. Its temperatures are shares of the waiting per visit.
namespace soonest {
inline constexpr std::size_t neighbours = 10;
inline constexpr std::size_t sure_neighbours = 3;   ///< Further ones are tried only within
inline constexpr double reach = 1.2;                ///< this many times a stop's longer leg.
inline constexpr std::uint32_t longest_string = 2;  ///< That a descent carries.
inline constexpr std::size_t most_scanned = 600;    ///< Unvisited stops, to grow a tour from.
inline constexpr double iterations_per_look = 0.5;

inline constexpr double chance_to_reselect = 0.4;
inline constexpr double chance_of_anywhere = 0.15;
inline constexpr double chance_to_give_nothing = 0.3;
inline constexpr std::uint32_t longest_walk = 10;
inline constexpr std::uint32_t longest_branch = 12;
inline constexpr std::size_t most_for_any_kick =
    20;  ///< Targets: so few are reselected even if all fit.

inline constexpr double explore_until = 0.6;
inline constexpr double founding_per_target = 300;  ///< Iterations.
inline constexpr double least_coolings = 3;
inline constexpr double most_coolings = 30;
inline constexpr double hot_exploring = 0.5;
inline constexpr double hot_refining = 0.3;
inline constexpr double cold = 0.03;

/// During a kick, a second's overrun is forbidden, or costs between these shares of all reward.
inline constexpr double chance_to_be_strict = 0.5;
inline constexpr double dear_overrun = 0.3;
inline constexpr double cheap_overrun = 0.001;
}  // namespace soonest

}  // namespace swarmplan::detail::tuning
