#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/belief.hpp"
#include "swarmplan/field/geo.hpp"
#include "swarmplan/field/source.hpp"
#include "swarmplan/field/terrain.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan::field {

/// How far apart drones are kept.
struct Separation {
  /// Two in the air are this far apart sideways, or else `height_m` in height,
  static constexpr double sideways_m = 15;
  static constexpr double height_m = 4;
  static constexpr double slip_s = 30;  ///< even if one of them is this early or late.
  static constexpr double spots_m = 5;  ///< Between the places where two drones land.
};

/// The swath of a camera that looks straight down, less the share by which passes are to overlap.
inline double camera_swath_m(double field_of_view_degrees, double altitude_m, double overlap) {
  detail::require_between("field_of_view_degrees", field_of_view_degrees, 1, 170);
  detail::require_positive("altitude_m", altitude_m);
  detail::require_between("overlap", overlap, 0, 0.95);
  return 2 * altitude_m * std::tan(field_of_view_degrees * std::numbers::pi / 360) * (1 - overlap);
}

struct Aircraft {
  std::string name{};
  LatLon launch{};           ///< Where it takes off and lands.
  double flight_time_s = 0;  ///< On a full battery.
  double speed_mps = 10;

  // Its own figures, in place of the survey's.
  std::optional<double> climb_mps{};
  std::optional<double> descent_mps{};
  std::optional<double> acceleration_mps2{};
  std::optional<double> reserve{};
  std::optional<double> altitude_m{};
  std::optional<double> swath_m{};
  std::optional<double> field_of_view_degrees{};  ///< Across the track; or give the swath.
  std::string type{};  ///< `px4`, `ardupilot`, or a DJI model such as `m30t`.
};

/// What the missions make the camera do. Unless it is `off`, they point it straight down.
enum class Camera : std::uint8_t { video, photos, off };

/// A search of some ground: what to see, where not to fly, and with what.
struct Survey {
  std::vector<Region> areas{};
  std::vector<Aircraft> fleet{};
  double swath_m = 0;  ///< The width of ground that a pass sees.

  std::vector<Region> no_fly{};
  std::vector<Region> fences{};  ///< Flights stay inside every one.
  double margin_m = 10;          ///< Kept from zones and fences.

  double altitude_m = 60;    ///< Of the first drone, above its launch point.
  double height_step_m = 5;  ///< Each further drone flies this much higher, up to the ceiling.
  /// On real ground, the rates of `multirotor()` stand for the measured ones: 2.5 m/s up, 1.5 down.
  FlightModel model = FlightModel::multirotor();
  std::optional<LowBatteryRule> low_battery{};

  std::optional<std::size_t> sorties = 1;  ///< Most flights per drone; none for as many as needed.
  double swap_s = 180;                     ///< To change a battery.
  /// Slivers may be left, to save time, for as long as this share of the ground is still seen.
  double coverage_goal = 0.997;
  std::optional<LatLon> last_seen{};  ///< If not all can be seen, the ground near here comes first.

  /// No height step passes it. Without one it is `usual_ceiling_m`, which an altitude may pass.
  std::optional<double> ceiling_m{};
  double spot_spacing_m = 6;  ///< Between the spots of drones that were given one launch point.
  double overlap = 0.2;       ///< Between the passes of a drone that has a field of view.
  Camera camera = Camera::video;
  std::optional<double> photo_spacing_m{};  ///< Half the swath, if not given.
  std::optional<std::size_t>
      most_waypoints{};  ///< In one flight, if fewer than any autopilot takes.

  /// Flights cross no hole or bay of the areas, and leave them only where there is no other way.
  bool stay_inside = false;
  /// Of the ground, above the sea. Without it, a floor above the sea may be at any height.
  std::optional<double> elevation_m{};
  std::vector<Source> sources{};

  /// With terrain, an altitude is above the ground that a pass sees, and flights keep between the
  /// clearance and the ceiling from the nearest ground. Without it, the ground is level.
  std::optional<Terrain> terrain{};
  std::optional<double> clearance_m{};  ///< `usual_clearance_m` over terrain, if not given.
  bool ceiling_straight_down = false;   ///< Measure the ceiling so, as the United States do.

