#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "swarmplan/field/terrain/barometer.hpp"
#include "swarmplan/field/timing/performance.hpp"
#include "swarmplan/link/protocol/remote_vehicle.hpp"

namespace swarmplan::detail {

/// Holds an aircraft on the ground against the flight that it is about to make.
class Preflight {
 public:
  static std::vector<std::string> parameters_of(Firmware firmware) {
    if (firmware.px4()) {
      return {"MPC_XY_VEL_MAX",  "RTL_RETURN_ALT",  "NAV_DLL_ACT",  "NAV_RCL_ACT",
              "COM_RCL_EXCEPT",  "COM_LOW_BAT_ACT", "BAT_CRIT_THR", "GF_ACTION",
              "GF_MAX_HOR_DIST", "GF_MAX_VER_DIST"};
    }
    return {"WPNAV_SPEED",  "RTL_ALT",         "FS_GCS_ENABLE", "FS_THR_ENABLE",
            "FS_OPTIONS",   "BATT_FS_LOW_ACT", "FENCE_ENABLE",  "FENCE_TYPE",
            "FENCE_RADIUS", "FENCE_ALT_MAX",   "MIS_RESTART",   "BARO_GND_TEMP"};
  }

  /// Empty if the vehicle's own return home is high enough, or not known.
  static std::string objection_to_return(const RemoteVehicle& vehicle, double needed_m) {
    const auto [name, height_m] = return_height_of(vehicle);
    return height_m < needed_m
               ? fmt::format("{} returns at {:.0f} m, and the ground needs {:.0f} m", name,
                             height_m, std::ceil(needed_m))
               : "";
  }

  Preflight(const field::Survey& survey, const field::Flight& flight, const RemoteVehicle& vehicle)
      : survey_(&survey), flight_(&flight), vehicle_(&vehicle) {
    const field::LatLon spot = survey.fleet[flight.drone].launch;
    for (std::size_t point = 0; point < flight.waypoints.size(); ++point) {
      speed_mps_ = std::max(speed_mps_, asked_speed_mps(survey, flight, point));
      reach_m_ = std::max(reach_m_, field::distance_m(spot, flight.waypoints[point].position));
      top_m_ = std::max(top_m_, flight.height_at(point));
    }
    check_place(spot);
    if (vehicle.knows_parameters()) {
      check_return_height();
      vehicle.firmware.px4() ? check_px4() : check_ardupilot();
      for (const std::string& name : parameters_of(vehicle.firmware)) {
        note(advice, !vehicle.parameters.contains(name),
             "{} could not be read, and was not checked", name);
      }
    }
  }

  std::vector<std::string> objections;  ///< While there is one, it is not cleared for take-off.
  std::vector<std::string> advice;

 private:
  template <class... Values>
  static void note(std::vector<std::string>& list, bool applies, fmt::format_string<Values...> text,
                   Values&&... values) {
    if (applies) {
      list.push_back(fmt::format(text, std::forward<Values>(values)...));
    }
  }

  /// NaN, which fails every comparison, if it could not be read.
  static double value_of(const RemoteVehicle& vehicle, const char* name) {
    const auto found = vehicle.parameters.find(name);
    return found == vehicle.parameters.end() ? std::numeric_limits<double>::quiet_NaN()
                                             : found->second;
  }
  static std::pair<const char*, double> return_height_of(const RemoteVehicle& vehicle) {
    return vehicle.firmware.px4() ? std::pair("RTL_RETURN_ALT", value_of(vehicle, "RTL_RETURN_ALT"))
                                  : std::pair("RTL_ALT", value_of(vehicle, "RTL_ALT") / 100);
  }

  [[nodiscard]] double value(const char* name) const { return value_of(*vehicle_, name); }
  [[nodiscard]] bool has_bit(const char* name, int bit) const {
    return std::fmod(value(name), 2 << bit) >= (1 << bit);
  }

  void check_place(field::LatLon spot) {
    constexpr double on_spot_m = 3;  // Half the usual way to the next spot.
    const double off_m = vehicle_->fix ? field::distance_m(spot, vehicle_->fix->position) : 0;
    note(objections, !vehicle_->fix, "it has no position yet");
    note(objections, off_m > on_spot_m, "it stands {:.0f} m from its spot, {:.6f},{:.6f}", off_m,
         spot.lat, spot.lon);
    note(objections, !vehicle_->battery, "it reports no battery level");
    note(objections, !vehicle_->passes_own_checks, "its own checks before arming have not passed{}",
         vehicle_->warning.empty() ? "" : "; its last warning: " + vehicle_->warning);
  }

