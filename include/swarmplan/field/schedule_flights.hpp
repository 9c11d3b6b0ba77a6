#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "swarmplan/field/site.hpp"
#include "swarmplan/mission/timetable.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Sets when each flight begins, so that no two drones climb from or descend to one spot at once.
/// A drone on the ground waits there. One in the air holds at its last waypoint but one.
class FlightScheduler {
 public:
  FlightScheduler(field::SurveyPlan& plan, const Site& site)
      : plan_(&plan), site_(&site), diaries_(site.pads.size()), ready_s_(site.pads.size()) {}

  /// A flight's `begins_s` is, until now, the earliest that it may.
  void run() {
    std::vector<field::Flight*> order;
    order.reserve(plan_->flights.size());
    for (field::Flight& flight : plan_->flights) {
      order.push_back(&flight);
    }
    // Those in the air first, and of them the emptiest; on the ground, the longest flight first.
    sort_by(order, [](const field::Flight* flight) {
      return flight->airborne ? std::tuple(std::size_t{0}, flight->battery_left)
                              : std::tuple(flight->sortie + 1, -flight->duration_s);
    });
    for (field::Flight* flight : order) {
      book(*flight);
      ready_s_[flight->drone] = flight->begins_s + flight->duration_s + plan_->survey.swap_s;
    }
  }

 private:
  PadDiary& diary_of(std::size_t drone) {
    constexpr double same_spot_m = 10;
    for (std::size_t other = 0; other < drone; ++other) {
      if ((site_->pads[other].point - site_->pads[drone].point).norm() < same_spot_m) {
        return diary_of(other);
      }
    }
    return diaries_[drone];
  }

  void book(field::Flight& flight) {
    const field::Survey& survey = plan_->survey;
    PadDiary& diary = diary_of(flight.drone);
    flight.begins_s = std::max(flight.begins_s, ready_s_[flight.drone]);
    const double ends_s = flight.begins_s + flight.duration_s;
    const PadDiary::Use landing{ends_s - survey.model.landing_s(flight.altitude_m), ends_s};
    if (!flight.airborne) {
      const double climb_s = survey.model.takeoff_s(flight.altitude_m);
      flight.begins_s += diary.book({{flight.begins_s, flight.begins_s + climb_s}, landing});
      return;
    }
    const double hold_s = std::ceil(diary.book({landing}));
    if (hold_s == 0) {
      return;
    }
    const field::Aircraft& craft = survey.fleet[flight.drone];
    const double stop_s = survey.model.turn_s({1, 0, 0}, {-1, 0, 0}, craft.speed_mps);
    const double battery_left = flight.battery_left - (hold_s + stop_s) / craft.flight_time_s;
    if (battery_left < survey.model.reserve) {
      diary.insist(landing);
      plan_->warnings.push_back(fmt::format(
          "'{}' lands while another drone does, and has no battery to wait: land one of them by "
          "hand, clear of the launch point",
          craft.name));
      return;
    }
    diary.insist({landing.from_s + hold_s, landing.until_s + hold_s + stop_s});
    flight.waypoints[flight.waypoints.size() - 2].hold_s = hold_s;
    flight.waypoints.back().time_s += hold_s + stop_s;
    flight.duration_s += hold_s + stop_s;
    flight.battery_left = battery_left;
  }

  field::SurveyPlan* plan_;
  const Site* site_;
  std::vector<PadDiary> diaries_;
  std::vector<double> ready_s_;
};

}  // namespace swarmplan::detail
