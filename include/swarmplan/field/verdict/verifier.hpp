#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "swarmplan/field/flights/mission_items.hpp"
#include "swarmplan/field/start/stored_plan.hpp"
#include "swarmplan/field/start/validate_survey.hpp"
#include "swarmplan/field/verdict/airspace_rule.hpp"
#include "swarmplan/field/verdict/separation_rule.hpp"
#include "swarmplan/field/verdict/terrain_rule.hpp"
#include "swarmplan/field/verify.hpp"

namespace swarmplan {
namespace detail {

/// The rules, one method each. It takes nothing from the stages but the plan.
class Verifier {
 public:
  explicit Verifier(const field::SurveyPlan& plan)
      : plan_(completed(plan)), projection_(middle_of(plan.survey.areas)) {}

  std::vector<field::Fault> run() {
    for (std::size_t index = 0; index < plan_.flights.size(); ++index) {
      check_form(index);
    }
    if (!faults_.empty() || plan_.flights.empty()) {
      return faults_;
    }
    std::vector<Shape> extents;
    extents.reserve(plan_.flights.size());
    for (const field::Flight& flight : plan_.flights) {
      extents.push_back(projection_.nothing.line(measure(flight).path).envelope());
    }
    const AirspaceRule airspace(survey(), projection_, projection_.nothing.union_of(extents));
    std::optional<TerrainRule> terrain;
    if (const std::optional<field::Terrain>& heights = survey().terrain) {
      terrain.emplace(*heights, survey(), projection_.frame);
    }
    for (std::size_t index = 0; index < flights_.size(); ++index) {
      check_ends(index);
      check_times(index);
      check_battery(index);
      check_airspace(index, airspace);
      terrain ? check_terrain(index, *terrain) : check_ceiling(index);
      check_size(index);
      for (std::size_t earlier = 0; earlier < index; ++earlier) {
        check_separation(earlier, index);
      }
    }
    return faults_;
  }

 private:
  using Kind = field::Fault::Kind;
  static constexpr double rounding_s = 0.01;
  static constexpr double same_spot_m = 0.1;

  struct Measured {
    Performance drone;
    FlightLine line;
    FlightTimes times{};
    Polyline path{};
    Trajectory trajectory{};
    double battery = 1;  ///< That it begins with.
    double ready_s = 0;
  };

  [[nodiscard]] const field::Survey& survey() const { return plan_.survey; }

  [[nodiscard]] std::string title(std::size_t index) const {
    const field::Flight& flight = plan_.flights[index];
    return fmt::format("flight {} of '{}'", flight.sortie + 1, survey().fleet[flight.drone].name);
  }

  void report(Kind kind, std::size_t index, const std::string& what,
              std::optional<std::size_t> other = {}) {
    faults_.push_back({kind, index, fmt::format("{} {}", title(index), what), other});
  }

  void check_form(std::size_t index) {
    const field::Flight& flight = plan_.flights[index];
    try {
      at_place(fmt::format("flights[{}]", index), [&] {
        require_between("drone", static_cast<double>(flight.drone), 0,
                        static_cast<double>(survey().fleet.size() - 1));
        if (flight.waypoints.size() < 2) {
          refuse("it has {} waypoints; a flight needs two", flight.waypoints.size());
        }
        require_non_negative("begins_s", flight.begins_s);
        const double most_rise_m = flight.airborne && survey().terrain ? 1e5 : 0;
        require_between("spot_rise_m", flight.spot_rise_m, -most_rise_m, most_rise_m);
        require_between("its drone's battery", plan_.charges[flight.drone].battery, 0, 1);
        require_positive("its drone's drain", plan_.charges[flight.drone].drain);
        for (const field::Waypoint& waypoint : flight.waypoints) {
          require_position("a waypoint", waypoint.position);
          const double height_m = flight.altitude_m + waypoint.rise_m;
          require_positive("a waypoint's height", survey().terrain ? std::abs(height_m) : height_m);
          require_non_negative("a waypoint's hold_s", waypoint.hold_s);
          require_between("a waypoint's speed_mps", waypoint.speed_mps, 0,
                          survey().fleet[flight.drone].speed_mps);
        }
      });
    } catch (const InputError& error) {
      faults_.push_back({Kind::malformed, index, error.what()});
    }
  }

  const Measured& measure(const field::Flight& flight) {
    const field::Charge& charge = plan_.charges[flight.drone];
    Measured measured{.drone = performance_of(survey(), flight.drone, charge.drain),
                      .line = line_of(projection_.frame, survey(), flight),
                      .battery = charge.battery};
    measured.drone.spot_m = spot_m_of(survey(), flight.drone);
    measured.times = time_flight(measured.drone, measured.line, !flight.airborne);
    measured.trajectory =
        trajectory_of(measured.line, measured.times, !flight.airborne, flight.begins_s);
    for (const FlightPoint& point : measured.line) {
      measured.path.push_back(ground_under(point.at));
    }
    for (std::size_t earlier = 0; earlier < flights_.size(); ++earlier) {
      if (const Measured& before = flights_[earlier];
          plan_.flights[earlier].drone == flight.drone) {
        measured.battery = before.battery - before.times.battery_s / before.drone.flight_time_s;
        measured.ready_s = before.trajectory.back().to_s;
      }
    }
    if (flight.swaps_battery && !flight.airborne) {
      measured.battery = 1;
      measured.ready_s += survey().swap_s;
    }
    return flights_.emplace_back(std::move(measured));
  }

