#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "swarmplan/field/command/live_survey.hpp"
#include "swarmplan/field/verdict/separation_rule.hpp"

namespace swarmplan::detail {

/// Where each drone will be at some moment, and whether its missions will still hold.
class Prospects {
 public:
  /// Of a drone, as a replan must treat it.
  enum class Standing : std::uint8_t {
    absent,  ///< Its work goes to the others.
    bound,   ///< It cannot be given a mission just now, and goes on with its own.
    free
  };

  struct Prospect : Forecast {
    Performance performance{};
    Standing standing = Standing::free;
    bool silent = false;
    bool overdue = false;     ///< Silent for so long that it cannot be flying.
    std::string complaint{};  ///< Why it needs another mission.
  };

  Prospects(const LiveSurvey& live, double now_s, double time_s) : live_(&live) {
    constexpr double overdue_s = 60;
    for (std::size_t index = 0; index < live.drones.size(); ++index) {
      const LiveDrone& drone = live.drones[index];
      const Performance performance = live.performance(index);
      Prospect& prospect =
          drones.emplace_back(Prospect{forecast_of(drone, performance, time_s), performance});
      prospect.silent = !drone.heard_s || now_s - *drone.heard_s > live.options.max_age_s;
      prospect.overdue = prospect.silent && prospect.down_for_s > overdue_s;
      if (prospect.overdue) {
        prospect.way.clear();
      }
      prospect.standing = standing_of(drone, prospect, now_s);
      if (const std::string_view complaint = complaint_of(drone, prospect); !complaint.empty()) {
        prospect.complaint = fmt::format("'{}' {}", live.name_of(index), complaint);
      }
    }
    for (std::size_t other = 0; other < drones.size(); ++other) {
      for (std::size_t one = 0; one < other; ++one) {
        check_separation(one, other);
      }
    }
  }

  struct Conflict {
    std::size_t one;
    std::size_t other;
    double after_s;
  };

  std::vector<Prospect> drones;
  std::vector<Conflict> conflicts;

  /// Whether a line can be flown down to the reserve, give or take what a gauge cannot tell.
  static bool fits(const Prospect& prospect, const FlightLine& line, bool takes_off) {
    constexpr double from_rest_s = 5;  // The clock starts a line from rest, though the drone moves.
    return time_flight(prospect.performance, line, takes_off).battery_s <=
           prospect.performance.usable_s(prospect.battery + LiveDrone::gauge_step) + from_rest_s;
  }

  /// The battery that a drone in the air needs to get home. Over hills the estimate is high, as it
  /// climbs first; its own mission may then be the shorter way.
  [[nodiscard]] double home_s(std::size_t index, const Vec3& from) const {
    const Prospect& prospect = drones[index];
    const std::optional<Course>& course = prospect.course;
    const bool on_course = course && !prospect.overdue;
    const double estimate_s =
        live_->ways.battery_s(prospect.performance, from, live_->survey.fleet[index].launch,
                              on_course ? course->line().back().at.z() : from.z());
    const bool leads_home = on_course &&
                            live_->drones[index].activity != field::Activity::piloted &&
                            (!course->crosses_zone || course->descends());
    if (!leads_home) {
      return estimate_s;
    }
    const double mission_s = time_flight(prospect.performance, course->rest(), false).battery_s;
    return course->descends() ? mission_s : std::min(estimate_s, mission_s);
  }

  /// By sortie, the lanes that a drone is yet to fly.
  [[nodiscard]] std::vector<std::vector<field::Lane>> intended(std::size_t index) const {
    const LiveDrone& drone = live_->drones[index];
    std::vector<std::vector<field::Lane>> sorties;
    if (drones[index].standing == Standing::absent ||
        (drone.recalled && drones[index].standing == Standing::free)) {
      return sorties;
    }
    if (drone.airborne() && !drone.awaits_handover()) {
      const std::optional<Course>& course = drones[index].course;
      sorties.push_back(course ? course->lanes_ahead(live_->frame()) : std::vector<field::Lane>{});
    }
    for (const Course& course : drone.upcoming) {
      sorties.push_back(course.order.flight.lanes);
    }
    return sorties;
  }

