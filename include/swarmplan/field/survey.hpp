#pragma once

#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan::field {

struct Aircraft {
  std::string name{};
  LatLon launch{};           ///< Where it takes off and lands.
  double flight_time_s = 0;  ///< On a full battery.
  double speed_mps = 10;
};

/// A search of some ground: what to see, where not to fly, and with what.
struct Survey {
  std::vector<Region> areas{};
  std::vector<Aircraft> fleet{};
  double swath_m = 0;  ///< The width of ground that a pass sees.

  std::vector<Region> no_fly{};
  std::vector<Region> fences{};  ///< Flights stay inside every one.
  double margin_m = 10;          ///< Kept from zones and fences.

  double altitude_m = 60;    ///< Of the first drone, above its launch point.
  double height_step_m = 5;  ///< Each further drone flies this much higher.
  FlightModel model = FlightModel::multirotor();
  std::optional<LowBatteryRule> low_battery{};

  std::optional<std::size_t> sorties = 1;  ///< Most flights per drone; none for as many as needed.
  double swap_s = 180;                     ///< To change a battery.
  /// Slivers may be left, to save time, for as long as this share of the ground is still seen.
  double coverage_goal = 0.997;
  std::optional<LatLon> last_seen{};  ///< If not all can be seen, the ground near here comes first.

  [[nodiscard]] double altitude_of(std::size_t drone) const {
    return altitude_m + height_step_m * static_cast<double>(drone);
  }
};

/// The swath of a camera that looks straight down, less the share by which passes are to overlap.
inline double camera_swath_m(double field_of_view_degrees, double altitude_m, double overlap) {
  detail::require_between("field_of_view_degrees", field_of_view_degrees, 1, 170);
  detail::require_positive("altitude_m", altitude_m);
  detail::require_between("overlap", overlap, 0, 0.95);
  return 2 * altitude_m * std::tan(field_of_view_degrees * std::numbers::pi / 360) * (1 - overlap);
}

struct Waypoint {
  LatLon position{};
  double time_s = 0;       ///< Of arrival, from the flight's beginning.
  bool searching = false;  ///< The leg that ends here is a lane, not a link.
  double hold_s = 0;       ///< A wait here, for the landing place to be free.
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
  bool stranded = false;    ///< It cannot land with its reserve intact, and goes straight home.
};

using Track = std::vector<LatLon>;

struct SurveyPlan {
  Survey survey{};
  std::vector<Flight> flights{};  ///< By drone, then by sortie.
  std::vector<Track> lanes_left{};
  std::vector<Track> flown{};  ///< Before this plan, if it is a replan.

  double area_m2 = 0;         ///< Of the areas, less the no-fly zones.
  double coverage = 0;        ///< The share of that within half a swath of a flight.
  double unreachable_m2 = 0;  ///< Cut off by zones, fences and margins.
  std::vector<Polygon> unseen{};
  std::size_t more_flights = 0;  ///< That would fly the lanes left, as far as any flight can.
  std::vector<std::string> warnings{};

  [[nodiscard]] double makespan_s() const {
    double latest_s = 0;
    for (const Flight& flight : flights) {
      latest_s = std::max(latest_s, flight.begins_s + flight.duration_s);
    }
    return latest_s;
  }
};

}  // namespace swarmplan::field

namespace swarmplan::detail {

/// How a message names a region: by its name, or else by its number.
inline std::string label_of(std::string_view kind, const field::Region& region, std::size_t index) {
  return region.name.empty() ? fmt::format("{} {}", kind, index + 1)
                             : fmt::format("{} '{}'", kind, region.name);
}

inline void validate_regions(std::string_view kind, const std::vector<field::Region>& regions) {
  std::size_t vertices = 0;
  for (std::size_t index = 0; index < regions.size(); ++index) {
    const std::string vertex = "a point of " + label_of(kind, regions[index], index);
    for_each_position(regions[index], [&](field::LatLon position) {
      require_position(vertex, position);
      ++vertices;
    });
    for (const field::Circle& circle : regions[index].circles) {
      require_between("the radius of " + label_of(kind, regions[index], index), circle.radius_m,
                      0.01, limits::survey_radius_m);
    }
  }
  if (vertices > limits::vertices) {
    refuse("the {}s have {} vertices; the limit is {}", kind, vertices, limits::vertices);
  }
}

inline void validate_aircraft(const field::Aircraft& craft, const Wind& wind) {
  require_position("launch", craft.launch);
  require_between("flight_time_s", craft.flight_time_s, 0, 1e7);
  require_between("speed_mps", craft.speed_mps, 0.1, 200);
  require_faster_than_wind(craft.speed_mps, wind);
}

inline void validate_survey(const field::Survey& survey) {
  validate_regions("area", survey.areas);
  validate_regions("no-fly zone", survey.no_fly);
  validate_regions("fence", survey.fences);
  validate_model(survey.model);
  require_between("swath_m", survey.swath_m, 1e-3, 1e5);
  require_between("margin_m", survey.margin_m, 0, 1e4);
  require_between("altitude_m", survey.altitude_m, 2, 1e4);
  require_between("height_step_m", survey.height_step_m, 0, 1e3);
  require_between("swap_s", survey.swap_s, 0, 1e6);
  require_between("coverage_goal", survey.coverage_goal, 0.5, 1);
  require_between("the number of drones", static_cast<double>(survey.fleet.size()), 1,
                  limits::drones);
  require_between("sorties", static_cast<double>(survey.sorties.value_or(1)), 1, limits::drones);
  require_position("last_seen", survey.last_seen.value_or(field::LatLon{}));
  std::set<std::string> names;
  for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
    const field::Aircraft& craft = survey.fleet[drone];
    at_place(fmt::format("drone '{}'", craft.name),
             [&] { validate_aircraft(craft, survey.model.wind); });
    if (craft.name.empty() || !names.insert(craft.name).second) {
      refuse("fleet[{}].name is '{}'; each drone needs a name of its own", drone, craft.name);
    }
  }
}

}  // namespace swarmplan::detail
