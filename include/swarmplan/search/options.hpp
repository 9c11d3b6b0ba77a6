#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>

#include "swarmplan/planners/make_plan.hpp"

namespace swarmplan {

enum class Objective : std::uint8_t {
  makespan,    ///< Of the plans of most reward, the one whose last drone lands first.
  total_time,  ///< Of those, the one with the least sum of flight times.
  soonest      ///< The most `Metrics::earliness`: with rewards as chances, the least time to find.
};

/// The best plan so far.
struct SearchProgress {
  double elapsed_s = 0;
  double reward = 0;
  double makespan_s = 0;
  double total_time_s = 0;
};

struct SearchOptions {
  Objective objective = Objective::makespan;
  /// The search ends at the first limit that it meets. With neither, it takes one second.
  std::optional<double> time_limit_s{};
  std::optional<std::uint64_t> iterations{};  ///< Per thread. Alone, it makes a run reproducible.
  std::uint64_t seed = 1;
  std::size_t threads = 1;
  /// Visits to begin from, one list per drone. They need not fit.
  std::optional<Visits> warm_start{};
  std::stop_token stop{};
  /// Called on the caller's thread, at the start, the end, and about ten times a second between.
  std::function<void(const SearchProgress&)> on_progress{};
  /// For `soonest`: a later arrival earns nothing. By default, the latest that any drone could
  /// land.
  std::optional<double> horizon_s{};
};

}  // namespace swarmplan
