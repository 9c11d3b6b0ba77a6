#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "swarmplan/field/command/prospects.hpp"
#include "swarmplan/field/timetable/waits.hpp"

namespace swarmplan::detail {

/// Says how a survey stands: what each drone is doing, what is wrong, and who may take off.
class Assessor {
 public:
  Assessor(const LiveSurvey& live, double now_s)
      : live_(&live), now_s_(now_s), prospects_(live, now_s, now_s) {}

  field::Situation run() {
    constexpr double ample_s = 600;
    situation_ = {.coverage = live_->ground.share_seen(), .leeway_s = ample_s};
    for (std::size_t drone = 0; drone < live_->drones.size(); ++drone) {
      situation_.drones.push_back(describe(drone));
      raise_alarms(drone);
    }
    warn_of_conflicts();
    // Halfway from one plan to the next, neither says where the drones are going.
    if (std::ranges::none_of(live_->drones, &LiveDrone::awaits_handover)) {
      give_reasons();
      clear_for_takeoff();
    }
    situation_.finished =
        situation_.reasons.empty() &&
        std::ranges::all_of(situation_.drones, [](const field::AircraftSituation& drone) {
          return drone.status == Status::landed ||
                 (drone.status == Status::lost && drone.ahead.empty());
        });
    return situation_;
  }

 private:
  using Status = field::AircraftSituation::Status;
  using Prospect = Prospects::Prospect;

  static Status status_of(const LiveDrone& drone, const Prospect& prospect) {
    if (drone.lost || prospect.overdue) {
      return Status::lost;
    }
    if (!drone.airborne()) {
      return drone.upcoming.empty() ? Status::landed : Status::waiting;
    }
    if (prospect.silent) {
      return Status::silent;
    }
    if (!drone.follows_mission()) {
      return drone.activity == field::Activity::holding ? Status::holding : Status::piloted;
    }
    return prospect.course && prospect.course->homeward ? Status::returning : Status::flying;
  }

  [[nodiscard]] field::AircraftSituation describe(std::size_t index) const {
    const LiveDrone& drone = live_->drones[index];
    const Prospect& prospect = prospects_.drones[index];
    const Vec3& at = prospect.silent ? prospect.at : drone.at;
    field::AircraftSituation result{
        .status = status_of(drone, prospect),
        .position = live_->frame().to_lat_lon(ground_under(at)),
        .height_m = at.z() - drone.datum_m,
        .battery = prospect.silent ? prospect.battery : drone.charge.battery};
    if (const std::optional<Course>& course = prospect.course;
        course && drone.airborne() && !prospect.overdue) {
      const field::Track track = track_of(course->order.flight);
      field::Track& rest = result.ahead.emplace_back(1, result.position);
      rest.insert(rest.end(), track.begin() + static_cast<std::ptrdiff_t>(course->next()),
                  track.end());
      result.zone_in_s =
          course->crosses_zone ? std::optional(until_zone_s(prospect.way)) : std::nullopt;
    }
    for (const Course& course : drone.upcoming) {
      result.ahead.push_back(track_of(course.order.flight));
    }
    if (drone.airborne()) {
      result.battery_for_home =
          std::min(1.0, prospects_.home_s(index, at) / prospect.performance.flight_time_s);
    } else if (!drone.upcoming.empty()) {
      result.needs_battery = !Prospects::fits(prospect, drone.upcoming.front().line(), true);
    }
    return result;
  }

  void raise_alarms(std::size_t index) {
    const LiveDrone& drone = live_->drones[index];
    const Prospect& prospect = prospects_.drones[index];
    const field::AircraftSituation& now = situation_.drones[index];
    const auto alarm = [&](bool applies, std::string_view text) {
      if (applies) {
        situation_.alarms.push_back(fmt::format("'{}' {}", live_->name_of(index), text));
      }
    };
    alarm(prospect.overdue && !drone.lost,
          "is overdue: it has been silent for longer than it can have flown");
    alarm(prospect.silent && now.status == Status::waiting && now_s_ > live_->options.max_age_s,
          "is not heard");
    alarm(now.status == Status::silent, "is silent; it is taken to be flying its mission");
    alarm(now.status == Status::piloted,
          "is not flying our mission; its pilot must keep it clear of the others");
    if (!drone.airborne() || now.status == Status::lost) {
      return;
    }
    alarm(!drone.has_gauge, "reports no battery level; the model's is shown");
    alarm(now.battery + 2 * LiveDrone::gauge_step <
              now.battery_for_home + prospect.performance.reserve,
          now.battery < now.battery_for_home ? "has too little battery to get home; land it by hand"
                                             : "will land with less than its reserve");
    alarm(prospect.course && prospect.course->order.flight.stranded,
          "is STRANDED; watch it, and see the plan's warnings");
    if (const double in_s = now.zone_in_s.value_or(infinity); in_s < infinity) {
      alarm(true, "has a mission that enters a no-fly zone or its margin");
      situation_.leeway_s = std::min(situation_.leeway_s, in_s);
    }
  }

