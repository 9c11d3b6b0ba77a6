#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "swarmplan/field/flights/mission_items.hpp"
#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/survey_state.hpp"

namespace swarmplan::detail {

/// How far along its flight a drone has surely come.
struct Progress {
  std::size_t reached = 0;  ///< Waypoints.
  double flown_m = 0;
  std::string doubt{};  ///< Why that is not what the state says, if so.
};

/// Holds a state's count of waypoints against its position. Ground is never credited on a doubt.
class ProgressJudge {
 public:
  ProgressJudge(const field::Survey& survey, const field::LocalFrame& frame,
                const field::Flight& flight, const field::Charge& charge)
      : survey_(&survey),
        frame_(&frame),
        flight_(&flight),
        charge_(charge),
        path_(to_metres(frame, track_of(flight))) {}

  [[nodiscard]] Progress judge(const field::AircraftState& state) const {
    const std::size_t claimed =
        state.mission_item ? reached_before(*state.mission_item) : state.waypoints_reached;
    const std::size_t most = std::min(claimed, path_.size());
    const auto doubted = [&](Progress progress, std::string_view why) {
      progress.doubt = fmt::format(
          "the state has '{}' at waypoint {} of flight {}, but {}; {} of its waypoints count as "
          "flown",
          state.name, claimed, flight_->sortie + 1, why, progress.reached);
      return progress;
    };
    const Vec2 position = frame_->to_metres(state.position);
    const double nearest_m = state.airborne() ? least_distance_m(position, 0, most) : infinity;
    // One that is on its way home has left its route, so its position tells nothing.
    if (!state.airborne() || (state.status == DroneStatus::returning && nearest_m > on_route_m)) {
      return claimed == most ? at(claimed)
                             : doubted({}, fmt::format("that flight has only {}", most));
    }
    const std::size_t reached = likeliest(position, claimed, nearest_m, state.battery);
    Progress progress = at(reached);
    const Segment leg = leg_after(reached);
    if (leg.distance_to(position) < std::min(on_route_m, survey_->swath_of(flight_->drone) / 4)) {
      progress.flown_m += (leg.nearest_to(position) - leg.from).norm();
    }
    if (claimed > most || reached + 1 < claimed ||
        (reached < claimed && leg_after(most).distance_to(position) > on_route_m)) {
      return doubted(progress, "its position is not on the leg after that");
    }
    if (nearest_m > on_route_m && least_distance_m(position, most, path_.size()) <= on_route_m) {
      return doubted(progress, "its position is further on, and it may not have flown all between");
    }
    return progress;
  }

  /// What the plan expected it to have left.
  [[nodiscard]] double battery_at(std::size_t reached) const {
    if (reached == path_.size()) {
      return flight_->battery_left;
    }
    return battery_after(reached == 0 ? 0 : flight_->waypoints[reached - 1].time_s);
  }

 private:
  static constexpr double on_route_m = 10;
  static constexpr double fix_error_m = 5;

  [[nodiscard]] double battery_after(double flown_s) const {
    return (flight_->swaps_battery ? 1 : charge_.battery) -
           flown_s * charge_.drain / survey_->fleet[flight_->drone].flight_time_s;
  }

  /// When the plan has it nearest to a position, on the leg after so many waypoints.
  [[nodiscard]] double time_s(std::size_t reached, const Vec2& position) const {
    const double share = leg_after(reached).share_nearest(position);
    return std::lerp(flight_->waypoints[std::max<std::size_t>(reached, 1) - 1].time_s,
                     flight_->waypoints[std::min(reached, path_.size() - 1)].time_s, share);
  }

  /// Past the last item, more than there are.
  [[nodiscard]] std::size_t reached_before(std::size_t item) const {
    const std::vector<MissionStep> steps = mission_steps(*survey_, *flight_);
    return item > steps.size() ? item : steps[std::max<std::size_t>(item, 1) - 1].waypoint;
  }

  [[nodiscard]] Segment leg_after(std::size_t reached) const {
    return {path_[std::max<std::size_t>(reached, 1) - 1],
            path_[std::min(reached, path_.size() - 1)]};
  }

  [[nodiscard]] Progress at(std::size_t reached) const {
    return {reached, length_m(std::span(path_).first(reached))};
  }

  [[nodiscard]] double least_distance_m(const Vec2& position, std::size_t first,
                                        std::size_t last) const {
    double metres = infinity;
    for (std::size_t reached = first; reached <= last; ++reached) {
      metres = std::min(metres, leg_after(reached).distance_to(position));
    }
    return metres;
  }

  /// The count, if the position bears it out; otherwise the first leg that the position fits. Where
  /// it fits an earlier leg as well, as where the ways out and home are one, the battery decides.
  [[nodiscard]] std::size_t likeliest(const Vec2& position, std::size_t claimed, double nearest_m,
                                      double battery) const {
    const auto fits = [&](std::size_t reached) {
      return leg_after(reached).distance_to(position) <= nearest_m + fix_error_m;
    };
    std::size_t first = 0;
    while (!fits(first)) {
      ++first;
    }
    if (claimed > path_.size()) {
      return first;
    }
    const bool battery_agrees =
        battery <= battery_after((time_s(first, position) + time_s(claimed, position)) / 2);
    return fits(claimed) && (first + 1 >= claimed || battery_agrees) ? claimed : first;
  }

  const field::Survey* survey_;
  const field::LocalFrame* frame_;
  const field::Flight* flight_;
  field::Charge charge_;
  Polyline path_;
};

}  // namespace swarmplan::detail
