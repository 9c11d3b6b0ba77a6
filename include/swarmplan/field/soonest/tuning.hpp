#pragma once

#include <cstddef>
#include <cstdint>

namespace swarmplan::detail::tuning {

/// How the effort is divided, and what is offered to the search.
namespace pursuit {
inline constexpr std::uint64_t plan_iterations = 150'000;  ///< If no limit is given.
inline constexpr std::uint64_t replan_iterations = 50'000;
inline constexpr double plain_share = 0.08;
inline constexpr double race_share = 0.3;
inline constexpr double refine_share = 0.3;
inline constexpr double polish_share = 0.16;
inline constexpr double filling_share = 0.16;
inline constexpr double patience =
    1.6;  ///< Times its share of the time, before steps are left out.
inline constexpr std::size_t finalists = 3;
inline constexpr double worth_a_change = 1.01;  ///< Of the earliness of the missions under way.

inline constexpr double offered = 1.5;       ///< Times what the fleet can fly.
inline constexpr double pieces = 420;        ///< With more, the search has no table for their legs.
inline constexpr double shortest_piece = 2;  ///< In swaths.
inline constexpr double least_promise = 0.01;  ///< Of the median.
inline constexpr double spiral_file_share = 0.8;
inline constexpr double least_side_s = 7;
inline constexpr int sweeps = 4;
}  // namespace pursuit

namespace polish {
inline constexpr double chance_to_drop = 0.25;
inline constexpr double chance_to_add = 0.2;
inline constexpr double chance_of_two = 0.35;  ///< Corners moved together.
inline constexpr int versions = 4;
inline constexpr double iterations_per_try = 3;
inline constexpr double longest_nudge = 1.5;  ///< In swaths.
inline constexpr double shortest_nudge = 0.2;
inline constexpr double noise = 0.004;  ///< Of what the legs are worth.

inline constexpr double full_battery = 0.97;
inline constexpr double tail_share =
    0.1;  ///< Of a flight: what shows the worth of its last seconds.

/// The price of a waypoint rises with each pass while there are too many, and otherwise falls.
inline constexpr double full_file = 0.99;
inline constexpr double overdraft = 0.02;
inline constexpr double price_rise = 1.4;
inline constexpr double price_fall = 0.9;
inline constexpr double least_price = 0.002;
inline constexpr int most_thinnings = 40;
}  // namespace polish

}  // namespace swarmplan::detail::tuning
