#pragma once

#include <string>
#include <vector>

#include "swarmplan/link/operation/launch_control.hpp"
#include "swarmplan/link/operation/loader.hpp"

namespace swarmplan::detail {

/// Sees to it that one vehicle has, and flies, the commander's orders.
class Steward {
 public:
  /// What the rest of the operation allows just now.
  struct Leave {
    const field::AircraftSituation* situation;
    bool all_staged;  ///< Every drone in the air that is to change missions has its new one.
    bool launches;
    bool accepts;
  };

  Steward(std::size_t drone, Journal& journal, RemoteVehicle heard)
      : vehicle(std::move(heard)),
        drone_(drone),
        journal_(&journal),
        loader_(drone, journal, vehicle) {}
  Steward(const Steward&) = delete;
  Steward(Steward&&) = delete;
  Steward& operator=(const Steward&) = delete;
  Steward& operator=(Steward&&) = delete;
  ~Steward() = default;

  RemoteVehicle vehicle;
  LaunchControl launch_control{vehicle};
  std::string trouble;  ///< With the last mission that was sent, or with its telemetry.
  std::string fence_trouble;

  [[nodiscard]] bool loading() const {
    return loader_.carries(Loader::Cargo::beside) || loader_.carries(Loader::Cargo::alone);
  }

  [[nodiscard]] bool has_staged(const field::Order& order) const {
    return aboard().staged && aboard().staged->order == order.number;
  }

  /// Nothing is loaded into a drone that is armed on the ground, as it may lift at any moment.
  [[nodiscard]] bool armed_too_soon() const {
    const field::Order* order = journal_->commander().next_order(drone_);
    return vehicle.armed && !airborne_ && !aboard().live && order != nullptr && !has_staged(*order);
  }

  /// How long a new mission would take to load while it flies on. 0 if it has to hold for that.
  [[nodiscard]] double staging_s() const {
    const std::optional<Stowage::Slot>& live = aboard().live;
    return live && can_load_beside() ? loader_.seconds_per_item() *
                                           static_cast<double>(live->end() + live->waypoints.size())
                                     : 0;
  }

  void hear(const Frame& frame) {
    if (vehicle.is_overtaken(frame)) {
      return;
    }
    vehicle.hear(frame, journal_->clock.link_s());
    loader_.hear(frame);
    if (frame.msgid == MAVLINK_MSG_ID_HEARTBEAT) {
      note_mode();
    }
    note_beginning();
    if (frame.msgid == MAVLINK_MSG_ID_GLOBAL_POSITION_INT && vehicle.fix) {
      report(*vehicle.fix);
    }
  }

  void step(const Leave& leave) {
    vehicle.speak(link_s());
    doubts_ = doubts_ || std::exchange(vehicle.mission_replaced, false);
    if (const std::optional<Loader::Result> result = loader_.step()) {
      settle(*result);
    }
    const field::Order* order = journal_->commander().next_order(drone_);
    if (leave.situation->status == field::AircraftSituation::Status::lost) {
      goes_on_ = true;  // Our own hold is all that we undo.
      resume(leave);
    } else if (airborne_) {
      step_in_the_air(order != nullptr && order->flight.airborne ? order : nullptr, leave);
    } else if (order != nullptr && !order->flight.airborne) {
      step_on_the_ground(*order, leave);
    }
  }

 private:
  using Activity = field::Activity;
  using Cargo = Loader::Cargo;
  using Outcome = Transfer::Outcome;
  static constexpr int most_attempts = 3;

  [[nodiscard]] const Stowage& aboard() const { return journal_->aboard(drone_); }
  [[nodiscard]] const field::Survey& survey() const { return journal_->commander().survey(); }
  [[nodiscard]] double now_s() const { return journal_->clock.now_s(); }
  [[nodiscard]] double link_s() const { return journal_->clock.link_s(); }
  [[nodiscard]] bool holds() const { return aboard().held && vehicle.mode == Mode::hold; }
  [[nodiscard]] bool can_load_beside() const {
    return !vehicle.firmware.px4() && !full_ && !aboard().overwritten;
  }

