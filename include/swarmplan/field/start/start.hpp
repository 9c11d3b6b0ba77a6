#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/start/validate_survey.hpp"
#include "swarmplan/field/timing/trajectory.hpp"
#include "swarmplan/mission/state.hpp"

namespace swarmplan::detail {

using Warnings = std::vector<std::string>;

struct DroneAtStart {
  DroneStatus status = DroneStatus::ready;
  field::Charge charge{};
  field::LatLon position{};                          ///< If it is in the air,
  std::optional<double> height_m{};                  ///< and then its height, if that is known.
  std::vector<std::vector<field::Lane>> intended{};  ///< By sortie, what it was yet to fly.
  bool added = false;
  double datum_m = 0;         ///< Over terrain, the ground from which it counts its height.
  std::string predicament{};  ///< Why its way home was rejected, if it was.

  [[nodiscard]] bool airborne() const { return DroneState<>{.status = status}.airborne(); }
};

/// The state that the stages begin from. A plan and a replan differ in nothing else.
struct Start {
  field::Survey survey;
  std::vector<DroneAtStart> drones;
  Warnings warnings{};

  /// Drones may be in the air. What would be refused in a plan is then worked round, and said.
  bool under_way = false;
  GroundSeen seen{};
  std::vector<field::Lane> open_lanes{};
  std::size_t last_lane_id = 0;
  bool new_zones = false;
  double coverage_planned = 1;
  /// For `soonest`: the lanes that there are serve, and none are laid but round a sighting.
  bool hurried = false;
  /// By drone, in the site's metres: the ways of those in the air that get no new mission.
  std::vector<Trajectory> traffic{};
};

inline Start start_afresh(const field::Survey& survey) {
  validate_survey(survey);
  for (const field::Aircraft& craft : survey.fleet) {
    at_place(fmt::format("drone '{}'", craft.name),
             [&] { require_faster_than_wind(craft.speed_mps, survey.model.wind); });
  }
  return {survey, std::vector<DroneAtStart>(survey.fleet.size())};
}

}  // namespace swarmplan::detail
