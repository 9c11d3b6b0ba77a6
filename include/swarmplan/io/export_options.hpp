#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace swarmplan::io {

enum class Autopilot : std::uint8_t { px4, ardupilot };

/// For the drones whose `type` does not say.
struct ExportOptions {
  std::string dji_model = "m3t";  ///< The aircraft that the KMZ files are for.
  /// Without one, `.plan` files are for PX4 and `.waypoints` files for ArduPilot.
  std::optional<Autopilot> autopilot{};
  bool imperial =
      false;  ///< Feet, acres and miles in the report and the summary. Missions stay metric.
};

}  // namespace swarmplan::io
