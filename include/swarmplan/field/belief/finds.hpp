#pragma once

#include <vector>

#include "swarmplan/field/belief/belief_grid.hpp"
#include "swarmplan/field/timetable/timetable.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// A chance of finding the person, and when.
struct Find {
  double time_s;
  double chance;
};

/// Flies the flights over the belief, a few seconds at a time, and takes out what they find.
inline std::vector<Find> finds_of(BeliefGrid& belief, std::span<const TimedFlight> flights,
                                  double detection) {
  constexpr double stride_s = 4;
  struct Stride {
    double time_s;
    Segment ground;  ///< Of no length for a flight's first look.
    double swath_m;
  };
  std::vector<Stride> strides;
  for (const TimedFlight& flight : flights) {
    const std::vector<double>& arrivals_s = flight.times.arrivals_s;
    const Vec2 start = ground_under(flight.line.front().at);
    // One in the air has had its look at where it is.
    if (!flight.share.airborne) {
      strides.push_back(
          {flight.begins_s + arrivals_s.front(), {start, start}, flight.share.swath_m});
    }
    for (std::size_t point = 1; point < flight.line.size(); ++point) {
      const Segment leg{ground_under(flight.line[point - 1].at),
                        ground_under(flight.line[point].at)};
      const double left_s = arrivals_s[point - 1] + flight.line[point - 1].hold_s;
      const double leg_s = std::min(arrivals_s[point] - left_s, 1e5);
      const int count =
          leg.length() > LegClock::same_place_m ? 1 + static_cast<int>(leg_s / stride_s) : 0;
      for (int stride = 0; stride < count; ++stride) {
        strides.push_back({flight.begins_s + left_s + leg_s * (stride + 0.5) / count,
                           {leg.at(1.0 * stride / count), leg.at((stride + 1.0) / count)},
                           flight.share.swath_m});
      }
    }
  }
  sort_by(strides, &Stride::time_s);
  std::vector<Find> finds;
  finds.reserve(strides.size());
  for (const auto& [time_s, ground, swath_m] : strides) {
    finds.push_back({time_s, ground.from == ground.to
                                 ? belief.look_round(ground.from, swath_m, detection)
                                 : belief.look_along(ground, swath_m, detection)});
  }
  return finds;
}

/// The chance of having found the person, summed over the seconds up to the horizon.
inline double earliness_of(std::span<const Find> finds, double horizon_s) {
  double sum = 0;
  for (const Find& find : finds) {
    sum += find.chance * std::max(0.0, horizon_s - find.time_s);
  }
  return sum;
}

inline field::FindingCurve curve_of(std::span<const Find> finds, double until_s) {
  constexpr double most_steps = 1000;
  field::FindingCurve curve;
  until_s = std::min(until_s, 1e9);
  curve.step_s *= std::max(1.0, std::ceil(until_s / (most_steps * curve.step_s)));
  double found = 0;
  for (std::size_t step = 0; static_cast<double>(step) * curve.step_s < until_s + curve.step_s;
       ++step) {
    for (; !finds.empty() && finds.front().time_s <= static_cast<double>(step) * curve.step_s;
         finds = finds.subspan(1)) {
      found += finds.front().chance;
    }
    curve.chances.push_back(std::min(1.0, std::round(1e6 * found) / 1e6));
  }
  return curve;
}

}  // namespace swarmplan::detail
