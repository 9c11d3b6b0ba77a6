#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <string>

#include "swarmplan/field/timing/performance.hpp"
#include "swarmplan/io/missions/aircraft_types.hpp"
#include "swarmplan/io/missions/dji_limits.hpp"
#include "swarmplan/io/text/labels.hpp"

namespace swarmplan::detail {

/// How to pace out a drone's spot from the first one near it; empty for that one.
inline std::string way_to_spot(const field::SurveyPlan& plan, std::size_t drone,
                               const Units& units) {
  constexpr double walking_m = 300;
  constexpr std::array points{"N", "NE", "E", "SE", "S", "SW", "W", "NW"};
  for (const field::Flight& flight : plan.flights) {
    const field::Aircraft& first = plan.survey.fleet.at(flight.drone);
    const Vec2 way = field::LocalFrame(first.launch).to_metres(plan.survey.fleet.at(drone).launch);
    if (flight.drone < drone && way.norm() < walking_m) {
      const long degrees =
          (std::lround(std::atan2(way.x(), way.y()) * 180 / std::numbers::pi) + 360) % 360;
      return fmt::format(
          "{} {} ({}\u00B0) of {}", units.in_words(fmt::format("{:.0f} m", way.norm())),
          points.at(static_cast<std::size_t>((degrees + 22) / 45 % 8)), degrees, first.name);
    }
  }
  return "";
}

/// All that the pilot of one flight needs, on one printed page.
class PilotPage {
 public:
  PilotPage(const field::SurveyPlan& plan, const field::Flight& flight,
            const io::ExportOptions& options)
      : plan_(&plan),
        flight_(&flight),
        craft_(&plan.survey.fleet.at(flight.drone)),
        target_(*craft_, options),
        units_{options.imperial},
        drone_(performance_of(plan.survey, flight.drone)) {}

  [[nodiscard]] std::string html(const std::string& profile) const {
    return fmt::format(R"html(<article class="pilot"><h2>{}</h2>{}<table>{}</table>{}
<h3>Set by hand</h3><ul class="notes">{}</ul>
<h3>Loading a mission in the air</h3><ul class="notes">{}</ul></article>
)html",
                       escaped(title_of(plan_->survey, *flight_)), alarm(), facts(), profile,
                       settings(), loading());
  }

 private:
  [[nodiscard]] std::string alarm() const {
    std::string text;
    for (const std::string& warning : plan_->warnings) {
      if (warning.starts_with(fmt::format("'{}' ", craft_->name))) {
        text += fmt::format("<p class=\"stranded\">{}</p>", escaped(units_.in_words(warning)));
      }
    }
    return text;
  }

  [[nodiscard]] std::string facts() const {
    std::string rows;
    const auto row = [&](std::string_view what, const std::string& value) {
      rows += fmt::format("<tr><th>{}</th><td>{}</td></tr>", what, escaped(units_.in_words(value)));
    };
    row("Plan and files", fmt::format("{} {}", plan_->id, file_stem_of(plan_->survey, *flight_)));
    row("Spot", fmt::format("{} {}", position_text(craft_->launch),
                            way_to_spot(*plan_, flight_->drone, units_)));
    row("Take-off", flight_->airborne
                        ? "in the air: load it at once"
                        : fmt::format("{} after the start, to within {:g} s",
                                      clock_text(flight_->begins_s), field::Separation::slip_s));
    row("Landed", clock_text(flight_->begins_s + flight_->duration_s));
    row("Battery", fmt::format("{}{:.0f}% on landing",
                               flight_->swaps_battery ? "put in a full one first; " : "",
                               100 * std::max(0.0, flight_->battery_left)));
    const bool hilly = plan_->survey.terrain.has_value();
    const Span heights = heights_of(*flight_);
    row("Height",
        hilly
            ? fmt::format("follows the ground, from {:.0f} m to {:.0f} m above where it takes off",
                          heights.from, heights.to)
            : fmt::format("{:g} m above the spot", flight_->altitude_m));
    row("Return height",
        fmt::format("{:g} m, which {}", return_height_m(),
                    hilly ? "clears the ground on a straight way home from anywhere on this flight"
                          : "keeps it off the other drones' heights"));
    if (!flight_->out_of_sight.empty()) {
      row("Out of sight", out_of_sight());
    }
    row("Speed", fmt::format("{:g} m/s{}", craft_->speed_mps,
                             drone_.wind.calm() ? "" : ", and less into the wind"));
    row("Camera", camera());
    for (std::size_t point = 0; point < flight_->waypoints.size(); ++point) {
      if (const field::Waypoint& waypoint = flight_->waypoints[point]; waypoint.hold_s > 0) {
        row("Holds", fmt::format("for {} at {}, at waypoint {}, for another drone",
                                 clock_text(waypoint.hold_s),
                                 clock_text(flight_->begins_s + waypoint.time_s), point + 1));
      }
    }
    return rows;
  }

