#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/coverage_grid.hpp"
#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

inline field::Track track_of(const field::Flight& flight) {
  field::Track track;
  for (const field::Waypoint& waypoint : flight.waypoints) {
    track.push_back(waypoint.position);
  }
  return track;
}

/// The ground within half a swath of some tracks.
struct GroundSeen {
  std::vector<field::Track> tracks{};
  std::vector<double> swaths_m{};
  std::vector<field::TrackHeights> heights{};  ///< Over terrain.

  void add(field::Track track, double swath_m, std::optional<field::TrackHeights> flown_at = {}) {
    if (track.size() > 1) {
      tracks.push_back(std::move(track));
      swaths_m.push_back(swath_m);
      if (flown_at) {
        heights.push_back(std::move(*flown_at));
      }
    }
  }

  [[nodiscard]] Shape shape(const Projection& projection) const {
    std::vector<Shape> strips;
    strips.reserve(tracks.size());
    for (std::size_t index = 0; index < tracks.size(); ++index) {
      strips.push_back(projection.nothing.strip_along(to_metres(projection.frame, tracks[index]),
                                                      swaths_m[index] / 2));
    }
    return projection.nothing.union_of(strips);
  }

  void draw_on(CoverageGrid& grid, const field::LocalFrame& frame) const {
    for (std::size_t index = 0; index < tracks.size(); ++index) {
      grid.use_swath(swaths_m[index]);
      grid.add(to_metres(frame, tracks[index]));
    }
  }
};

}  // namespace swarmplan::detail
