#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/model/graph.hpp"

namespace swarmplan::detail {

/// A node, as far as the time to find depends on it.
struct Errand {
  double reward = 0;
  double earliest_s = 0;  ///< For a drone that flies straight there.
  double approach_m = 0;  ///< No leg into it is shorter.
};

/// From when, and how fast, a drone can fly legs.
struct Shift {
  double from_s = 0;
  double speed_mps = 0;
};

/// The lesser of two bounds. No node is reached before a drone could fly straight to it. And the
/// fleet does no better than one machine of all its speeds, which flies the shortest leg into each
/// node, the most rewarding per metre first, and earns as it goes.
inline double most_earliness(std::vector<Errand> errands, std::vector<Shift> shifts,
                             double horizon_s) {
  std::ranges::sort(errands, {},
                    [](const Errand& errand) { return errand.approach_m / errand.reward; });
  std::ranges::sort(shifts, {}, &Shift::from_s);
  double one_by_one = 0;
  double together = 0;
  double now_s = 0;
  double speed_mps = 0;
  auto next = shifts.begin();
  for (const Errand& errand : errands) {
    one_by_one += errand.reward * std::max(0.0, horizon_s - errand.earliest_s);
    // All of its reward is counted from the moment when its leg is begun.
    for (; next != shifts.end() && (speed_mps == 0 || next->from_s <= now_s); ++next) {
      now_s = std::max(now_s, next->from_s);
      speed_mps += next->speed_mps;
    }
    together += errand.reward * std::max(0.0, horizon_s - now_s);
    double left_m = errand.approach_m;
    for (; next != shifts.end() && now_s + left_m / speed_mps > next->from_s; ++next) {
      left_m -= speed_mps * (next->from_s - now_s);
      now_s = next->from_s;
      speed_mps += next->speed_mps;
    }
    now_s += left_m / speed_mps;
  }
  return std::min(one_by_one, together);
}

}  // namespace swarmplan::detail