  /// Less the time to stop.
  [[nodiscard]] double until_zone_s(const Trajectory& way) const {
    constexpr double stopping_s = 4;
    const Shape& zones = live_->new_zones;
    for (const Motion& motion : way) {
      const Segment leg{ground_under(motion.from), ground_under(motion.to)};
      if (leg.length() == 0 || !zones.intersects(zones.line(std::array{leg.from, leg.to}))) {
        continue;
      }
      const int steps = 1 + static_cast<int>(std::min(motion.to_s - motion.from_s, 1e3));
      int step = 0;
      while (step < steps &&
             !zones.intersects(zones.line(std::array{leg.from, leg.at((step + 1.0) / steps)}))) {
        ++step;
      }
      return std::max(0.0, motion.from_s + step - stopping_s);
    }
    return infinity;
  }

  void warn_of_conflicts() {
    const auto about_to_turn = [&](std::size_t index) {
      return live_->drones[index].awaits_handover() && live_->drones[index].follows_mission();
    };
    for (const auto& [one, other, after_s] : prospects_.conflicts) {
      if (about_to_turn(one) || about_to_turn(other)) {
        continue;
      }
      situation_.alarms.push_back(fmt::format("'{}' and '{}' are on course to come too close",
                                              live_->name_of(one), live_->name_of(other)));
      situation_.leeway_s = std::min(situation_.leeway_s, after_s);
    }
  }

  void give_reasons() {
    /// Ground that a drone fails to see again and again is not worth another flight.
    constexpr std::size_t most_second_tries = 8;
    situation_.reasons = live_->events.reasons;
    for (const Prospect& prospect : prospects_.drones) {
      if (!prospect.complaint.empty()) {
        situation_.reasons.push_back(prospect.complaint);
      }
    }
    if (situation_.reasons.empty() && live_->second_tries < most_second_tries &&
        total_length_m(prospects_.missed()) > live_->beyond_help_m + live_->survey.swath_m / 2) {
      situation_.reasons.emplace_back("some ground was missed");
    }
  }

  /// In the timetable's order, each as early as the drones in the air and those before it allow.
  void clear_for_takeoff() {
    constexpr double turn_kept_s = 60;  // For a drone that is not ready.
    Traffic traffic;
    std::vector<std::size_t> waiting;
    for (std::size_t index = 0; index < live_->drones.size(); ++index) {
      const Prospect& prospect = prospects_.drones[index];
      traffic.add(index, prospect.way);
      if (situation_.drones[index].status == Status::waiting &&
          prospect.standing == Prospects::Standing::free && prospect.complaint.empty() &&
          !situation_.drones[index].needs_battery) {
        waiting.push_back(index);
      }
    }
    const auto planned_s = [&](std::size_t index) {
      return live_->drones[index].upcoming.front().order.flight.begins_s;
    };
    sort_by(waiting, planned_s);
    for (const std::size_t index : waiting) {
      const bool ready = live_->drones[index].activity == field::Activity::ready &&
                         !prospects_.drones[index].silent;
      if (ready || now_s_ < planned_s(index) + turn_kept_s) {
        const FlightLine& line = live_->drones[index].upcoming.front().line();
        const FlightTimes times = time_flight(prospects_.drones[index].performance, line, true);
        const double wait_s =
            first_clear_takeoff_s(traffic, index, trajectory_of(line, times, true, 0), 0);
        traffic.add(index, trajectory_of(line, times, true, wait_s));
        situation_.drones[index].takeoff_in_s = ready ? std::optional(wait_s) : std::nullopt;
      }
    }
  }

  const LiveSurvey* live_;
  double now_s_;
  Prospects prospects_;
  field::Situation situation_;
};

}  // namespace swarmplan::detail
