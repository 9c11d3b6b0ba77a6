#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "swarmplan/field/flights/shape_flight.hpp"

namespace swarmplan::detail {

struct TimedFlight : ShapedFlight {
  double begins_s = 0;
  std::string predicament{};  ///< Why it is not safe, if so.

  [[nodiscard]] double ends_s() const { return begins_s + times.duration_s; }
};

/// The fifth stage's value: flights that keep apart.
struct Timetable {
  SitePointer site;
  std::vector<TimedFlight> flights{};  ///< A drone's stand in the order of its sorties.
  Lanes left{};
  Warnings warnings{};

  [[nodiscard]] double makespan_s() const {
    double latest_s = 0;
    for (const TimedFlight& flight : flights) {
      latest_s = std::max(latest_s, flight.ends_s());
    }
    return latest_s;
  }
};

}  // namespace swarmplan::detail
