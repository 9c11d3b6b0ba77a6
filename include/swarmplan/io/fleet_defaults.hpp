#pragma once

#include <optional>

#include "swarmplan/field/geo.hpp"

namespace swarmplan::io {

/// What a drone gets where a fleet file is silent.
struct FleetDefaults {
  std::optional<field::LatLon> launch{};
  std::optional<double> flight_time_s{};
  double speed_mps = 10;
};

}  // namespace swarmplan::io
