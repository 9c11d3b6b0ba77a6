#pragma once

// From a survey to its plan, stage by stage. A replan is the same stages from another start.

#include "swarmplan/field/belief/outlook.hpp"
#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/replan_survey.hpp"
#include "swarmplan/field/site/build_site.hpp"
#include "swarmplan/field/soonest/hurried.hpp"
#include "swarmplan/field/soonest/plain_coverage.hpp"
#include "swarmplan/field/soonest/pursuit.hpp"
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
  if (start.survey.has_belief()) {
    plan.outlook = outlook_of(believe(*site), timetable, plan);
    plan.warnings.emplace_back(
        "these flights cover the area, whatever the chances; --objective soonest plans by them");
  }
  return plan;
}

/// With `--sorties auto`, as many as plain coverage takes. Otherwise all that are allowed, as far
/// as further passes can find anyone.
inline std::size_t rounds_to_pursue(const Site& site, const Timetable& plain) {
  constexpr double negligible = 0.01;
  std::vector<std::size_t> flights(site.drones.size(), site.start.under_way ? 1 : 0);
  for (const TimedFlight& flight : plain.flights) {
    ++flights[flight.share.drone];
  }
  const std::size_t rounds = std::max<std::size_t>(1, std::ranges::max(flights));
  const auto passes =
      static_cast<std::size_t>(1 + std::log(negligible) / std::log(1 - site.survey().detection));
  return site.survey().sorties ? std::min(*site.survey().sorties, 1 + passes * rounds) : rounds;
}

/// The same stages, but that the lanes and the shares are chosen together, by the belief.
inline field::SurveyPlan run_soonest_stages(const Start& start, const SearchOptions& options) {
  const SitePointer site = build_site(start);
  if (start.hurried) {
    Warnings warnings;
    field::SurveyPlan plan =
        give_verdict(make_timetable(shape_flights(pursue_in_a_hurry(site, options, warnings))));
    plan.warnings.insert(plan.warnings.end(), warnings.begin(), warnings.end());
    return plan;
  }
  const BeliefGrid belief = believe(*site);

  const SharedLanes plain =
      cover_plainly(site, pursuit_effort(*site, options, tuning::pursuit::plain_share));
  const Timetable plain_timetable = make_timetable(shape_flights(plain));
  Pursuit pursuit(site, belief, options, rounds_to_pursue(*site, plain_timetable));
  const Timetable timetable = make_timetable(shape_flights(pursuit.run(plain)));
  if (timetable.flights.empty() && !start.under_way) {
    refuse("no flight can find anyone: the ground in reach {}has no probability{}",
           options.horizon_s ? "before the horizon " : "",
           start.survey.searched.empty() ? "" : " left by the earlier searches");
  }
  field::SurveyPlan plan = give_verdict(timetable);
  plan.warnings.insert(plan.warnings.end(), pursuit.warnings.begin(), pursuit.warnings.end());
  plan.outlook = outlook_of(belief, timetable, plan);
  plan.outlook->soonest = true;
  BeliefGrid left = belief;
  plan.outlook->found_by_coverage =
      fly_over(left, plain_timetable, {site->survey(), flights_on_globe(plain_timetable)});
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
  if (options.objective == Objective::soonest) {
    return detail::run_soonest_stages(detail::start_afresh(survey), options);
  }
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
  return detail::replan_from(
      detail::start_from(old, state), options,
      options.objective == Objective::soonest || replans_for_soonest(old, state));
}

SWARMPLAN_INLINE field::SurveyPlan detail::replan_from(Start start, const SearchOptions& options,
                                                       bool soonest) {
  // Even a fault of ours must not leave the other drones without a mission.
  for (;;) {
    try {
      return soonest ? run_soonest_stages(start, options)
                     : run_stages(start, sharing_by_replan(options), {});
    } catch (const RejectedPlan& rejected) {
      const bool first_flies = start.drones[rejected.drone].airborne();
      const std::size_t index = first_flies ? rejected.other_drone : rejected.drone;
      DroneAtStart& drone = start.drones[index];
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
