#pragma once

#include "swarmplan/mission/commander.hpp"
#include "swarmplan/model/segment.hpp"

namespace swarmplan {

SWARMPLAN_INLINE Commander::Commander(PointProblem problem, Plan<> plan, CommanderOptions options)
    : problem_(std::move(problem)), plan_(std::move(plan)), options_(std::move(options)) {
  detail::require_verified(problem_, plan_);
  detail::validate_options(options_.search);
  detail::require_positive("period_s", options_.period_s);
  detail::require_non_negative("max_age_s", options_.max_age_s);
  detail::require_non_negative("reach_m", options_.reach_m);
  is_searched_.resize(problem_.graph.size());
  for (const Drone<>& drone : problem_.fleet) {
    enrol(drone);
  }
}

SWARMPLAN_INLINE std::optional<std::string> Commander::report(const Telemetry& telemetry,
                                                              double now_s) {
  if (auto reason = objection(telemetry, now_s)) {
    return reason;
  }
  const std::size_t drone = telemetry.drone;
  DroneState<>& state = state_.drones[drone];
  Log& log = logs_[drone];
  using Verdict = detail::FixFilter::Verdict;
  const Verdict verdict = log.fixes.judge(telemetry.position, telemetry.time_s);
  if (verdict == Verdict::implausible) {
    return log.fixes.objection_to(telemetry.position);
  }
  if (verdict == Verdict::relocates && log.time_s) {
    // What was decided from the wrong position is decided again.
    event_ = true;
    if (std::exchange(log.stranded, false) && !log.recalled && state.airborne()) {
      state.status = DroneStatus::flying;
    }
  }
  if (log.time_s && state.airborne() && telemetry.airborne) {
    const double flight_time_s = problem_.fleet[drone].flight_time_s;
    log.drain.add(telemetry.time_s - *log.time_s,
                  (state.battery - telemetry.battery) * flight_time_s, flight_time_s);
  }
  note_searched(telemetry, verdict == Verdict::follows);
  note_take_off_or_landing(drone, telemetry.airborne);
  log.time_s = telemetry.time_s;
  state.position = telemetry.position;
  state.battery = telemetry.battery;
  state.drain = log.drain.value();
  return std::nullopt;
}

SWARMPLAN_INLINE void Commander::lose(std::size_t drone) {
  state_of(drone).status = DroneStatus::out;
  event_ = true;
}

SWARMPLAN_INLINE void Commander::recall(std::size_t drone) {
  DroneState<>& state = state_of(drone);
  state.status = state.airborne() ? DroneStatus::returning : DroneStatus::out;
  logs_[drone].recalled = true;
  event_ = true;
}

SWARMPLAN_INLINE std::size_t Commander::add(Drone<> drone) {
  PointProblem larger = problem_;
  larger.fleet.push_back(drone);
  validate(larger);
  problem_ = std::move(larger);
  plan_.tours.emplace_back();
  enrol(drone);
  event_ = true;
  return problem_.fleet.size() - 1;
}

SWARMPLAN_INLINE void Commander::set_wind(const Wind& wind) {
  PointProblem windy = problem_;
  windy.model.wind = wind;
  detail::validate_fields(windy);
  problem_ = std::move(windy);
  event_ = true;
}

SWARMPLAN_INLINE std::vector<std::size_t> Commander::update(double now_s) {
  const bool due = now_s >= replanned_s_ + options_.period_s && any_left_out();
  if (!event_ && !due && all_tours_fit()) {
    return {};
  }
  // Allowing for a noisy gauge saves replanning at each of its dips.
  FleetState<> cautious = state_;
  for (std::size_t index = 0; index < logs_.size(); ++index) {
    DroneState<>& drone = cautious.drones[index];
    drone.drain = logs_[index].drain.cautious();
    drone.battery = std::max(0.0, drone.battery - logs_[index].drain.jitter());
  }
  Replanned<> result = replan(problem_, plan_, cautious, options_.search);
  plan_ = std::move(result.plan);
  for (const std::size_t drone : result.stranded) {
    logs_[drone].stranded = true;
    state_.drones[drone].status = DroneStatus::returning;
  }
  event_ = false;
  replanned_s_ = now_s;
  ++replans_;
  return result.changed;
}

SWARMPLAN_INLINE std::vector<NodeId> Commander::path(std::size_t drone) const {
  require_drone(drone);
  const DroneState<>& state = state_.drones[drone];
  const std::vector<NodeId>& tour = plan_.tours[drone].nodes;
  std::vector<NodeId> nodes;
  if (state.status == DroneStatus::out || (tour.empty() && !state.airborne())) {
    return nodes;
  }
  for (std::size_t place = 1; place + 1 < tour.size(); ++place) {
    if (!is_searched_[tour[place]] && state.status != DroneStatus::returning) {
      nodes.push_back(tour[place]);
    }
  }
  nodes.push_back(problem_.fleet[drone].landing());
  return nodes;
}

SWARMPLAN_INLINE void Commander::enrol(const Drone<>& drone) {
  state_.drones.push_back({.status = drone.airborne ? DroneStatus::flying : DroneStatus::ready,
                           .position = problem_.graph.position(drone.start),
                           .battery = drone.battery});
  logs_.push_back({.fixes = {problem_.graph.position(drone.start), drone.speed_mps}});
}

SWARMPLAN_INLINE void Commander::require_drone(std::size_t drone) const {
  if (drone >= logs_.size()) {
    detail::refuse("drone is {}; there are only {} drones, numbered from 0", drone, logs_.size());
  }
}

SWARMPLAN_INLINE std::optional<std::string> Commander::objection(const Telemetry& telemetry,
                                                                 double now_s) const {
  try {
    require_drone(telemetry.drone);
    detail::require_non_negative("now_s", now_s);
    detail::require_non_negative("time_s", telemetry.time_s);
    detail::require_between("battery", telemetry.battery, 0, 1);
    for (const double metres : telemetry.position) {
      detail::require_between("position", metres, -limits::coordinate_m, limits::coordinate_m);
    }
    for (const NodeId node : telemetry.reached) {
      detail::require_node("a node of reached", node, is_searched_.size());
    }
  } catch (const InputError& error) {
    return error.what();
  }
  const DroneState<>& state = state_.drones[telemetry.drone];
  const std::optional<double>& last_s = logs_[telemetry.drone].time_s;
  if (state.status == DroneStatus::out) {
    return fmt::format("drone {} is out of the mission", telemetry.drone);
  }
  return detail::untimely(telemetry.time_s, last_s, now_s, options_.max_age_s);
}

SWARMPLAN_INLINE void Commander::mark_searched(NodeId node) {
  if (!is_searched_[node]) {
    is_searched_[node] = true;
    state_.searched.push_back(node);
  }
}

SWARMPLAN_INLINE void Commander::note_searched(const Telemetry& telemetry, bool flew_here) {
  for (const NodeId node : telemetry.reached) {
    mark_searched(node);
  }
  if (options_.reach_m == 0 || !flew_here || !telemetry.airborne) {
    return;
  }
  // A node that was missed must not hide the ones after it, so all of the path is looked at.
  const detail::Segment flown{state_.drones[telemetry.drone].position, telemetry.position};
  for (const NodeId node : path(telemetry.drone)) {
    if (flown.distance_to(problem_.graph.position(node)) <= options_.reach_m) {
      mark_searched(node);
    }
  }
}

SWARMPLAN_INLINE void Commander::note_take_off_or_landing(std::size_t drone, bool airborne) {
  DroneState<>& state = state_.drones[drone];
  Drone<>& craft = problem_.fleet[drone];
  if (airborne && !state.airborne()) {
    state.status = DroneStatus::flying;
    mark_searched(craft.start);
  } else if (!airborne && state.airborne()) {
    state.status = state.status == DroneStatus::flying ? DroneStatus::ready : DroneStatus::out;
    event_ = event_ || path(drone).size() > 1;
    mark_searched(craft.start = craft.landing());
    craft.delay_s = 0;
    plan_.tours[drone] = {};
  }
}

SWARMPLAN_INLINE bool Commander::all_tours_fit() const {
  for (std::size_t drone = 0; drone < logs_.size(); ++drone) {
    const std::vector<NodeId> nodes = path(drone);
    if (nodes.empty() || logs_[drone].stranded) {
      continue;
    }
    // A problem of this path alone, so that the check does not grow with the graph.
    const DroneState<>& state = state_.drones[drone];
    Drone<> craft = problem_.fleet[drone];
    std::vector<Eigen::Vector2d> points{state.airborne() ? state.position
                                                         : problem_.graph.position(craft.start)};
    std::vector<NodeId> visits;
    for (const NodeId node : nodes) {
      visits.push_back(points.size());
      points.push_back(problem_.graph.position(node));
    }
    craft.start = 0;
    craft.end = visits.back();
    craft.airborne = state.airborne();
    craft.battery = state.battery;
    craft.flight_time_s /= state.drain;
    const PointProblem rest{
        PointGraph<>(std::move(points)), {craft}, {}, problem_.model, problem_.low_battery};
    if (detail::whole_tour(detail::FlightCosts(rest, 0), visits).nodes.empty()) {
      return false;
    }
  }
  return true;
}

SWARMPLAN_INLINE bool Commander::any_left_out() const {
  std::vector<bool> planned = is_searched_;
  for (std::size_t drone = 0; drone < logs_.size(); ++drone) {
    for (const NodeId node : path(drone)) {
      planned[node] = true;
    }
  }
  for (NodeId node = 0; node < planned.size(); ++node) {
    if (!planned[node] && problem_.reward(node) > 0) {
      return true;
    }
  }
  return false;
}

}  // namespace swarmplan