  /// The lanes whose ground has not been seen, and that nobody means to fly or knows to be left.
  [[nodiscard]] Lanes missed() const {
    SampledGround expected = live_->ground;
    expected.leave_out(live_->hidden);
    expected.sweep(lanes_in(live_->frame(), live_->plan.open_lanes));
    for (std::size_t index = 0; index < drones.size(); ++index) {
      if (drones[index].standing != Standing::absent) {
        expected.sweep(track_under(drones[index].passed), live_->survey.swath_of(index));
      }
      for (const std::vector<field::Lane>& lanes : intended(index)) {
        expected.sweep(lanes_in(live_->frame(), lanes));
      }
    }
    return expected.take_missed(live_->owed);
  }

 private:
  static Standing standing_of(const LiveDrone& drone, const Prospect& prospect, double now_s) {
    constexpr double lowest_m = 10;  // A take-off is not interrupted below this.
    if (drone.lost || drone.stood_down || prospect.overdue ||
        drone.activity == field::Activity::piloted || (drone.recalled && !drone.airborne())) {
      return Standing::absent;
    }
    const std::optional<Course>& course = prospect.course;
    const bool busy =
        course && drone.follows_mission() &&
        (course->descends() || (course->next() == 0 && !course->order.flight.airborne &&
                                prospect.at.z() < drone.datum_m + lowest_m));
    return drone.airborne() && (prospect.silent || busy || now_s < drone.retry_s) ? Standing::bound
                                                                                  : Standing::free;
  }

  static std::string_view absence_of(const LiveDrone& drone, const Prospect& prospect) {
    if (drone.lost || prospect.overdue) {
      return drone.lost ? "is lost" : "is overdue";
    }
    return drone.recalled ? "is recalled" : "has been taken over by its pilot";
  }

  static std::string_view complaint_of(const LiveDrone& drone, const Prospect& prospect) {
    if (prospect.standing != Standing::free) {
      return prospect.standing == Standing::absent && drone.has_work() ? absence_of(drone, prospect)
                                                                       : "";
    }
    if (std::ranges::any_of(drone.upcoming, &Course::crosses_zone)) {
      return "has a flight to come that a zone is in the way of";
    }
    if (drone.airborne()) {
      return complaint_in_the_air(drone, prospect);
    }
    const bool too_low = !drone.upcoming.empty() &&
                         !drone.upcoming.front().order.flight.swaps_battery &&
                         !fits(prospect, drone.upcoming.front().line(), true);
    return too_low ? "has too little battery for its next flight" : "";
  }

  static std::string_view complaint_in_the_air(const LiveDrone& drone, const Prospect& prospect) {
    const std::optional<Course>& course = prospect.course;
    if (drone.recalled && !(course && course->homeward)) {
      return "is recalled";
    }
    if (!course || course->superseded || !drone.follows_mission()) {
      return "has no mission of the present plan";
    }
    if (course->crosses_zone) {
      return "has a zone in its way";
    }
    return !course->order.flight.lanes.empty() && !fits(prospect, course->rest(), false) &&
                   std::ranges::any_of(course->rest(), &FlightPoint::searching)
               ? "has too little battery for its mission"
               : "";
  }

  /// A timetable allows for 30 s of slip. Once most of that is used up, one of the two gives way.
  void check_separation(std::size_t one, std::size_t other) {
    constexpr double least_slip_s = 10;
    const std::optional<double> after_s =
        first_conflict_s(drones[one].way, drones[other].way, least_slip_s);
    if (!after_s) {
      return;
    }
    conflicts.push_back({one, other, *after_s});
    const auto can_give_way = [&](std::size_t index) {
      const std::optional<Course>& course = drones[index].course;
      return drones[index].standing == Standing::free && !(course && course->order.flight.stranded);
    };
    if (const std::size_t yields = can_give_way(other) ? other : one;
        can_give_way(yields) && drones[yields].complaint.empty()) {
      drones[yields].complaint = fmt::format("'{}' and '{}' would come too close",
                                             live_->name_of(one), live_->name_of(other));
    }
  }

  const LiveSurvey* live_;
};

}  // namespace swarmplan::detail
