#pragma once

// From a survey to its plan, stage by stage. A replan is the same stages from another start.

#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/replan_survey.hpp"
#include "swarmplan/field/site/build_site.hpp"
#include "swarmplan/field/start/resume.hpp"
#include "swarmplan/field/timetable/make_timetable.hpp"
#include "swarmplan/field/verdict/give_verdict.hpp"

namespace swarmplan {
namespace detail {

struct Effort {
  LaneEffort lanes{};
  /// For a second look at the plan with wider spots; none for no such look.
  std::optional<SearchOptions> wider_spots{};
};

/// What the crew would gain by spacing its spots wider, found by planning it so.
inline double wider_spots_save_s(const field::Survey& asked, const SharedLanes& shares,
                                 const Timetable& timetable, const SearchOptions& options) {
  constexpr double wider_m = field::SurveyPlan::wider_spots_m;
  const SitePointer wider = with_spots(*shares.site, asked.fleet, wider_m);
  if (asked.spot_spacing_m >= wider_m || timetable.flights.size() < 2 ||
      std::ranges::equal(wider->survey().fleet, shares.site->survey().fleet, {},
                         &field::Aircraft::launch, &field::Aircraft::launch)) {
    return 0;
  }
  // Over terrain, sharing many flights out again takes long, and changes more than the spots do.
  const bool as_they_are =
      wider->hills() != nullptr && timetable.flights.size() > 2 * wider->drones.size();
  const Timetable other =
      make_timetable(shape_flights(as_they_are ? SharedLanes{wider, shares.shares, shares.left}
                                               : moved_to(wider, shares, options)));
  const bool sees_as_much =
      total_length_m(other.left) <= total_length_m(timetable.left) + shortest_lane_m;
  return sees_as_much ? std::max(0.0, timetable.makespan_s() - other.makespan_s()) : 0;
}

inline field::SurveyPlan run_stages(const Start& start, const Sharer& sharer,
                                    const Effort& effort) {
  const SitePointer site = build_site(start);
  const LaidLanes lanes = lay_lanes(site, effort.lanes);
  const SharedLanes shares = share_out(lanes, sharer);
  const ShapedFlights flights = shape_flights(shares);
  const Timetable timetable = make_timetable(flights);
  field::SurveyPlan plan = give_verdict(timetable);
  if (effort.wider_spots) {
    plan.wider_spots_save_s =
        wider_spots_save_s(start.survey, shares, timetable, *effort.wider_spots);
  }
  return plan;
}

SWARMPLAN_INLINE field::SurveyPlan plan_survey_with(const field::Survey& survey,
                                                    LanePlanner planner) {
  return run_stages(start_afresh(survey), sharing_by(std::move(planner)), {});
}

}  // namespace detail

SWARMPLAN_INLINE field::SurveyPlan field::plan_survey(const Survey& survey, SearchOptions options) {
  // Whoever allows the search next to nothing wants the lanes quickly too.
  constexpr std::uint64_t hurried_iterations = 100;
  constexpr double laying_share = 0.5;
  constexpr std::uint64_t second_look_iterations = 100'000;
  detail::validate_options(options);
  detail::Effort effort{.wider_spots = detail::with_effort(options, 0.1, second_look_iterations)};
  effort.wider_spots->on_progress = {};
  if (options.iterations.value_or(hurried_iterations) < hurried_iterations) {
    effort.lanes.sweeps = 1;
  }
  effort.lanes.limit_s = laying_share * options.time_limit_s.value_or(detail::infinity);
  return detail::run_stages(detail::start_afresh(survey),
                            detail::sharing_by_search(std::move(options)), effort);
}

SWARMPLAN_INLINE field::SurveyPlan field::replan_survey(const SurveyPlan& old,
                                                        const SurveyState& state,
                                                        const SearchOptions& options) {
  detail::validate_options(options);
  detail::Start start = detail::start_from(old, state);
  // Even a fault of ours must not leave the other drones without a mission.
  for (;;) {
    try {
      return detail::run_stages(start, detail::sharing_by_replan(options), {});
    } catch (const detail::RejectedPlan& rejected) {
      const bool first_flies = start.drones[rejected.drone].airborne();
      const std::size_t index = first_flies ? rejected.other_drone : rejected.drone;
      detail::DroneAtStart& drone = start.drones[index];
      const bool recall = drone.status == DroneStatus::flying;
      if (drone.status == DroneStatus::returning && drone.predicament.empty()) {
        drone.predicament =
            fmt::format("{}; fly it home by hand, or watch it closely", rejected.what());
        continue;
      }
      start.warnings.push_back(fmt::format(
          "{}; so '{}' {}", rejected.what(), start.survey.fleet[index].name,
          recall ? "is sent home"
                 : "has no mission, and if it is in the air must be flown home by hand"));
      drone.status = recall ? DroneStatus::returning : DroneStatus::out;
    }
  }
}

}  // namespace swarmplan
