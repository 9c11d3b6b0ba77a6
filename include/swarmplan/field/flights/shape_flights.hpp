#pragma once

#include <vector>

#include "swarmplan/field/shares/share_out.hpp"

namespace swarmplan::detail {

/// The fourth stage's value: each flight's line, not yet placed in time.
struct ShapedFlights {
  SitePointer site;
  std::vector<ShapedFlight> flights{};  ///< A drone's stand in the order of its sorties.
  Lanes left{};
  Warnings warnings{};
};

/// One flight, or several if it has too many waypoints for a file.
inline void add_flights(ShapedFlights& shaped, Share share) {
  const Site& site = *shaped.site;
  const std::size_t drone = share.drone;
  std::size_t parts = 0;
  while (share.airborne || !share.lanes.empty()) {
    Lanes later;
    const Share head = shape_shortened(site, share, later, [&](const ShapedFlight& flight) {
                         return flight.small_enough(site);
                       }).share;
    ShapedFlight flight = shape_shortened(
        site, head, shaped.left,
        [&](const ShapedFlight& shorter) { return shorter.fits && shorter.small_enough(site); });
    if (share.airborne || !flight.share.lanes.empty()) {
      shaped.flights.push_back(std::move(flight));
      ++parts;
    } else if (head.lanes.empty()) {  // Not even the way to its first lane fits a file.
      shaped.left.push_back(later.front());
      later.erase(later.begin());
    }
    share = parts > 0 ? fresh_share(site, drone) : share;
    share.lanes = std::move(later);
  }
  if (parts > 1) {
    shaped.warnings.push_back(
        fmt::format("a flight of '{}' has more waypoints than a file may; it is split into {} "
                    "flights, each on a full battery",
                    site.name_of(drone), parts));
  }
}

/// The fourth stage. The search prices a flight piece by piece; here it is timed whole, and
/// shortened if that shows it not to fit.
inline ShapedFlights shape_flights(const SharedLanes& shared) {
  ShapedFlights shaped{.site = shared.site, .left = shared.left, .warnings = shared.site->warnings};
  for (Share share : shared.shares) {
    share.lanes = join_lanes(share.lanes);
    add_flights(shaped, std::move(share));
  }
  if (shaped.flights.empty() && !shared.site->start.under_way &&
      shared.left.size() < shaped.left.size()) {
    refuse("no flight can reach a lane and return within the waypoints that a file may have");
  }
  return shaped;
}

}  // namespace swarmplan::detail