  // Where the person may be, beside the areas' own probabilities. `Objective::soonest` plans by it.
  /// The distances from `last_seen` within which `ring_shares` of such people were found.
  std::optional<std::array<double, 4>> rings_m{};
  std::optional<ProbabilityMap> probability{};  ///< In place of rings.
  double detection = 1;  ///< The chance that one pass finds someone within its swath.
  std::vector<EarlierSearch> searched{};
  std::vector<Sighting> sightings{};

  static constexpr std::array ring_shares{0.25, 0.5, 0.75, 0.95};
  static constexpr double usual_ceiling_m = 120;
  static constexpr double usual_clearance_m = 30;
  /// Over terrain, the least room between the clearance and the ceiling.
  static constexpr double least_band_m = 30;

  /// Whether it says anything of the chances of finding the person.
  [[nodiscard]] bool has_belief() const {
    return rings_m || probability || detection < 1 || !searched.empty() || !sightings.empty() ||
           std::ranges::any_of(
               areas, [](const Region& area) { return area.probability || area.priority != 1; });
  }

  /// The ceiling that holds for a drone.
  [[nodiscard]] double ceiling_of(std::size_t drone) const {
    const double asked_m = fleet.at(drone).altitude_m.value_or(altitude_m);
    return ceiling_m.value_or(asked_m > usual_ceiling_m ? asked_m + (terrain ? least_band_m : 0)
                                                        : usual_ceiling_m);
  }

  /// Its own, or its step. Steps pass over the drones' own heights, and begin again at the ceiling.
  [[nodiscard]] double altitude_of(std::size_t drone) const {
    std::vector<double> taken_m;
    std::size_t rank = drone;
    for (std::size_t other = 0; other < fleet.size(); ++other) {
      if (const std::optional<double>& own_m = fleet[other].altitude_m) {
        if (other == drone) {
          return *own_m;
        }
        taken_m.push_back(*own_m);
        rank -= other < drone ? 1 : 0;
      }
    }
    std::vector<double> steps_m;
    for (std::size_t step = 0; steps_m.size() <= rank && step <= drone + 2 * limits::drones;
         ++step) {
      const double height_m = altitude_m + height_step_m * static_cast<double>(step);
      // Over terrain, more than three would leave too little room to smooth the heights.
      if (height_m > ceiling_m.value_or(usual_ceiling_m) || (terrain && steps_m.size() == 3)) {
        break;
      }
      if (std::ranges::none_of(taken_m, [&](double own_m) {
            return std::abs(own_m - height_m) < Separation::height_m;
          })) {
        steps_m.push_back(height_m);
      }
    }
    return steps_m.empty() ? altitude_m : steps_m[rank % steps_m.size()];
  }

  /// Its own or its camera's; or the survey's, narrowed in proportion if it flies lower.
  [[nodiscard]] double swath_of(std::size_t drone) const {
    const Aircraft& craft = fleet.at(drone);
    const double height_m = craft.altitude_m.value_or(altitude_m);
    if (craft.field_of_view_degrees) {
      return camera_swath_m(*craft.field_of_view_degrees, height_m, overlap);
    }
    return craft.swath_m.value_or(swath_m * std::min(1.0, height_m / altitude_m));
  }

  [[nodiscard]] double reserve_of(std::size_t drone) const {
    return fleet.at(drone).reserve.value_or(model.reserve);
  }
};

struct Waypoint {
  LatLon position{};
  double time_s = 0;       ///< Of arrival, from the flight's beginning.
  bool searching = false;  ///< The leg that ends here is a lane, not a link.
  double hold_s = 0;       ///< A wait here, for another drone to be clear.
  double rise_m = 0;       ///< Above the flight's altitude, or below it if negative.
  double speed_mps = 0;    ///< Over the ground, on the leg that ends here; 0 for the drone's own.
};

/// A straight pass over ground, or a part of one.
struct Lane {
  std::size_t id = 0;  ///< The same for all its parts, and in every replan.
  LatLon from{};
  LatLon to{};
  double swath_m = 0;  ///< That it was laid for.
  double along_m = 0;  ///< How far its flight has gone over the ground when it begins.
};

/// Seconds from a flight's beginning.
struct Interval {
  double from_s = 0;
  double to_s = 0;
};

