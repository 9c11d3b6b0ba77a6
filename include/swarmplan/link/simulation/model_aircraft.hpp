#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/timing/time_flight.hpp"
#include "swarmplan/link/protocol/firmware.hpp"

namespace swarmplan::detail {

/// Flies a list of items by the planner's own model, with a crew that changes its battery. It is
/// for training, and proves nothing about a plan.
class ModelAircraft {
 public:
  ModelAircraft(const field::Survey& survey, std::size_t drone, double charge)
      : battery(charge),
        frame_(survey.fleet[drone].launch),
        rates_(performance_of(survey, drone)),
        swap_s_(survey.swap_s) {}

  std::vector<MissionItem> items;
  std::size_t item = 0;
  Mode mode = Mode::other;
  bool armed = false;
  double battery;
  bool swaps_battery = true;  ///< Its crew does so for a new mission, and twice unasked.

  [[nodiscard]] field::LatLon position() const { return frame_.to_lat_lon(ground_under(at_)); }
  [[nodiscard]] double height_m() const { return at_.z(); }
  [[nodiscard]] bool on_ground() const { return !flown_; }

  void go_to_item(std::size_t number) {
    item = number;
    under_way_ = false;
  }

  void advance(double seconds) {
    constexpr double disarms_after_s = 10;
    idled_s_ = armed && !flown_ ? idled_s_ + seconds : 0;
    armed = armed && idled_s_ < disarms_after_s;
    if (!flown_ && (!armed || mode != Mode::mission)) {
      rested_s_ += seconds;
      battery = swaps_battery && rested_s_ > swap_s_ ? 1 : battery;
      return;
    }
    flown_ = true;
    use(seconds);
    if (battery == 0) {
      come_down();
    }
    under_way_ = under_way_ && mode == Mode::mission;
    while (seconds > 0 && flown_ && mode == Mode::mission && item < items.size()) {
      if (!under_way_) {
        begin_item();
      }
      const double spent_s = std::min(seconds, move_s_ + wait_s_);
      const Vec3 step =
          move_s_ > 0 ? Vec3((goal_ - at_) * std::min(1.0, spent_s / move_s_)) : Vec3(goal_ - at_);
      at_ += step;
      use(items[item].command == MissionItem::takeoff
              ? 0
              : Performance::battery_s_per_m_climbed * std::max(0.0, step.z()));
      wait_s_ -= std::max(0.0, spent_s - move_s_);
      move_s_ = std::max(0.0, move_s_ - spent_s);
      seconds -= spent_s;
      if (move_s_ + wait_s_ < 1e-9) {
        end_item();
      }
    }
  }

 private:
  void use(double battery_s) {
    battery = std::max(0.0, battery - battery_s / rates_.flight_time_s);
  }

  void begin_item() {
    const MissionItem& now = items[item];
    under_way_ = true;
    goal_ = at_;
    move_s_ = wait_s_ = 0;
    if (now.command == MissionItem::change_speed) {
      speed_mps_ = now.parameters[1];
    } else if (now.command == MissionItem::takeoff) {
      goal_.z() = now.altitude_m;
      move_s_ = rates_.takeoff_s(now.altitude_m);
      heading_.setZero();
    } else if (now.command == MissionItem::land) {
      goal_.z() = now.altitude_m;
      move_s_ = rates_.landing_s(at_.z() - now.altitude_m);
    } else if (now.command == MissionItem::waypoint) {
      goal_ = at_height(frame_.to_metres(now.position), now.altitude_m);
      LegClock clock(rates_, at_, heading_);
      clock.fly_to(goal_, speed_mps_);
      move_s_ = clock.seconds();
      wait_s_ = now.parameters[0];
      heading_ = ground_under(goal_ - at_).normalized();
    }
  }

  void end_item() { items[item].command == MissionItem::land ? come_down() : go_to_item(item + 1); }

  void come_down() {
    armed = flown_ = false;
    rested_s_ = 0;
    swaps_battery = ++landings_ <= 2;
    at_.z() = 0;
    go_to_item(0);
  }

  field::LocalFrame frame_;
  Performance rates_;
  double swap_s_;
  Vec3 at_ = Vec3::Zero();
  Vec3 goal_ = Vec3::Zero();
  Vec2 heading_ = Vec2::Zero();
  double speed_mps_ = rates_.speed_mps;
  double move_s_ = 0;
  double wait_s_ = 0;
  double rested_s_ = -infinity;
  double idled_s_ = 0;  ///< Armed, on the ground.
  bool under_way_ = false;
  bool flown_ = false;
  int landings_ = 0;
};

}  // namespace swarmplan::detail
