#pragma once

#include <algorithm>
#include <chrono>

#include "swarmplan/search/options.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

 private:
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

/// How much of its time or its iterations one thread has spent on annealing.
class Budget {
 public:
  Budget(const Stopwatch& watch, double deadline_s, const SearchOptions& options)
      : watch_(watch),
        began_s_(watch.seconds()),
        deadline_s_(deadline_s),
        most_iterations_(options.iterations ? static_cast<double>(*options.iterations) : infinity),
        stop_(options.stop) {}

  /// A second way to end it, beside the caller's own token.
  void also_stop_on(std::stop_token token) { abandoned_ = std::move(token); }

  /// What is left of it, as a budget of its own.
  [[nodiscard]] Budget rest() const {
    Budget left = *this;
    left.began_s_ = watch_.seconds();
    left.most_iterations_ -= std::exchange(left.iterations_, 0);
    return left;
  }

  void count(double iterations) { iterations_ += iterations; }
  [[nodiscard]] double iterations() const { return iterations_; }

  /// From 0 to 1.
  [[nodiscard]] double spent() const {
    if (stop_.stop_requested() || abandoned_.stop_requested() || iterations_ >= most_iterations_ ||
        deadline_s_ <= began_s_) {
      return 1;
    }
    const double of_time = (watch_.seconds() - began_s_) / (deadline_s_ - began_s_);
    return std::min(1.0, std::max(of_time, iterations_ / most_iterations_));
  }

  /// How many iterations the whole budget is likely to hold.
  [[nodiscard]] double expected_iterations() const {
    if (deadline_s_ == infinity) {
      return most_iterations_;
    }
    const double per_second = (iterations_ + tuning::set_up::assumed_iterations) /
                              (watch_.seconds() - began_s_ + tuning::set_up::assumed_seconds);
    return std::min(most_iterations_, per_second * (deadline_s_ - began_s_));
  }

 private:
  Stopwatch watch_;
  double began_s_;
  double deadline_s_;
  double most_iterations_;
  double iterations_ = 0;
  std::stop_token stop_;
  std::stop_token abandoned_;
};

}  // namespace swarmplan::detail