  template <class Change>
  void restow(Change change, const Json& entry = Json::object()) {
    Stowage changed = aboard();
    change(changed);
    journal_->stow(drone_, changed, entry);
  }

  // Listening.

  void note_mode() {
    const bool lifted = vehicle.on_ground ? !*vehicle.on_ground
                                          : airborne_ || (vehicle.fix && vehicle.fix->height_m > 1);
    airborne_ = vehicle.armed && (vehicle.mode == Mode::mission || lifted);
    // A pilot who ends our hold keeps the drone, until they next change its mode.
    overruled_ =
        vehicle.mode == Mode::mission && airborne_ && (overruled_ || (held_before_ && !resumes_));
    held_before_ = holds();
    if (aboard().held && vehicle.mode != Mode::hold && !vehicle.changes_mode()) {
      resumes_ = false;
      restow([](Stowage& stowage) { stowage.held = false; });
    }
    if (!vehicle.armed && aboard().live) {
      journal_->stow(drone_, {});
    }
  }

  /// By taking off, or by turning up in the staged items: an answer may be lost, or we may have
  /// been away.
  void note_beginning() {
    const std::optional<Stowage::Slot>& staged = aboard().staged;
    if (!staged || !airborne_ || vehicle.mode != Mode::mission) {
      return;
    }
    const bool takes_off = aboard().items[staged->first].command == MissionItem::takeoff;
    if (takes_off || (aboard().live && staged->holds(vehicle.item.value_or(SIZE_MAX)))) {
      vehicle.item = takes_off ? std::nullopt : vehicle.item;
      begin();
    }
  }

  void begin() {
    restow([](Stowage& stowage) { stowage.live = std::exchange(stowage.staged, std::nullopt); },
           {{"begun", true}});
    vehicle.stop_pointing();
    waypoint_ = 0;
    attempts_ = 0;
    owed_a_mission_ = false;
    pointed_at_ = 0;
  }

  [[nodiscard]] Activity activity() const {
    if (!airborne_) {
      return ready_ ? Activity::ready : Activity::grounded;
    }
    if (holds()) {
      return resumes_ ? Activity::on_mission : Activity::holding;
    }
    return vehicle.mode == Mode::mission && aboard().live && !overruled_ ? Activity::on_mission
                                                                         : Activity::piloted;
  }

  void report(const RemoteVehicle::Fix& fix) {
    const std::optional<FleetClock::Stamp> stamp = journal_->clock.stamp(drone_, fix.boot_s);
    if (!stamp) {
      return;
    }
    if (stamp->rebooted) {
      doubts_ = true;
      launch_control.forget_checks();
    }
    const std::optional<Stowage::Slot>& live = aboard().live;
    if (const std::size_t item = vehicle.item.value_or(SIZE_MAX); live && live->holds(item)) {
      // A mission that has ended goes back to its first item before the drone says that it is down.
      const std::size_t waypoint = live->waypoints[item - live->first];
      waypoint_ = vehicle.mode == Mode::mission ? std::max(waypoint_, waypoint) : waypoint;
    } else if (live && !vehicle.item && !fresh_) {
      return;  // After a restart, where it is going is not known yet.
    }
    journal_->report(
        {drone_, stamp->time_s, fix.position, fix.height_m, vehicle.battery, activity(), waypoint_},
        fix.boot_s);
  }

  void settle(const Loader::Result& result) {
    const bool good = result.outcome == Outcome::confirmed;
    if (result.cargo == Cargo::fence) {
      settle_fence(result, good);
    } else if (result.cargo == Cargo::inspection) {
      settle_inspection(result, good);
    } else {
      settle_mission(result, good);
    }
  }

