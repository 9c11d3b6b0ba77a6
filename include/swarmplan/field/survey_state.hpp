#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/mission/state.hpp"

namespace swarmplan::field {

struct AircraftState {
  std::string name{};
  DroneStatus status = DroneStatus::flying;
  LatLon position{};   ///< Read only if it is in the air.
  double battery = 1;  ///< Share of a full one.
  /// The flight that it is on, or was last on, counted from 0. Earlier ones count as flown.
  std::size_t sortie = 0;
  std::size_t waypoints_reached = 0;  ///< Of that flight.
  std::optional<LatLon> launch{};     ///< A new place to land.
  /// In place of `waypoints_reached`: the number of the item that it is flying to, as a MAVLink
  /// ground station shows it.
  std::optional<std::size_t> mission_item{};
  std::optional<double> height_m{};  ///< Above its launch point, if not its flight's altitude.
  double drain = 1;  ///< How many times faster than the model its battery runs down.

  [[nodiscard]] bool airborne() const { return DroneState<>{.status = status}.airborne(); }
};

/// A survey under way, and what has changed.
struct SurveyState {
  std::vector<AircraftState> drones{};  ///< One for each drone of the plan.
  std::vector<Aircraft> added{};
  std::optional<Wind> wind{};
  std::vector<Region> no_fly{};       ///< Further zones.
  std::vector<Sighting> sightings{};  ///< New ones.
};

}  // namespace swarmplan::field
