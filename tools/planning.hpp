#pragma once

// The planner options that the subcommands share.

#include <unistd.h>

#include <iostream>

#include "commands.hpp"
#include "swarmplan/io/text/quantities.hpp"
#include "swarmplan/planners/christofides_variant.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan::cli {

using detail::refuse;

inline std::uint64_t whole_number(std::string_view option, std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    refuse("{} is '{}'; it must be a whole number, 0 or more", option, detail::excerpt(text));
  }
  return value;
}

/// Two numbers, neither negative, round a separator.
inline std::pair<double, double> number_pair(std::string_view option, std::string_view text,
                                             char separator, std::string_view form) {
  const std::size_t at = text.find(separator);
  const auto first = detail::number_in(text.substr(0, at));
  const auto second = detail::number_in(at == std::string_view::npos ? "" : text.substr(at + 1));
  if (!first || !second || *first < 0 || *second < 0) {
    refuse("{} is '{}'; it must be {}", option, detail::excerpt(text), form);
  }
  return {*first, *second};
}

inline double share_of(std::string_view option, double percent, double least = 0,
                       double most = 100) {
  detail::require_between(option, percent, least, most);
  return percent / 100;
}

inline std::optional<LowBatteryRule> low_battery_rule(const PlannerArguments& arguments) {
  if (arguments.low_battery.empty()) {
    return std::nullopt;
  }
  const auto [percent, metres] =
      number_pair("--low-battery", arguments.low_battery, ':', "PERCENT:METRES, such as 30:1200");
  return LowBatteryRule{share_of("--low-battery's percentage", percent), metres};
}

inline SearchOptions search_options(const PlannerArguments& arguments) {
  SearchOptions options{
      .objective = arguments.objective == "makespan" ? Objective::makespan : Objective::total_time,
      .seed = whole_number("--seed", arguments.seed),
      .threads = whole_number("--threads", arguments.threads)};
  detail::require_between("--threads", static_cast<double>(options.threads), 1, limits::threads);
  if (!arguments.iterations.empty()) {
    options.iterations = whole_number("--iterations", arguments.iterations);
    return options;
  }
  const std::string limit = arguments.time_limit.empty() ? "1" : arguments.time_limit;
  options.time_limit_s = detail::quantity_in(limit, detail::seconds_per, "s");
  if (options.time_limit_s.value_or(-1) < 0) {
    refuse("--time-limit is '{}'; it must be seconds, 0 or more", detail::excerpt(limit));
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

inline void print_warnings(const io::Warnings& warnings) {
  for (std::string warning : warnings) {
    std::ranges::replace_if(
        warning, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
    std::cerr << "swarmplan: warning: " << warning << '\n';
  }
}

}  // namespace swarmplan::cli