  void check_return_height() {
    const auto [name, height_m] = return_height_of(*vehicle_);
    const std::string too_low =
        objection_to_return(*vehicle_, flight_->return_height_m.value_or(0));
    note(objections, !too_low.empty(), "{}", too_low);
    if (!survey_->terrain) {
      note(objections, height_m > survey_->ceiling_of(flight_->drone),
           "{} returns at {:.0f} m, above the ceiling", name, height_m);
      note(advice, height_m > top_m_ + 1,
           "{} returns at {:.0f} m, above its own height and perhaps at another drone's", name,
           height_m);
    }
  }

  void check_limit(const char* name, bool applies, double needed_m) {
    note(objections, applies && value(name) > 0 && value(name) < needed_m,
         "{} is {:.0f} m, and the flight needs {:.0f} m", name, value(name), needed_m);
  }

  void note_failsafe(bool leaves_mission, const char* link, const char* name) {
    note(advice, leaves_mission,
         "on losing {} it leaves its mission ({}), with no regard for zones or other drones", link,
         name);
  }

  void check_ardupilot() {
    constexpr double terminate = 5;
    // A mission's speed items override the limit.
    note(advice, value("WPNAV_SPEED") / 100 < speed_mps_ - 0.01,
         "WPNAV_SPEED is under the plan's {:.3g} m/s, so a mission that its pilot pauses goes on "
         "more slowly",
         speed_mps_);

    note(objections, value("MIS_RESTART") > 0,
         "MIS_RESTART is set, so a mission that is paused would begin again");
    note(cold_air_could_take_clearance(*survey_, *flight_) ? objections : advice,
         value("BARO_GND_TEMP") == 0,
         "in cold air it may fly up to {:.0f} m too low; set BARO_GND_TEMP to the air's "
         "temperature, after each boot",
         cold_air_error * top_m_);
    note_failsafe(value("FS_THR_ENABLE") > 0 && !has_bit("FS_OPTIONS", 0), "its pilot's radio",
                  "FS_THR_ENABLE");
    note_failsafe(value("FS_GCS_ENABLE") > 0 && !has_bit("FS_OPTIONS", 1), "its ground station",
                  "FS_GCS_ENABLE");
    note(objections, value("BATT_FS_LOW_ACT") == terminate,
         "BATT_FS_LOW_ACT stops the motors on a low battery");
    note(advice, value("BATT_FS_LOW_ACT") == 0, "it has no battery failsafe (BATT_FS_LOW_ACT)");
    const bool fenced = value("FENCE_ENABLE") > 0;
    check_limit("FENCE_ALT_MAX", fenced && has_bit("FENCE_TYPE", 0), top_m_);
    check_limit("FENCE_RADIUS", fenced && has_bit("FENCE_TYPE", 1), reach_m_);
    note(advice,
         has_outlines() && (value("FENCE_ENABLE") == 0 || (fenced && !has_bit("FENCE_TYPE", 2))),
         "it does not enforce the geofence (FENCE_ENABLE, FENCE_TYPE)");
  }

  void check_px4() {
    constexpr double terminate = 5;
    constexpr double warning = 1;
    note(objections, value("MPC_XY_VEL_MAX") < speed_mps_ - 0.01,
         "MPC_XY_VEL_MAX is {:.3g} m/s, and the plan needs {:.3g}", value("MPC_XY_VEL_MAX"),
         speed_mps_);

    for (const char* name : {"NAV_DLL_ACT", "NAV_RCL_ACT"}) {
      note(objections, value(name) >= terminate, "{} stops the motors on a lost link", name);
    }
    note_failsafe(value("NAV_RCL_ACT") > 0 && !has_bit("COM_RCL_EXCEPT", 0), "its pilot's radio",
                  "NAV_RCL_ACT");
    note_failsafe(value("NAV_DLL_ACT") > 0, "its ground station", "NAV_DLL_ACT");
    note(advice, value("COM_LOW_BAT_ACT") == 0, "it has no battery failsafe (COM_LOW_BAT_ACT)");
    note(objections, value("COM_LOW_BAT_ACT") > 0 && value("BAT_CRIT_THR") > flight_->battery_left,
         "BAT_CRIT_THR would end the flight early");
    check_limit("GF_MAX_VER_DIST", value("GF_ACTION") > warning, top_m_);
    check_limit("GF_MAX_HOR_DIST", value("GF_ACTION") > warning, reach_m_);
    note(advice, has_outlines() && value("GF_ACTION") <= warning,
         "it does not enforce the geofence (GF_ACTION)");
  }

  [[nodiscard]] bool has_outlines() const {
    return !survey_->no_fly.empty() || !survey_->fences.empty();
  }

  const field::Survey* survey_;
  const field::Flight* flight_;
  const RemoteVehicle* vehicle_;
  double speed_mps_ = 0;
  double reach_m_ = 0;
  double top_m_ = 0;
};

}  // namespace swarmplan::detail
