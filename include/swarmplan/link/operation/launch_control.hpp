#pragma once

#include <string>
#include <vector>

#include "swarmplan/field/situation.hpp"
#include "swarmplan/link/operation/preflight.hpp"

namespace swarmplan::detail {

/// Keeps the checks of a vehicle up to date, and takes it off. Times are the link's.
class LaunchControl {
 public:
  explicit LaunchControl(RemoteVehicle& vehicle) : vehicle_(&vehicle) {}

  std::vector<std::string> objections;  ///< To taking off, or to its own return home.
  std::vector<std::string> advice;

  [[nodiscard]] bool passed() const { return vehicle_->knows_parameters() && objections.empty(); }

  /// As after a reboot.
  void forget_checks() { checked_ = 0; }

  /// The parameters are read for each order, and again while the crew may be putting them right.
  void check(const field::Survey& survey, const field::Order& order, double now_s) {
    constexpr double period_s = 1;
    constexpr double rereading_s = 5;
    return_height_m_ = order.flight.return_height_m.value_or(0);
    if (checked_ != order.number || (!objections.empty() && vehicle_->knows_parameters() &&
                                     now_s > reread_s_ && now_s < checked_s_ + period_s)) {
      vehicle_->want_parameters(Preflight::parameters_of(vehicle_->firmware));
      checked_ = order.number;
      reread_s_ = now_s + rereading_s;
      checked_s_ = -infinity;
    }
    if (vehicle_->knows_parameters() && now_s >= checked_s_ + period_s) {
      Preflight findings(survey, order.flight, *vehicle_);
      objections = std::move(findings.objections);
      advice = std::move(findings.advice);
      checked_s_ = now_s;
    }
  }

  /// In the air. A new mission may go over higher ground than the drone was checked for.
  void watch(const field::Order* order) {
    if (order != nullptr) {
      return_height_m_ = order->flight.return_height_m.value_or(0);
      if (std::exchange(checked_, order->number) != order->number) {
        vehicle_->want_parameters(Preflight::parameters_of(vehicle_->firmware));
      }
    }
    objections.clear();
    if (std::string text = Preflight::objection_to_return(*vehicle_, return_height_m_);
        !text.empty()) {
      objections.push_back(std::move(text));
    }
  }

  /// One step of three: a mode that allows arming, arming, and starting the mission.
  void launch(double now_s) {
    const bool repeats = std::exchange(was_armed_, vehicle_->armed) == vehicle_->armed;
    if ((repeats && now_s < repeat_s_) || vehicle_->changes_mode()) {
      return;
    }
    if (vehicle_->armed) {
      vehicle_->command(MAV_CMD_MISSION_START);
    } else if (vehicle_->mode == vehicle_->firmware.arming_mode()) {
      vehicle_->command(MAV_CMD_COMPONENT_ARM_DISARM, {1});
    } else {
      vehicle_->change_mode(vehicle_->firmware.arming_mode());
      return;
    }
    repeat_s_ = now_s + Patience::usual_s;
  }

 private:
  RemoteVehicle* vehicle_;
  std::size_t checked_ = 0;  ///< The order's number.
  double checked_s_ = 0;
  double reread_s_ = 0;
  double return_height_m_ = 0;
  bool was_armed_ = false;
  double repeat_s_ = 0;
};

}  // namespace swarmplan::detail