  void check_ends(std::size_t index) {
    const field::Flight& flight = plan_.flights[index];
    const field::LatLon spot = survey().fleet[flight.drone].launch;
    if (!flight.airborne &&
        field::distance_m(spot, flight.waypoints.front().position) > same_spot_m) {
      report(Kind::wrong_start, index, "does not begin above its spot");
    }
    if (field::distance_m(spot, flight.waypoints.back().position) > same_spot_m) {
      report(Kind::wrong_end, index, "does not end above its spot");
    }
  }

  void check_times(std::size_t index) {
    const field::Flight& flight = plan_.flights[index];
    const Measured& measured = flights_[index];
    if (std::isnan(flight.duration_s) ||
        std::abs(flight.duration_s - measured.times.duration_s) > rounding_s) {
      report(Kind::wrong_time, index,
             fmt::format("states {:.1f} s, but takes {:.1f}", flight.duration_s,
                         measured.times.duration_s));
    }
    if (flight.begins_s < measured.ready_s - rounding_s) {
      report(Kind::not_ready, index,
             fmt::format("begins at {:.0f} s, but the drone is ready at {:.0f}", flight.begins_s,
                         measured.ready_s));
    }
    if (flight.airborne && flight.begins_s > 0) {
      report(Kind::wrong_time, index, "is in the air already, so it must begin at 0 s");
    }
  }

  void check_battery(std::size_t index) {
    const Measured& measured = flights_[index];
    const double usable_s = measured.drone.usable_s(measured.battery);
    if (measured.times.battery_s > usable_s + rounding_s) {
      report(Kind::over_battery, index,
             fmt::format("needs {:.0f} s of battery, and may use {:.0f}", measured.times.battery_s,
                         usable_s));
    }
    const std::optional<LowBatteryRule>& rule = survey().low_battery;
    if (rule && !keeps_low_battery_rule(*rule, measured.drone, measured.battery, measured.line,
                                        measured.times)) {
      report(Kind::far_on_low_battery, index, "searches far from home on a low battery");
    }
  }

  void check_airspace(std::size_t index, const AirspaceRule& rule) {
    const auto kind = rule.broken_by(flights_[index].path, plan_.flights[index].airborne);
    if (kind == Kind::in_zone) {
      report(Kind::in_zone, index, "enters a no-fly zone");
    } else if (kind == Kind::outside_fence) {
      report(Kind::outside_fence, index, "leaves the fence");
    } else if (kind) {
      report(*kind, index,
             fmt::format("comes within {} m of a zone or the fence", survey().margin_m));
    }
  }

  /// A drone that is above the ceiling already can only come down.
  void check_ceiling(std::size_t index) {
    const field::Flight& flight = plan_.flights[index];
    const double ceiling_m = survey().ceiling_of(flight.drone);
    for (std::size_t point = flight.airborne ? 1 : 0; point < flight.waypoints.size(); ++point) {
      if (flight.height_at(point) > ceiling_m + 1e-6) {
        report(Kind::above_ceiling, index,
               fmt::format("flies at {} m, above the ceiling of {} m", flight.height_at(point),
                           ceiling_m));
        return;
      }
    }
  }

  void check_terrain(std::size_t index, const TerrainRule& rule) {
    const field::Flight& flight = plan_.flights[index];
    const double ceiling_m = survey().ceiling_of(flight.drone);
    const TerrainRule::Findings found =
        rule.check(flights_[index].line, ceiling_m, flight.airborne);
    if (found.nearest_m < rule.clearance_m) {
      report(Kind::near_ground, index,
             fmt::format("clears the ground by {:.0f} m, not by {} m", found.nearest_m,
                         rule.clearance_m));
    }
    if (found.above_ceiling) {
      report(Kind::above_ceiling, index,
             fmt::format("is further from the ground than the ceiling of {} m", ceiling_m));
    }
    if (found.over_unknown) {
      report(Kind::over_unknown_ground, index, "flies over ground whose height is unknown");
    }
  }

  void check_size(std::size_t index) {
    const field::Flight& flight = plan_.flights[index];
    const std::size_t items = mission_steps(survey(), flight).size();
    if (items > most_mission_items ||
        flight.waypoints.size() > survey().most_waypoints.value_or(most_mission_items)) {
      report(Kind::too_many_waypoints, index,
             fmt::format("has {} waypoints in {} items, which is too many", flight.waypoints.size(),
                         items));
    }
  }

  void check_separation(std::size_t one, std::size_t other) {
    if (plan_.flights[one].drone == plan_.flights[other].drone) {
      return;
    }
    if ((flights_[one].path.back() - flights_[other].path.back()).norm() <
        field::Separation::spots_m - 0.01) {
      report(Kind::shared_spot, one,
             fmt::format("lands within {} m of {}", field::Separation::spots_m, title(other)),
             other);
    }
    if (const auto when_s =
            first_conflict_s(flights_[one].trajectory, flights_[other].trajectory)) {
      report(Kind::too_close, one,
             fmt::format("comes too close to {}, after {:.0f} s", title(other), *when_s), other);
    }
  }

  field::SurveyPlan plan_;
  Projection projection_;
  std::vector<Measured> flights_;
  std::vector<field::Fault> faults_;
};

}  // namespace detail

SWARMPLAN_INLINE void field::check_survey(const Survey& survey) { detail::validate_survey(survey); }

SWARMPLAN_INLINE std::vector<field::Fault> field::verify(const SurveyPlan& plan) {
  detail::validate_survey(plan.survey);
  return detail::Verifier(plan).run();
}

}  // namespace swarmplan
