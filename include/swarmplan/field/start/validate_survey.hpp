#pragma once

#include <set>
#include <string>
#include <vector>

#include "swarmplan/field/start/validate_belief.hpp"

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
    for (const field::Line& line : regions[index].lines) {
      require_between("the width of " + label_of(kind, regions[index], index), line.width_m, 0,
                      limits::survey_radius_m);
    }
    require_between("the floor of " + label_of(kind, regions[index], index),
                    regions[index].floor.value_or(field::Floor{}).height_m, -1e4, 1e6);
  }
  if (vertices > limits::vertices) {
    refuse("the {}s have {} vertices; the limit is {}", kind, vertices, limits::vertices);
  }
}

inline void validate_aircraft(const field::Aircraft& craft) {
  require_position("launch", craft.launch);
  require_between("flight_time_s", craft.flight_time_s, 0, 1e7);
  require_between("speed_mps", craft.speed_mps, 0.1, 200);
  require_between("climb_mps", craft.climb_mps.value_or(1), 0.1, 100);
  require_between("descent_mps", craft.descent_mps.value_or(1), 0.1, 100);
  require_between("acceleration_mps2", craft.acceleration_mps2.value_or(1), 0.1, 100);
  require_between("reserve", craft.reserve.value_or(0), 0, 0.99);
  require_between("altitude_m", craft.altitude_m.value_or(2), 2, 1e4);
  require_between("swath_m", craft.swath_m.value_or(1), 1e-3, 1e5);
  require_between("field_of_view_degrees", craft.field_of_view_degrees.value_or(1), 1, 170);
  if (craft.swath_m && craft.field_of_view_degrees) {
    refuse("it has both a swath and a field of view; give one of them");
  }
}

inline void validate_terrain(const field::Terrain& terrain) {
  require_position("the terrain's centre", terrain.centre);
  require_between("the terrain's cell_m", terrain.cell_m, 0.5, 1000);
  require_between("the terrain's resolution_m", terrain.resolution_m, 0, 1e5);
  if (terrain.columns < 2 || terrain.rows() < 2 ||
      terrain.heights_m.size() % terrain.columns != 0 ||
      terrain.heights_m.size() > limits::terrain_cells) {
    refuse(
        "the terrain has {} heights in {} columns; it needs whole rows, at least 2 by 2, and at "
        "most {} in all",
        terrain.heights_m.size(), terrain.columns, limits::terrain_cells);
  }
  for (const float height_m : terrain.heights_m) {
    if (height_m < -600 || height_m > 30'000) {
      refuse("the terrain has a height of {} m; a missing one must be NaN", height_m);
    }
  }
}

inline void validate_heights(const field::Survey& survey) {
  require_between("clearance_m", survey.clearance_m.value_or(2), 2, 1e4);
  if (survey.terrain) {
    validate_terrain(*survey.terrain);
  }
  for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
    const double altitude_m = survey.fleet[drone].altitude_m.value_or(survey.altitude_m);
    const double clearance_m =
        survey.clearance_m.value_or(survey.terrain ? field::Survey::usual_clearance_m : 0);
    if (survey.terrain && survey.ceiling_of(drone) < clearance_m + field::Survey::least_band_m) {
      refuse("over terrain, the ceiling of {} m must be at least {} m above the clearance of {} m",
             survey.ceiling_of(drone), field::Survey::least_band_m, clearance_m);
    }
    if (!survey.terrain && altitude_m < clearance_m) {
      refuse("drone '{}': its altitude of {} m is under the clearance of {} m",
             survey.fleet[drone].name, altitude_m, clearance_m);
    }
  }
}

/// The wind is not held against the drones here: it may have risen since they took off.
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
  require_between("ceiling_m", survey.ceiling_m.value_or(2), 2, 1e4);
  require_between("spot_spacing_m", survey.spot_spacing_m, field::Separation::spots_m, 1000);
  require_between("overlap", survey.overlap, 0, 0.95);
  require_between("elevation_m", survey.elevation_m.value_or(0), -500, 9000);
  require_between("photo_spacing_m", survey.photo_spacing_m.value_or(1), 1, 1e4);
  require_between("most_waypoints", static_cast<double>(survey.most_waypoints.value_or(4)), 4, 1e6);
  const auto require_under_ceiling = [&](double altitude_m) {
    if (survey.ceiling_m && altitude_m > *survey.ceiling_m) {
      refuse("its altitude of {} m is above the ceiling of {} m", altitude_m, *survey.ceiling_m);
    }
  };
  std::set<std::string> names;
  for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
    const field::Aircraft& craft = survey.fleet[drone];
    at_place(fmt::format("drone '{}'", craft.name), [&] {
      validate_aircraft(craft);
      require_under_ceiling(craft.altitude_m.value_or(survey.altitude_m));
    });
    if (craft.name.empty() || !names.insert(craft.name).second) {
      refuse("fleet[{}].name is '{}'; each drone needs a name of its own", drone, craft.name);
    }
  }
  validate_heights(survey);
  validate_belief(survey);
}

}  // namespace swarmplan::detail