/// One battery's flight. The first waypoint is above the launch point, or where the drone was when
/// it was replanned; the last is above the launch point.
struct Flight {
  std::size_t drone = 0;
  std::size_t sortie = 0;  ///< Counted from 0.
  std::vector<Waypoint> waypoints{};
  double altitude_m = 0;
  double begins_s = 0;  ///< On the timetable.
  double duration_s = 0;
  double battery_left = 0;  ///< Share of a full one, on landing.
  bool airborne = false;    ///< It begins in the air.
  bool stranded =
      false;  ///< It has no safe mission. This is the nearest to one; a warning says why.
  bool swaps_battery = false;  ///< It takes off only once a full battery has been put in.
  std::vector<Lane> lanes{};   ///< In order, each the way that it is flown.

  // Over terrain:
  /// How much higher its spot is than where it took off. Only a drone sent to a new spot has any.
  double spot_rise_m = 0;
  /// What an autopilot's own straight return needs, to clear the ground from anywhere on the
  /// flight.
  std::optional<double> return_height_m{};
  std::vector<Interval> out_of_sight{};  ///< When the ground hides it from its spot.

  /// Above the place where it took off, as in its mission.
  [[nodiscard]] double height_at(std::size_t waypoint) const {
    return altitude_m + waypoints.at(waypoint).rise_m;
  }
};

/// A drone's battery at the moment when a plan begins.
struct Charge {
  double battery = 1;     ///< Share of a full one.
  double drain = 1;       ///< How many times faster than the model it runs down.
  std::size_t swaps = 0;  ///< Batteries changed so far.
};

using Track = std::vector<LatLon>;

/// How high a track was flown over terrain.
struct TrackHeights {
  double altitude_m = 0;            ///< At which its swath was whole.
  std::vector<double> heights_m{};  ///< By point, in the terrain's datum.
};

struct SurveyPlan {
  Survey survey{};                ///< Each drone's launch point is now its own spot.
  std::vector<Flight> flights{};  ///< By drone, then by sortie.
  std::vector<Track> lanes_left{};
  std::vector<Track> flown{};  ///< Before this plan, if it is a replan.

  double area_m2 = 0;         ///< Of the areas, less the no-fly zones.
  double coverage = 0;        ///< The share of that within half a swath of a flight.
  double unreachable_m2 = 0;  ///< Cut off by zones, fences and margins.
  std::vector<Polygon> unseen{};
  std::size_t more_flights = 0;  ///< That would fly the lanes left, as far as any flight can.
  std::vector<std::string> warnings{};

  std::string id{};                      ///< Six characters that differ whenever the missions do.
  std::vector<Charge> charges{};         ///< By drone.
  std::vector<Lane> open_lanes{};        ///< `lanes_left`, with their identities.
  std::vector<double> flown_swaths_m{};  ///< For each of `flown`.
  /// How much sooner the last drone would land with the spots `wider_spots_m` apart; or 0.
  double wider_spots_save_s = 0;
  static constexpr double wider_spots_m = 30;
  std::vector<TrackHeights> flown_heights{};  ///< Over terrain, for each of `flown`.
  std::optional<Outlook>
      outlook{};  ///< If the survey has a belief, or the objective was `soonest`.

  [[nodiscard]] double makespan_s() const {
    double latest_s = 0;
    for (const Flight& flight : flights) {
      latest_s = std::max(latest_s, flight.begins_s + flight.duration_s);
    }
    return latest_s;
  }
};

/// A plan as searches that found nobody: its own flights, all flown, and all that came before it.
inline std::vector<EarlierSearch> searches_of(const SurveyPlan& plan) {
  EarlierSearch own{
      .name = "plan " + plan.id, .detection = plan.survey.detection, .counts_returns = true};
  for (std::size_t track = 0; track < plan.flown.size(); ++track) {
    own.tracks.push_back({plan.flown[track], track < plan.flown_swaths_m.size()
                                                 ? plan.flown_swaths_m[track]
                                                 : plan.survey.swath_m});
  }
  for (const Flight& flight : plan.flights) {
    Line& track = own.tracks.emplace_back(Line{{}, plan.survey.swath_of(flight.drone)});
    for (const Waypoint& waypoint : flight.waypoints) {
      track.points.push_back(waypoint.position);
    }
  }
  if (plan.survey.terrain) {
    own.hidden = plan.unseen;
  }
  std::vector<EarlierSearch> searches = plan.survey.searched;
  searches.push_back(std::move(own));
  return searches;
}

}  // namespace swarmplan::field
