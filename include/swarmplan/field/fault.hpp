#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace swarmplan::field {

/// One way in which a plan breaks its survey's rules.
struct Fault {
  enum class Kind : std::uint8_t {
    malformed,
    wrong_start,
    wrong_end,
    wrong_time,
    over_battery,
    far_on_low_battery,
    not_ready,  ///< It begins before its drone has landed, or has had its battery changed.
    in_zone,
    outside_fence,
    within_margin,
    above_ceiling,
    too_many_waypoints,
    too_close,
    shared_spot,
    near_ground,
    over_unknown_ground
  };

  Kind kind{};
  std::size_t flight = 0;  ///< An index into the plan's flights.
  std::string message{};
  std::optional<std::size_t> other_flight{};
};

}  // namespace swarmplan::field
