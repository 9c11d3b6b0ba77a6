#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/survey.hpp"

namespace swarmplan::field {

/// What an aircraft is doing, as far as a commander must know.
enum class Activity : std::uint8_t {
  grounded,
  ready,  ///< On the ground, with its next flight loaded and its checks passed.
  on_mission,
  holding,  ///< Where it was told to wait for a new mission.
  piloted   ///< In the air under its pilot, a failsafe, or a mission that is not ours.
};

struct AircraftReport {
  std::size_t drone = 0;
  double time_s = 0;  ///< When it was measured, on the mission's clock.
  LatLon position{};
  double height_m = 0;              ///< Above the place where it took off.
  std::optional<double> battery{};  ///< Share of a full one. Without it, the model's is taken.
  Activity activity = Activity::grounded;
  /// Of its flight, the one that it is flying to; their number, once it is coming down to land. It
  /// says where the drone is going, and never what has been seen.
  std::size_t waypoint = 0;
};

/// A flight that a drone is to be given. One that is `airborne` begins at its first waypoint, where
/// the drone will be at `begins_s` on the mission's clock.
struct Order {
  std::size_t number = 0;  ///< No two orders have the same.
  Flight flight{};
};

struct AircraftSituation {
  enum class Status : std::uint8_t {
    waiting,  ///< On the ground, with a flight to come.
    flying,
    returning,
    holding,
    piloted,
    silent,  ///< It is taken to be flying its mission.
    landed,
    lost
  };

  Status status{};
  LatLon position{};  ///< Of a silent drone, where its mission has it now.
  double height_m = 0;
  double battery = 1;
  double battery_for_home = 0;  ///< What getting home from here takes, without the reserve.
  /// Until it may take off and keep clear of all others. None if it cannot be said yet.
  std::optional<double> takeoff_in_s{};
  bool needs_battery = false;  ///< Before its next flight.
  /// If its mission meets a new zone: how long it can go on, and still stop short of the margin.
  std::optional<double> zone_in_s{};
  std::vector<Track> ahead{};  ///< The rest of its flight, and those to come.
};

struct Situation {
  std::vector<AircraftSituation> drones{};
  double coverage = 0;  ///< The share of the ground that the tracks flown have seen.
  std::vector<std::string> alarms{};
  std::vector<std::string> reasons{};  ///< To replan; none if all missions hold.
  double leeway_s = 0;                 ///< For which the present missions may safely go on.
  bool finished = false;               ///< All have landed, and there is no more to fly.
};

/// New missions, for the drones that need one.
struct Proposal {
  double begins_s = 0;  ///< On the mission's clock. The plan's times count from then.
  std::vector<std::size_t> changed{};  ///< The others keep their flights.
  /// Of the changed drones alone. Its `flown` includes what the others are yet to fly.
  SurveyPlan plan{};
  std::size_t revision = 0;  ///< How many events it knows of.
};

}  // namespace swarmplan::field