  void settle_fence(const Loader::Result& result, bool good) {
    fence_trouble = good ? "" : "its geofence was not loaded, as " + result.failure;
    if (!good && result.outcome != Outcome::unsupported && ++fence_attempts_ < most_attempts) {
      fenced_ = {};
    }
  }

  void settle_inspection(const Loader::Result& result, bool good) {
    doubts_ = result.outcome == Outcome::no_answer;
    if (!doubts_) {
      restow([&](Stowage& stowage) {
        stowage = good ? stowage : Stowage{.held = stowage.held};
        stowage.overwritten = false;
      });
    }
  }

  void settle_mission(const Loader::Result& result, bool good) {
    trouble = good ? "" : "its new mission was not loaded, as " + result.failure;
    full_ = result.outcome == Outcome::no_space && result.cargo == Cargo::beside;
    attempts_ += good || full_ ? 0 : 1;
    doubts_ = !good && (doubts_ || result.cargo == Cargo::alone);
    pause_until_s_ = good ? 0 : link_s() + (airborne_ || attempts_ < most_attempts ? 0.5 : 10);
    fresh_ = fresh_ || good;
  }

  [[nodiscard]] bool can_load() const {
    return !loader_.busy() && link_s() >= pause_until_s_ &&
           link_s() - vehicle.heard_s < 2 * Patience::usual_s;
  }

  /// Once for each flight and each new zone. Returns whether there is no more to do.
  bool see_to_fence(std::size_t order, const field::Track& track) {
    if (const Fenced wanted{order, survey().no_fly.size()}; fenced_ != wanted && can_load()) {
      fenced_ = wanted;
      loader_.load_fence(track);
    }
    return fenced_.first == order && !loader_.busy();
  }

  /// Makes the staged flight's first item the current one. Returns whether that worked, when known.
  std::optional<bool> point_at(const Stowage::Slot& staged) {
    const auto second = std::ranges::upper_bound(staged.waypoints, staged.waypoints.front());
    const auto first_waypoint = static_cast<std::size_t>(second - staged.waypoints.begin()) - 1;
    return vehicle.point_at(staged.first, staged.first + first_waypoint, link_s());
  }

  // On the ground.

  void step_on_the_ground(const field::Order& order, const Leave& leave) {
    const std::optional<Stowage::Slot>& staged = aboard().staged;
    if (!vehicle.armed && (doubts_ || !has_staged(order)) && can_load()) {
      pointed_at_ = 0;
      loader_.load_alone(order);
    } else if (staged && has_staged(order) && pointed_at_ != order.number &&
               point_at(*staged).value_or(false)) {
      pointed_at_ = order.number;
    }
    launch_control.check(survey(), order, link_s());
    ready_ = has_staged(order) && pointed_at_ == order.number &&
             see_to_fence(order.number, track_of(order.flight)) && launch_control.passed();
    if (ready_ && leave.launches && leave.situation->takeoff_in_s == 0.0) {
      launch_control.launch(link_s());
    }
  }

  // In the air.

  void step_in_the_air(const field::Order* order, const Leave& leave) {
    ready_ = false;
    launch_control.watch(order);
    const std::optional<Stowage::Slot>& live = aboard().live;
    const std::optional<double>& zone_in_s = leave.situation->zone_in_s;
    if (zone_in_s.value_or(infinity) < 1 &&
        (leave.accepts || owed_a_mission_ || order != nullptr)) {
      hold();
    }
    resume(leave);
    if (doubts_ && live && vehicle.item && can_load()) {
      loader_.inspect(*live, *vehicle.item);
    } else if (order != nullptr) {
      hand_over(*order, leave.all_staged);
    } else if (live && !leave.situation->ahead.empty()) {
      see_to_fence(live->order, leave.situation->ahead.front());
    }
  }

  void resume(const Leave& leave) {
    resumes_ = holds() && goes_on_ && !leave.situation->zone_in_s && aboard().live &&
               !aboard().overwritten;
    if (resumes_ && !vehicle.changes_mode()) {
      vehicle.change_mode(Mode::mission);
    }
  }

