#pragma once

#include <string>

#include "swarmplan/io/missions/mavlink_mission.hpp"

namespace swarmplan::detail {

/// A `.waypoints` file. Row 0 is home, and is not flown.
inline std::string wpl_text(const field::Survey& survey, const field::Flight& flight) {
  std::vector<MissionItem> items = mission_items(survey, flight);
  items.insert(items.begin(), {MissionItem::waypoint, 0, {}, survey.fleet.at(flight.drone).launch});
  std::string text = "QGC WPL 110\n";
  for (std::size_t row = 0; row < items.size(); ++row) {
    const MissionItem& item = items[row];
    text += fmt::format("{}\t{:d}\t{}\t{}\t{}\t{}\t{}\t0\t{:.8f}\t{:.8f}\t{}\t1\n", row, row == 0,
                        item.frame, item.command, item.parameters[0], item.parameters[1],
                        item.parameters[2], item.position.lat, item.position.lon, item.altitude_m);
  }
  return text;
}

}  // namespace swarmplan::detail
