#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "swarmplan/field/situation.hpp"
#include "swarmplan/link/protocol/firmware.hpp"

namespace swarmplan::detail {

/// Which flight lies where among the items aboard.
///
/// ArduPilot writes an upload over the mission that it is flying, item by item. So in the air, the
/// items that it is yet to fly are sent again as they are, and the new flight goes beside them:
/// after their landing, or over items already flown. Wherever the upload stops, the drone has a
/// whole way home. Setting the current item then changes flights in one step.
struct Stowage {
  struct Slot {
    std::size_t order = 0;
    std::size_t first = 0;
    std::vector<std::size_t> waypoints{};  ///< By item: the one that it flies to, or comes before.

    [[nodiscard]] std::size_t end() const { return first + waypoints.size(); }
    [[nodiscard]] bool holds(std::size_t item) const { return item >= first && item < end(); }
  };

  std::vector<MissionItem> items{};
  std::optional<Slot> live{};    ///< That it is flying.
  std::optional<Slot> staged{};  ///< Read back, and not yet begun.
  bool held = false;             ///< We have told it to hold, and not yet seen it go on.
  bool overwritten = false;      ///< An upload may have broken `live`.

  /// What is aboard once the order is in place of everything.
  [[nodiscard]] static Stowage alone(const field::Survey& survey, const field::Order& order,
                                     Firmware firmware) {
    Stowage next;
    next.items.assign(firmware.first_item(), {MissionItem::waypoint,
                                              MissionItem::above_sea,
                                              {},
                                              survey.fleet[order.flight.drone].launch});
    next.put(survey, order, firmware, firmware.first_item());
    return next;
  }

  /// The same with the order beside `flown`, of which `item` is the current one.
  [[nodiscard]] Stowage beside(const Slot& flown, std::size_t item, const field::Survey& survey,
                               const field::Order& order, Firmware firmware) const {
    Stowage next = *this;
    next.items.resize(flown.end());
    const std::size_t needed = mission_steps(survey, order.flight).size();
    const bool fits_before =
        firmware.first_item() + needed + fixed_mission_steps <= std::max(item, flown.first);
    next.put(survey, order, firmware, fits_before ? firmware.first_item() : flown.end());
    if (fits_before && next.live) {  // What it has flown is given up.
      Slot& kept = *next.live;
      const std::size_t lost = std::max(kept.first, firmware.first_item() + needed) - kept.first;
      kept.first += lost;
      kept.waypoints.erase(kept.waypoints.begin(),
                           kept.waypoints.begin() + static_cast<std::ptrdiff_t>(lost));
    }
    return next;
  }

 private:
  void put(const field::Survey& survey, const field::Order& order, Firmware firmware,
           std::size_t first) {
    Slot slot{order.number, first};
    for (const MissionStep& step : mission_steps(survey, order.flight)) {
      items.resize(std::max(items.size(), slot.end() + 1));
      items[slot.end()] = mission_item(survey, order.flight, step, firmware.autopilot);
      slot.waypoints.push_back(step.waypoint);
    }
    staged = slot;
  }
};

}  // namespace swarmplan::detail
