#pragma once

// From the options of `plan` to a survey.

#include "belief_arguments.hpp"
#include "planning.hpp"
#include "swarmplan/field/verify.hpp"
#include "swarmplan/gis.hpp"

namespace swarmplan::cli {

inline std::optional<field::LatLon> position(std::string_view option, const std::string& text) {
  if (text.empty()) {
    return std::nullopt;
  }
  return about(option, [&] { return gis::parse_position(text); });
}

inline double duration_s(std::string_view option, const std::string& text) {
  return about(option, [&] { return io::parse_duration_s(text); });
}

inline std::vector<field::Aircraft> fleet_of(const PlanArguments& arguments,
                                             io::Warnings& warnings) {
  io::FleetDefaults given{.launch = position("--launch", arguments.launch),
                          .speed_mps = arguments.speed_mps};
  within("--speed", arguments.speed_mps, 0.1, 200);
  if (!arguments.flight_time.empty()) {
    given.flight_time_s = duration_s("--flight-time", arguments.flight_time);
  }
  if (!arguments.fleet.empty()) {
    return gis::read_fleet(arguments.fleet, given, &warnings);
  }
  if (!given.launch || !given.flight_time_s) {
    throw InputError(fmt::format("{} is required, unless --fleet gives it",
                                 given.launch ? "--flight-time" : "--launch"));
  }
  return io::like_drones(arguments.drones, given);
}

/// Where every drone has its own, the survey's is only a yardstick.
inline void set_swath(field::Survey& survey, const PlanArguments& arguments) {
  if (arguments.overlap_percent && !arguments.field_of_view_degrees &&
      std::ranges::none_of(survey.fleet, [](const field::Aircraft& craft) {
        return craft.field_of_view_degrees.has_value();
      })) {
    throw InputError("--overlap requires --fov, or a fleet with fields of view");
  }
  if (arguments.field_of_view_degrees) {
    survey.swath_m =
        field::camera_swath_m(within("--fov", *arguments.field_of_view_degrees, 1, 170),
                              survey.altitude_m, survey.overlap);
  } else if (arguments.swath_m) {
    survey.swath_m = within("--swath", *arguments.swath_m, 1e-3, 1e5);
  } else if (std::ranges::all_of(survey.fleet, [](const field::Aircraft& craft) {
               return craft.swath_m || craft.field_of_view_degrees;
             })) {
    survey.swath_m = survey.swath_of(0);
  } else {
    throw InputError("--swath is required, or --fov for a camera");
  }
}

inline field::Camera camera_of(const PlanArguments& arguments) {
  if (arguments.camera == "photos" || (arguments.camera.empty() && arguments.photo_spacing_m)) {
    return field::Camera::photos;
  }
  if (arguments.photo_spacing_m) {
    throw InputError("--photo-spacing is for --camera photos");
  }
  return arguments.camera == "off" ? field::Camera::off : field::Camera::video;
}

inline Wind wind_of(std::string_view text) {
  const std::size_t at = text.find('@');
  double speed_mps = -1;
  double from_degrees = 0;
  try {
    from_degrees = io::parse_number(at == std::string_view::npos ? "" : text.substr(at + 1));
    speed_mps = io::parse_speed_mps(text.substr(0, at));
  } catch (const InputError&) {
    speed_mps = -1;
  }
  if (speed_mps < 0) {
    must_be("--wind", text, "SPEED@FROM_DEGREES, such as 5@270 or 10kt@270");
  }
  return Wind::from_direction(speed_mps, within("--wind's direction", from_degrees, 0, 360));
}

/// The areas come first, as they say which zones are near.
inline void add_files(field::Survey& survey, const PlanArguments& arguments,
                      io::Warnings& warnings) {
  io::InputOptions options{.names = arguments.areas,
                           .corridor_m = arguments.corridor_m,
                           .cleared = arguments.ignored_zones,
                           .zone_layers = arguments.no_fly_layers,
                           .lines_stay_open = arguments.open_lines,
                           .near_only = true};
  if (!arguments.area_file.empty()) {
    gis::add_file(survey, io::Use::area, arguments.area_file, options, &warnings);
  } else if (!arguments.radius_m && arguments.belief.rings.empty() &&
             arguments.belief.probability.empty()) {
    throw InputError(
        "an AREA file is required, or --last-seen with --radius or --rings, or --probability");
  } else if (arguments.corridor_m || !arguments.areas.empty()) {
    throw InputError("--corridor and --area need an AREA file");
  }
  if (arguments.radius_m && survey.last_seen) {
    if (!survey.areas.empty()) {
      warnings.emplace_back("the circle of --radius is searched as well as the file's area");
    }
    survey.areas.push_back({.name = "round the place last seen",
                            .circles = {{*survey.last_seen, within("--radius", *arguments.radius_m,
                                                                   1, limits::survey_radius_m)}}});
  }
  add_belief(survey, arguments.belief, warnings);
  field::check_survey(survey);
  for (const std::string& file : arguments.no_fly) {
    gis::add_file(survey, io::Use::no_fly, file, options, &warnings);
  }
  options.names = arguments.fence_names;
  for (const std::string& file : arguments.fences) {
    gis::add_file(survey, io::Use::fence, file, options, &warnings);
  }
  io::check_names_were_found(survey, options);
  if (!arguments.terrain.empty()) {
    gis::TerrainOptions heights{.missing_height_m = arguments.missing_height_m};
    if (!arguments.terrain_unit.empty()) {
      heights.unit_m = arguments.terrain_unit == "ft" ? 0.3048 : 1;
    }
    survey.terrain = gis::read_terrain({arguments.terrain.begin(), arguments.terrain.end()}, survey,
                                       heights, &warnings);
  }
}

inline field::Survey survey_of(const PlanArguments& arguments, io::Warnings& warnings) {
  field::Survey survey{
      .fleet = fleet_of(arguments, warnings),
      .margin_m = arguments.margin_m,
      .altitude_m = arguments.altitude_m,
      .height_step_m = arguments.height_step_m,
      .low_battery = low_battery_rule(arguments.planning),
      .sorties = std::nullopt,
      .swap_s = duration_s("--swap-time", arguments.swap_time),
      .coverage_goal = share_of("--coverage", arguments.coverage_percent, 50),
      .last_seen = position("--last-seen", arguments.last_seen),
      .ceiling_m = arguments.ceiling_m,
      .spot_spacing_m =
          within("--spot-spacing", arguments.spot_spacing_m, field::Separation::spots_m, 1000),
      .overlap = share_of("--overlap", arguments.overlap_percent.value_or(20), 0, 95),
      .camera = camera_of(arguments),
      .photo_spacing_m = arguments.photo_spacing_m,
      .most_waypoints = arguments.most_waypoints,
      .stay_inside = arguments.stay_inside,
      .elevation_m = arguments.elevation_m,
      .clearance_m = arguments.clearance_m,
      .ceiling_straight_down = arguments.ceiling_straight_down};
  set_swath(survey, arguments);
  survey.model.reserve = share_of("--reserve", arguments.reserve_percent, 0, 99);
  if (!arguments.wind.empty()) {
    survey.model.wind = wind_of(arguments.wind);
  }
  if (arguments.sorties != "auto") {
    survey.sorties = whole_number("--sorties", arguments.sorties);
  }
  add_files(survey, arguments, warnings);
  return survey;
}

}  // namespace swarmplan::cli
