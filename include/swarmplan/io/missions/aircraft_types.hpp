#pragma once

#include <array>
#include <optional>
#include <string>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/export_options.hpp"
#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

/// DJI's numbers for an aircraft and its usual camera.
struct DjiModel {
  std::string_view name;
  int drone;
  int variant;
  int payload;
  bool knows_straight_lines;  ///< Whether DJI lists `useStraightLine` for it.
};

/// The Matrice 4T's are not in DJI's document, but are what several public programs write.
inline constexpr std::array<DjiModel, 10> dji_models{{{"m3e", 77, 0, 66, true},
                                                      {"m3t", 77, 1, 67, true},
                                                      {"m3m", 77, 2, 68, true},
                                                      {"m30", 67, 0, 52, true},
                                                      {"m30t", 67, 1, 53, true},
                                                      {"m3d", 91, 0, 80, true},
                                                      {"m3td", 91, 1, 81, true},
                                                      {"m4t", 99, 1, 89, false},
                                                      {"m300", 60, 0, 43, false},
                                                      {"m350", 89, 0, 43, false}}};

inline std::optional<DjiModel> find_dji_model(std::string_view name) {
  const auto* const found =
      std::ranges::find(dji_models, lower_case(trimmed(name)), &DjiModel::name);
  return found == dji_models.end() ? std::nullopt : std::optional(*found);
}

inline std::string dji_model_names() {
  std::string names;
  for (const DjiModel& model : dji_models) {
    names += fmt::format("{}{}", names.empty() ? "" : ", ", model.name);
  }
  return names;
}

inline DjiModel dji_model_named(std::string_view name) {
  const std::optional<DjiModel> model = find_dji_model(name);
  if (!model) {
    refuse("the DJI model is '{}'; it must be one of {}", excerpt(name), dji_model_names());
  }
  return *model;
}

inline std::optional<io::Autopilot> find_autopilot(std::string_view name) {
  const std::string lower = lower_case(trimmed(name));
  if (lower == "px4") {
    return io::Autopilot::px4;
  }
  return lower == "ardupilot" || lower == "arducopter" ? std::optional(io::Autopilot::ardupilot)
                                                       : std::nullopt;
}

/// What one drone's files are written for.
struct Target {
  DjiModel dji_model;
  std::optional<io::Autopilot> autopilot;
  bool may_be_dji;
  bool may_be_mavlink;

  Target(const field::Aircraft& craft, const io::ExportOptions& options)
      : dji_model(find_dji_model(craft.type).value_or(dji_model_named(options.dji_model))),
        autopilot(find_autopilot(craft.type) ? find_autopilot(craft.type) : options.autopilot),
        may_be_dji(find_dji_model(craft.type) || !autopilot),
        may_be_mavlink(!find_dji_model(craft.type)) {}

  [[nodiscard]] bool may_be(io::Autopilot kind) const {
    return may_be_mavlink && autopilot.value_or(kind) == kind;
  }
};

/// PX4's defaults: `MPC_XY_VEL_MAX`, and in older releases `MIS_DIST_1WP`.
inline constexpr double px4_speed_limit_mps = 12;
inline constexpr double px4_first_waypoint_m = 900;

inline double first_waypoint_m(const field::Survey& survey, const field::Flight& flight) {
  return field::distance_m(survey.fleet.at(flight.drone).launch, flight.waypoints.at(0).position);
}

inline double photo_spacing_m(const field::Survey& survey, const field::Flight& flight) {
  return survey.photo_spacing_m.value_or(
      std::max(1.0, std::floor(survey.swath_of(flight.drone) / 2)));
}

}  // namespace swarmplan::detail
