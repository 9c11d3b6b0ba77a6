#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/state/incumbent.hpp"

namespace swarmplan::detail {

/// The results of earlier coolings: good plans that differ, from which new starts are bred.
class Population {
 public:
  Population(const SearchInstance& instance, Objective objective)
      : instance_(&instance), objective_(objective) {}

  [[nodiscard]] std::size_t size() const { return members_.size(); }

  /// A plan that is much like a member competes with that member alone, which keeps the rest
  /// diverse. Then the worst are dropped, down to `capacity`.
  void add(Solution solution, std::size_t capacity) {
    const auto alike = std::ranges::find_if(members_, [&](const Solution& member) {
      return shared_legs(member.visits, solution.visits) > tuning::breeding::alike_share;
    });
    if (alike == members_.end()) {
      members_.push_back(std::move(solution));
    } else if (!alike->score.beats(solution.score, objective_)) {
      *alike = std::move(solution);
    }
    while (members_.size() > capacity) {
      members_.erase(std::ranges::max_element(members_, [&](const auto& one, const auto& other) {
        return one.score.beats(other.score, objective_);
      }));
    }
  }

  /// The better of two random members.
  [[nodiscard]] const StopLists& pick(Random& random) const {
    const Solution& one = members_[random.below(members_.size())];
    const Solution& other = members_[random.below(members_.size())];
    return (other.score.beats(one.score, objective_) ? other : one).visits;
  }

  /// Which of the plan's tours has most stops in common with `tour`; `fallback` if none has any.
  [[nodiscard]] DroneId most_like(const StopLists& plan, std::span<const Stop> tour,
                                  DroneId fallback) const {
    std::vector<bool> in_tour(instance_->node_count);
    for (const Stop stop : tour) {
      in_tour[stop] = in_tour[instance_->twins[stop]] = true;
    }
    std::ptrdiff_t most = 0;
    for (DroneId drone = 0; drone < plan.size(); ++drone) {
      const auto common =
          std::ranges::count_if(plan[drone], [&](Stop stop) { return in_tour[stop]; });
      if (common > most) {
        most = common;
        fallback = drone;
      }
    }
    return fallback;
  }

 private:
  /// The share of the second plan's legs that the first has too, either way round.
  [[nodiscard]] double shared_legs(const StopLists& one, const StopLists& other) const {
    std::vector<Stop> next(instance_->node_count, nowhere);
    for (const std::vector<Stop>& tour : one) {
      for (std::size_t place = 1; place < tour.size(); ++place) {
        next[tour[place - 1]] = tour[place];
      }
    }
    double legs = 0;
    double shared = 0;
    for (const std::vector<Stop>& tour : other) {
      for (std::size_t place = 1; place < tour.size(); ++place, ++legs) {
        const Stop from = tour[place - 1];
        const Stop to = tour[place];
        shared += next[from] == to || next[instance_->twins[to]] == instance_->twins[from] ? 1 : 0;
      }
    }
    return legs > 0 ? shared / legs : 0;
  }

  const SearchInstance* instance_;
  Objective objective_;
  std::vector<Solution> members_;
};

}  // namespace swarmplan::detail
