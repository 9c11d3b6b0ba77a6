#pragma once

#include "swarmplan/field/command/assessor.hpp"
#include "swarmplan/field/command/proposer.hpp"
#include "swarmplan/field/survey_commander.hpp"

namespace swarmplan::field {

SWARMPLAN_INLINE SurveyCommander::SurveyCommander(const SurveyPlan& plan,
                                                  SurveyCommanderOptions options) {
  detail::validate_options(options.search);
  detail::require_positive("max_age_s", options.max_age_s);
  check_survey(plan.survey);
  const SurveyPlan timed = detail::retimed(plan);
  if (std::ranges::any_of(timed.flights, &Flight::airborne)) {
    detail::refuse("the plan has drones in the air; a commander begins with all on the ground");
  }
  for (const Fault& fault : verify(timed)) {
    detail::refuse("the plan is not safe to fly: {}; replan it", fault.message);
  }
  live_ = std::make_unique<detail::LiveSurvey>(timed, std::move(options));
}

SWARMPLAN_INLINE SurveyCommander::~SurveyCommander() = default;

SWARMPLAN_INLINE std::optional<std::string> SurveyCommander::report(const AircraftReport& report,
                                                                    double now_s) {
  try {
    live_->drone_at(report.drone);
    detail::require_non_negative("now_s", now_s);
    detail::require_non_negative("time_s", report.time_s);
    detail::require_between("battery", report.battery.value_or(0), 0, 1);
    detail::require_between("height_m", report.height_m, -1e4, 1e4);
    detail::require_position("the drone", report.position);
  } catch (const InputError& error) {
    return error.what();
  }
  detail::LiveDrone& drone = live_->drones[report.drone];
  if (auto reason =
          detail::untimely(report.time_s, drone.heard_s, now_s, live_->options.max_age_s)) {
    return reason;
  }
  const detail::Vec2 fix = live_->frame().to_metres(report.position);
  if (fix.norm() > limits::survey_radius_m) {
    return fmt::format("implausible: {:.0f} km from the area", fix.norm() / 1000);
  }
  using Verdict = detail::FixFilter::Verdict;
  const Verdict verdict = drone.fixes.judge(fix, report.time_s);
  if (verdict == Verdict::implausible) {
    return drone.fixes.objection_to(fix);
  }
  live_->take(report, fix, verdict == Verdict::follows);
  return std::nullopt;
}

SWARMPLAN_INLINE void SurveyCommander::lose(std::size_t drone) {
  detail::LiveDrone& craft = live_->drone_at(drone);
  craft.lost = true;
  ++live_->revision;
  if (craft.awaits_handover()) {
    withdraw(drone, 0);
  }
}

SWARMPLAN_INLINE void SurveyCommander::recall(std::size_t drone) {
  live_->drone_at(drone).recalled = true;
  ++live_->revision;
}

SWARMPLAN_INLINE void SurveyCommander::add_zone(const Region& zone) { live_->add_zone(zone); }

SWARMPLAN_INLINE void SurveyCommander::set_wind(const Wind& wind) {
  FlightModel model = live_->survey.model;
  model.wind = wind;
  detail::validate_model(model);
  live_->survey.model = model;
  live_->note_event("the wind has changed");
}

SWARMPLAN_INLINE void SurveyCommander::add_sighting(const Sighting& sighting) {
  live_->add_sighting(sighting);
}

SWARMPLAN_INLINE Situation SurveyCommander::assess(double now_s) const {
  detail::require_non_negative("now_s", now_s);
  return detail::Assessor(*live_, now_s).run();
}

SWARMPLAN_INLINE Proposal SurveyCommander::propose(double now_s, double begins_s) const {
  detail::require_non_negative("now_s", now_s);
  detail::require_between("begins_s", begins_s, now_s, now_s + 3600);
  return detail::Proposer(*live_, now_s, begins_s).run();
}

SWARMPLAN_INLINE void SurveyCommander::accept(const Proposal& proposal) {
  detail::LiveSurvey& live = *live_;
  if (proposal.revision != live.revision ||
      proposal.plan.survey.fleet.size() != live.drones.size()) {
    detail::refuse("the proposal is out of date; propose again");
  }
  for (const Flight& flight : proposal.plan.flights) {
    if (flight.waypoints.size() < 2 || std::ranges::count(proposal.changed, flight.drone) == 0) {
      detail::refuse("the proposal has a flight that is too short, or not of a changed drone");
    }
  }
  std::ranges::for_each(proposal.changed, [&](std::size_t drone) { live.drone_at(drone); });
  const auto missed_m = [&] {
    return detail::total_length_m(
        detail::Prospects(live, proposal.begins_s, proposal.begins_s).missed());
  };
  live.second_tries += missed_m() > live.beyond_help_m + live.survey.swath_m / 2 ? 1U : 0U;
  for (const std::size_t index : proposal.changed) {
    detail::LiveDrone& drone = live.drones[index];
    drone.upcoming.clear();
    if (drone.flying) {
      drone.flying->superseded = true;
    }
    live.survey.fleet[index].launch = proposal.plan.survey.fleet[index].launch;
  }
  live.plan = proposal.plan;
  live.issue_orders(proposal.begins_s);
  live.events = {};
  live.beyond_help_m = missed_m();
  ++live.revision;
}

SWARMPLAN_INLINE const Order* SurveyCommander::next_order(std::size_t drone) const {
  const std::vector<detail::Course>& upcoming = live_->drone_at(drone).upcoming;
  return upcoming.empty() ? nullptr : &upcoming.front().order;
}

SWARMPLAN_INLINE void SurveyCommander::confirm_loaded(std::size_t drone) {
  if (next_order(drone) == nullptr) {
    detail::refuse("'{}' has no order to load", live_->name_of(drone));
  }
  live_->drones[drone].loaded = live_->drones[drone].upcoming.front();
}

SWARMPLAN_INLINE void SurveyCommander::confirm_begun(std::size_t drone) {
  detail::LiveDrone& craft = live_->drone_at(drone);
  if (!craft.loaded) {
    detail::refuse("'{}' has no order loaded", live_->name_of(drone));
  }
  detail::Course course = *craft.loaded;
  course.superseded =
      craft.upcoming.empty() || craft.upcoming.front().order.number != course.order.number;
  if (!course.superseded) {
    craft.upcoming.erase(craft.upcoming.begin());
  }
  course.follow(craft.at, 0, 0);
  craft.flying = std::move(course);
  craft.loaded.reset();
  craft.activity = Activity::on_mission;
  ++live_->revision;
}

SWARMPLAN_INLINE void SurveyCommander::withdraw(std::size_t drone, double retry_s) {
  detail::LiveDrone& craft = live_->drone_at(drone);
  if (craft.awaits_handover()) {
    craft.upcoming.erase(craft.upcoming.begin());
  }
  craft.retry_s = retry_s;
  live_->note_event(fmt::format("'{}' did not get its new mission", live_->name_of(drone)));
}

SWARMPLAN_INLINE const Survey& SurveyCommander::survey() const { return live_->survey; }

SWARMPLAN_INLINE SurveyPlan SurveyCommander::record() const {
  return detail::Proposer(*live_, 0, 0).record();
}

SWARMPLAN_INLINE std::vector<Line> SurveyCommander::ground_seen() const {
  const detail::GroundSeen seen = live_->tracks.all();
  std::vector<Line> lines;
  lines.reserve(seen.tracks.size());
  for (std::size_t track = 0; track < seen.tracks.size(); ++track) {
    lines.push_back({seen.tracks[track], seen.swaths_m[track]});
  }
  return lines;
}

}  // namespace swarmplan::field
