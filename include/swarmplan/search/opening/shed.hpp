#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "swarmplan/search/state/solution.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// Drops strings of stops, those that save most for their reward first, until the tour fits its
/// battery. Only for an instance that is `plain`.
inline void shed(const SearchInstance& instance, DroneId drone, std::vector<Stop>& tour) {
  const Vehicle& vehicle = instance.vehicles[drone];
  const auto leg_s = [&](Stop from, Stop to) {
    return separation_m(instance.points[from], instance.points[to]) * vehicle.pace_spm;
  };
  double over_s = flight_s(instance, drone, tour, leg_s) - vehicle.budget_s;
  tour.insert(tour.begin(), instance.start(drone));
  tour.push_back(instance.end(drone));
  while (over_s > 0 && tour.size() > 2) {
    // Seconds saved per reward, those seconds, and the places on either side.
    std::vector<std::tuple<double, double, std::size_t, std::size_t>> strings;
    for (std::size_t after = 0; after + 2 < tour.size(); ++after) {
      double path_s = leg_s(tour[after], tour[after + 1]);
      double reward = 0;
      auto& best = strings.emplace_back(-infinity, 0, 0, 0);
      for (std::size_t before = after + 2;
           before < std::min(tour.size(), after + 2 + tuning::opening::longest_shed); ++before) {
        path_s += leg_s(tour[before - 1], tour[before]);
        reward += instance.rewards[tour[before - 1]];
        const double saved_s = path_s - leg_s(tour[after], tour[before]);
        best = std::max(best, {saved_s / reward, saved_s, after, before});
      }
    }
    std::ranges::sort(strings, std::greater());
    strings.resize(1 + strings.size() / tuning::opening::stops_per_shed);
    for (const auto& [rate, saved_s, after, before] : strings) {
      const std::span string = std::span(tour).subspan(after, before - after + 1);
      if (over_s > 0 && std::ranges::count(string, nowhere) == 0) {
        std::ranges::fill(string.subspan(1, string.size() - 2), nowhere);
        over_s -= saved_s;
      }
    }
    std::erase(tour, nowhere);
  }
  tour.pop_back();
  tour.erase(tour.begin());
}

}  // namespace swarmplan::detail
