#pragma once

// The planner options that the subcommands share.

#include <unistd.h>

#include <iostream>

#include "arguments.hpp"
#include "swarmplan/planners/christofides_variant.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan::cli {

inline std::optional<LowBatteryRule> low_battery_rule(const PlannerArguments& arguments) {
  if (arguments.low_battery.empty()) {
    return std::nullopt;
  }
  const auto [percent, metres] =
      number_pair("--low-battery", arguments.low_battery, ':', "PERCENT:METRES, such as 30:1200");
  return LowBatteryRule{share_of("--low-battery's percentage", percent), metres};
}

inline Objective objective_of(std::string_view name) {
  if (name == "soonest") {
    return Objective::soonest;
  }
  return name == "total-time" ? Objective::total_time : Objective::makespan;
}

/// Without a limit, the library chooses one.
inline SearchOptions search_options(const PlannerArguments& arguments) {
  SearchOptions options{.objective = objective_of(arguments.objective),
                        .seed = whole_number("--seed", arguments.seed),
                        .threads = whole_number("--threads", arguments.threads)};
  within("--threads", static_cast<double>(options.threads), 1, limits::threads);
  if (!arguments.horizon.empty()) {
    if (options.objective != Objective::soonest) {
      throw InputError("--horizon is for --objective soonest");
    }
    options.horizon_s =
        about("--horizon", [&] { return io::parse_duration_s(arguments.horizon, "s"); });
  }
  if (!arguments.iterations.empty()) {
    options.iterations = whole_number("--iterations", arguments.iterations);
  } else if (!arguments.time_limit.empty()) {
    options.time_limit_s =
        about("--time-limit", [&] { return io::parse_duration_s(arguments.time_limit, "s"); });
  }
  return options;
}

/// Shows the search's progress on one line of a terminal, and wipes it afterwards.
class ProgressLine {
 public:
  explicit ProgressLine(SearchOptions& options) {
    if (on_terminal_) {
      options.on_progress = [](const SearchProgress& best) {
        std::cerr << fmt::format(
            "\r{:5.1f} s  reward {:.6g}  makespan {:.1f} s  total {:.1f} s\033[K", best.elapsed_s,
            best.reward, best.makespan_s, best.total_time_s);
      };
    }
  }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine(ProgressLine&&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ProgressLine& operator=(ProgressLine&&) = delete;
  ~ProgressLine() { std::cerr << (on_terminal_ ? "\r\033[K" : ""); }

 private:
  bool on_terminal_ = ::isatty(STDERR_FILENO) == 1;
};

/// Calls `use` with the paper's planner of that name, or with the options for `search`.
template <class Use>
auto with_planner(const PlannerArguments& arguments, Use use) {
  SearchOptions options = search_options(arguments);
  if (arguments.planner == "gb") {
    return use(greedy_best);
  }
  if (arguments.planner == "dp") {
    return use(dual_path);
  }
  if (arguments.planner == "cv-opt") {
    return use(cv_opt);
  }
  if (arguments.planner == "cv-ax") {
    return use(cv_ax);
  }
  const ProgressLine progress(options);
  return use(std::as_const(options));
}

}  // namespace swarmplan::cli
