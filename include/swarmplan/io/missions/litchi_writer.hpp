#pragma once

#include <numeric>

#include "swarmplan/io/missions/aircraft_types.hpp"
#include "swarmplan/io/missions/dji_limits.hpp"

namespace swarmplan::detail {

inline constexpr int litchi_actions = 15;

/// Why Litchi would refuse this flight or cut it short, if so.
inline std::optional<std::string> litchi_objection(const field::Survey& survey,
                                                   const field::Flight& flight) {
  const std::vector<double> legs_m = leg_lengths_m(flight);
  if (flight.waypoints.size() > 99) {
    return "it takes 99 waypoints at most";
  }
  if (std::accumulate(legs_m.begin(), legs_m.end(), 0.0) > 30'000) {
    return "it takes 30 km at most";
  }
  if (const Span heights = heights_of(flight); heights.to > 500 || heights.from < -200) {
    return "it flies at 500 m at most above its take-off, and 200 m below";
  }
  if (std::ranges::any_of(flight.waypoints,
                          [](const field::Waypoint& point) { return point.hold_s > 0; })) {
    return "it would lack the wait that keeps the drones apart";
  }
  return dji_objection(survey, flight);
}

/// A waypoint's one action.
inline int litchi_action(const field::Survey& survey, const field::Flight& flight,
                         std::size_t index) {
  constexpr int none = -1;
  constexpr int start_video = 2;
  constexpr int stop_video = 3;
  if (survey.camera != field::Camera::video) {
    return none;
  }
  const int later = index + 1 == flight.waypoints.size() ? stop_video : none;
  return index == 0 ? start_video : later;
}

inline std::string litchi_csv(const field::Survey& survey, const field::Flight& flight) {
  std::string text =
      "latitude,longitude,altitude(m),heading(deg),curvesize(m),rotationdir,gimbalmode,"
      "gimbalpitchangle";
  std::string no_actions;  // After the first.
  for (int action = 1; action <= litchi_actions; ++action) {
    text += fmt::format(",actiontype{0},actionparam{0}", action);
    no_actions += action > 1 ? ",-1,0" : "";
  }
  text +=
      ",altitudemode,speed(m/s),poi_latitude,poi_longitude,poi_altitude(m),poi_altitudemode,"
      "photo_timeinterval,photo_distinterval\n";
  const char* gimbal_mode_and_pitch = survey.camera == field::Camera::off ? "0,0" : "2,-90";
  const double photo_m =
      survey.camera == field::Camera::photos ? photo_spacing_m(survey, flight) : -1;
  const std::vector<double> curves_m = curve_sizes_m(survey, flight);
  for (std::size_t index = 0; index < flight.waypoints.size(); ++index) {
    const field::LatLon position = flight.waypoints[index].position;
    const std::size_t leg = std::min(index, flight.waypoints.size() - 2);
    const Eigen::Vector2d ahead = field::LocalFrame(flight.waypoints[leg].position)
                                      .to_metres(flight.waypoints[leg + 1].position);
    const long heading =
        (std::lround(std::atan2(ahead.x(), ahead.y()) * 180 / std::numbers::pi) + 360) % 360;
    text += fmt::format("{:.8f},{:.8f},{},{},{},0,{},{},0{},0,{},0,0,0,0,-1,{}\n", position.lat,
                        position.lon, stated_height_m(flight, index), heading,
                        std::max(0.2, std::floor(curves_m[index] * 10) / 10), gimbal_mode_and_pitch,
                        litchi_action(survey, flight, index), no_actions,
                        speed_from_mps(survey, flight, index), photo_m);
  }
  return text;
}

}  // namespace swarmplan::detail