  void hold() {
    if (activity() == Activity::on_mission && !aboard().held) {
      goes_on_ = false;
      restow([](Stowage& stowage) { stowage.held = true; });
      vehicle.change_mode(Mode::hold);
    }
  }

  /// The new mission is loaded while the drone flies on to where it begins. If it is there before
  /// all are loaded, it holds: the new missions keep clear of each other, but not of the old ones.
  void hand_over(const field::Order& order, bool all_staged) {
    constexpr double early_s = 5;
    constexpr double late_s = 3;
    constexpr double longest_s = 120;
    constexpr double stopping_s = 1.5;
    constexpr double far_s = 6;
    const field::Flight& flight = order.flight;
    const double speed_mps = survey().fleet[drone_].speed_mps;
    const double away_s =
        vehicle.fix ? field::distance_m(vehicle.fix->position, flight.waypoints.front().position) /
                          speed_mps
                    : infinity;
    const double after_s = now_s() - flight.begins_s;
    const bool due = activity() == Activity::holding || after_s > late_s ||
                     (after_s > -early_s && away_s < stopping_s);
    const std::optional<Stowage::Slot>& staged = aboard().staged;
    const bool committed = has_staged(order) && !aboard().live;  // The old mission is gone.
    const bool astray = (due && away_s > far_s) || activity() == Activity::piloted;
    if (!loader_.carries(Cargo::alone) &&
        ((astray && !committed) || attempts_ >= most_attempts || after_s > longest_s)) {
      withdraw(astray);
    } else if (staged && has_staged(order) && due && (all_staged || astray)) {
      switch_to(*staged, !astray);
    } else {
      if (due) {
        hold();
      }
      if (!has_staged(order) && can_load()) {
        load_in_the_air(order);
      }
    }
  }

  void load_in_the_air(const field::Order& order) {
    const std::optional<Stowage::Slot>& live = aboard().live;
    if (live && vehicle.item && can_load_beside()) {
      loader_.load_beside(*live, *vehicle.item, order);
    } else if (activity() == Activity::holding) {
      loader_.load_alone(order);
    }
  }

  void switch_to(const Stowage::Slot& staged, bool goes_on) {
    if (const std::optional<bool> pointed = point_at(staged); pointed.value_or(false)) {
      goes_on_ = goes_on;
      resumes_ = goes_on && holds();
      begin();
    } else if (pointed.has_value()) {
      trouble = "it did not confirm the change to its new mission";
      ++attempts_;
    }
  }

  /// One that is only in the wrong place can be given another at once.
  void withdraw(bool astray) {
    constexpr double rest_s = 15;
    journal_->stow(drone_, aboard(), {{"withdrawn", now_s() + (astray ? 0 : rest_s)}});
    vehicle.stop_pointing();
    attempts_ = 0;
    owed_a_mission_ = true;
    goes_on_ = !astray;
  }

  using Fenced = std::pair<std::size_t, std::size_t>;  ///< The order, and the number of zones.

  std::size_t drone_;
  Journal* journal_;
  Loader loader_;
  bool airborne_ = false;
  bool ready_ = false;

  std::size_t waypoint_ = 0;
  bool doubts_ = true;    ///< Whether it has what `aboard` says, as after a restart or a reboot.
  bool fresh_ = false;    ///< We have loaded it since we started.
  bool full_ = false;     ///< It has no room for two missions.
  bool goes_on_ = false;  ///< If we hold it, the mission that it has is the one to go on with.
  bool resumes_ = false;
  bool held_before_ = false;  ///< At its last heartbeat.
  bool overruled_ = false;
  bool owed_a_mission_ = false;  ///< One was accepted for it, and withdrawn.
  int attempts_ = 0;
  int fence_attempts_ = 0;
  double pause_until_s_ = 0;
  std::size_t pointed_at_ = 0;
  Fenced fenced_;
};

}  // namespace swarmplan::detail
