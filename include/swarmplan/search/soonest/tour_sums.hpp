#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/search/soonest/summary.hpp"
#include "swarmplan/search/state/cost_cache.hpp"

namespace swarmplan::detail {

/// Running sums along one tour, as one kind of drone flies it. They give the summary of any run of
/// its stops, either way round, in constant time.
class TourSums {
 public:
  void forget_from(std::size_t index) { known_ = std::min(known_, index); }

  /// `stops` has the start and the end too.
  [[gnu::always_inline]] void update(const SearchInstance& instance, CostCache& costs, DroneId kind,
                                     std::span<const Stop> stops) {
    if (kind != kind_ || known_ < stops.size()) {
      extend(instance, costs, kind, stops);
    }
  }

  /// From leaving one stop, after its turn, to reaching another. It has not the first one's reward.
  [[nodiscard, gnu::always_inline]] Summary between(std::size_t from, std::size_t to) const {
    const Entry& first = entries_[from];
    const Entry& last = entries_[to];
    if (from < to) {
      const double reward = last.reward - first.reward;
      const double left_s = first.ahead.arrival_s + first.turn_s;
      return {
          first.ahead.forbidden == last.ahead.forbidden ? last.ahead.arrival_s - left_s : infinity,
          reward, last.ahead.arrivals - first.ahead.arrivals - reward * left_s};
    }
    const Entry& second = entries_[from - 1];
    const Entry& beyond = entries_[to - 1];
    const double reward = second.reward - beyond.reward;
    return {first.back.forbidden == last.back.forbidden
                ? first.back.arrival_s - last.back.arrival_s - last.turn_s
                : infinity,
            reward, reward * first.back.arrival_s - (second.back.arrivals - beyond.back.arrivals)};
  }

  /// From the start to reaching a stop. Only for the tour's own drone, to which no leg is
  /// forbidden.
  [[nodiscard]] Summary until(std::size_t index) const {
    const Entry& entry = entries_[index];
    return {entry.ahead.arrival_s, entry.reward, entry.ahead.arrivals};
  }

  [[nodiscard]] const Heading& heading_into(std::size_t index) const { return headings_[index]; }

 private:
  struct Way {
    double arrival_s = 0;
    double arrivals = 0;  ///< Backwards, a stop is reached on the far side of its turn.
    std::uint32_t forbidden = 0;

    void fly(double seconds) {
      arrival_s += seconds < infinity ? seconds : 0;
      forbidden += seconds < infinity ? 0 : 1;
    }
  };
  struct Entry {
    Way ahead;
    Way back;
    double reward = 0;
    double turn_s = 0;
  };

  [[gnu::noinline]] void extend(const SearchInstance& instance, CostCache& costs, DroneId kind,
                                std::span<const Stop> stops) {
    // The turn at the last stop that is known depends on the next.
    const std::size_t from =
        std::max<std::size_t>(std::exchange(kind_, kind) == kind ? known_ : 0, 2) - 1;
    entries_.resize(stops.size());
    headings_.resize(instance.turns ? stops.size() + 1 : 0);
    for (std::size_t index = from; index < stops.size() && instance.turns; ++index) {
      headings_[index] = instance.heading(stops[index - 1], stops[index]);
      headings_[index + 1] = {};
    }
    Entry entry = entries_[from - 1];
    for (std::size_t index = from; index < stops.size(); ++index) {
      const Stop before = stops[index - 1];
      const Stop stop = stops[index];
      const double ahead_s = costs.leg_s(kind, before, stop);
      const double back_s = instance.straight
                                ? ahead_s
                                : costs.leg_s(kind, instance.twins[stop], instance.twins[before]);
      entry.ahead.fly(entry.turn_s + ahead_s);
      entry.back.fly(entry.turn_s + back_s);
      entry.turn_s = instance.turns ? instance.vehicles[kind].full_turn_s *
                                          headings_[index].bend_to(headings_[index + 1])
                                    : 0;
      const double reward = instance.rewards[stop];
      entry.reward += reward;
      entry.ahead.arrivals += reward * entry.ahead.arrival_s;
      entry.back.arrivals += reward * (entry.back.arrival_s + entry.turn_s);
      entries_[index] = entry;
    }
    known_ = stops.size();
  }

  DroneId kind_ = nowhere;
  std::size_t known_ = 0;
  std::vector<Entry> entries_;
  std::vector<Heading> headings_;
};

}  // namespace swarmplan::detail