  [[nodiscard]] double return_height_m() const {
    return flight_->return_height_m.value_or(flight_->altitude_m);
  }

  [[nodiscard]] std::string out_of_sight() const {
    constexpr std::size_t most_listed = 6;
    std::string text = "behind the ground";
    double total_s = 0;
    for (std::size_t index = 0; index < flight_->out_of_sight.size(); ++index) {
      const field::Interval& interval = flight_->out_of_sight[index];
      total_s += interval.to_s - interval.from_s;
      if (index < most_listed) {
        text += fmt::format(", {} to {}", clock_text(flight_->begins_s + interval.from_s),
                            clock_text(flight_->begins_s + interval.to_s));
      }
    }
    return fmt::format("{}{}; for {} in all", text,
                       flight_->out_of_sight.size() > most_listed ? ", and later" : "",
                       clock_text(total_s));
  }

  [[nodiscard]] std::string camera() const {
    if (plan_->survey.camera == field::Camera::photos) {
      return fmt::format("straight down, a photo every {:g} m",
                         photo_spacing_m(plan_->survey, *flight_));
    }
    return plan_->survey.camera == field::Camera::video
               ? "straight down, recording video; see that it starts"
               : "work it by hand";
  }

  [[nodiscard]] std::string settings() const {
    // Where the model leaves a part of the flight free, the autopilot's usual rate is given.
    const auto rate = [&](double Performance::* member) {
      return drone_.*member == infinity ? Performance{}.*member : drone_.*member;
    };
    const double climb_mps = rate(&Performance::climb_mps);
    const double descent_mps = rate(&Performance::descent_mps);
    const double height_m = return_height_m();
    std::string items = plan_->survey.terrain
                            ? "<li>Stand the drone on its spot before you switch it on: all its "
                              "heights count from there. Leave the autopilot's own terrain "
                              "following off, and raise any height limit to suit the mission.</li>"
                            : "";
    if (target_.may_be(io::Autopilot::ardupilot)) {
      items += fmt::format(
          "<li><b>ArduPilot:</b> RTL_ALT {:.0f}, WPNAV_SPEED_UP {:.0f}, WPNAV_SPEED_DN {:.0f}, "
          "WPNAV_ACCEL {:.0f}. "
          "In Mission Planner, load any <code>-fence.waypoints</code> file as the fence, not as "
          "the mission.</li>",
          100 * height_m, 100 * climb_mps, 100 * descent_mps,
          100 * rate(&Performance::acceleration_mps2));
    }
    if (target_.may_be(io::Autopilot::px4)) {
      const double first_m = first_waypoint_m(plan_->survey, *flight_);
      items += fmt::format(
          "<li><b>PX4:</b> RTL_RETURN_ALT {:g}, MPC_Z_V_AUTO_UP {:g}, MPC_Z_V_AUTO_DN {:g}, "
          "MPC_XY_VEL_MAX {:g} or more{}.</li>",
          height_m, climb_mps, descent_mps, craft_->speed_mps,
          first_m > px4_first_waypoint_m
              ? fmt::format(", MIS_DIST_1WP {:.0f} or more", first_m + 100)
              : "");
    }
    if (target_.may_be_dji) {
      items += fmt::format(
          "<li><b>DJI Pilot 2:</b> the route is for the {}, and has its return height. Choose the "
          "lenses to record.</li>"
          "<li><b>Litchi:</b> curved turns, landing as the finish action, and a return height of "
          "{:g} m.</li>",
          target_.dji_model.name, height_m);
    }
    return items;
  }

  [[nodiscard]] std::string loading() const {
    std::string items;
    if (target_.may_be_mavlink) {
      items +=
          "<li>Switch to Loiter or Hold, upload the mission, <b>set the current item to 1</b>, and "
          "switch back. "
          "Otherwise the autopilot goes on from the old item number, and skips the new mission's "
          "beginning.</li>"
          "<li>On ArduPilot, a pause clears the speed that the mission has set.</li>"
          "<li>For a replan, report the position, the battery, and the item that the ground "
          "station shows (<code>mission_item</code>).</li>";
    }
    if (target_.may_be_dji) {
      items +=
          "<li>On a DJI aircraft, stop the route, load the new one, and start it from its first "
          "waypoint. For a replan, "
          "report how many waypoints it has passed (<code>waypoints_reached</code>).</li>";
    }
    return items;
  }

  const field::SurveyPlan* plan_;
  const field::Flight* flight_;
  const field::Aircraft* craft_;
  Target target_;
  Units units_;
  Performance drone_;
};

}  // namespace swarmplan::detail
