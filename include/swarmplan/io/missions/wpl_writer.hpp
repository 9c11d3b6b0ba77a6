#pragma once

#include <string>

#include "swarmplan/io/missions/geofence.hpp"
#include "swarmplan/io/missions/mavlink_mission.hpp"

namespace swarmplan::detail {

/// Row 0 is home, and is not flown.
inline std::string wpl_text(field::LatLon home, std::vector<MissionItem> items) {
  items.insert(items.begin(), {MissionItem::waypoint, MissionItem::above_sea, {}, home});
  std::string text = "QGC WPL 110\n";
  for (std::size_t row = 0; row < items.size(); ++row) {
    const MissionItem& item = items[row];
    text += fmt::format("{}\t{:d}\t{}\t{}\t{}\t{}\t{}\t0\t{:.8f}\t{:.8f}\t{}\t1\n", row, row == 0,
                        item.frame, item.command, item.parameters[0], item.parameters[1],
                        item.parameters[2], item.position.lat, item.position.lon, item.altitude_m);
  }
  return text;
}

/// Mission Planner ignores the fence of a `.plan`, and loads one from such rows.
inline std::vector<MissionItem> fence_items(const Geofence& fence) {
  using Item = MissionItem;
  std::vector<Item> items;
  for (const auto& [ring, inclusion] : fence.polygons) {
    for (const field::LatLon vertex : ring) {
      items.push_back({inclusion ? Item::inclusion_vertex : Item::exclusion_vertex,
                       Item::above_home,
                       {static_cast<double>(ring.size())},
                       vertex});
    }
  }
  for (const auto& [circle, inclusion] : fence.circles) {
    items.push_back({inclusion ? Item::inclusion_circle : Item::exclusion_circle,
                     Item::above_home,
                     {circle.radius_m},
                     circle.centre});
  }
  return items;
}

}  // namespace swarmplan::detail
