#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

/// A `field::Lane` in local metres. It is flown whole, in either direction.
struct Lane : Segment {
  double swath_m = 0;  ///< A drone that sees less may not fly it.
  std::size_t id = 0;

  /// Another stretch of the same lane.
  [[nodiscard]] Lane over(const Segment& stretch) const { return {stretch, swath_m, id}; }
  [[nodiscard]] bool suits(double drone_swath_m) const {
    return swath_m <= drone_swath_m * (1 + 1e-9);
  }
};

using Lanes = std::vector<Lane>;
inline constexpr double shortest_lane_m = 1;

inline void append(Lanes& lanes, const Lanes& more) {
  lanes.insert(lanes.end(), more.begin(), more.end());
}

/// Gives those without an ID the ones after `last_id`; returns the last that it gave.
inline std::size_t number_lanes(Lanes& lanes, std::size_t last_id) {
  for (Lane& lane : lanes) {
    lane.id = lane.id == 0 ? ++last_id : lane.id;
  }
  return last_id;
}

inline double total_length_m(const Lanes& lanes) {
  double metres = 0;
  for (const Lane& lane : lanes) {
    metres += lane.length();
  }
  return metres;
}

inline Lanes lanes_in(const field::LocalFrame& frame, const std::vector<field::Lane>& stored) {
  Lanes lanes;
  for (const field::Lane& lane : stored) {
    lanes.push_back(
        {{frame.to_metres(lane.from), frame.to_metres(lane.to)}, lane.swath_m, lane.id});
  }
  return lanes;
}

inline field::Lane on_globe(const field::LocalFrame& frame, const Lane& lane, double along_m = 0) {
  return {lane.id, frame.to_lat_lon(lane.from), frame.to_lat_lon(lane.to), lane.swath_m, along_m};
}

/// The parts of the lanes that lie in the free space.
inline Lanes clip_lanes(const Airspace& airspace, const Lanes& lanes) {
  Lanes inside;
  for (const Lane& lane : lanes) {
    for (const Segment& part : airspace.clip(lane)) {
      if (part.length() >= shortest_lane_m) {
        inside.push_back(lane.over(part));
      }
    }
  }
  return inside;
}

/// Each lane in equal pieces of at most `length_m`.
inline Lanes cut_lanes(const Lanes& lanes, double length_m) {
  Lanes pieces;
  for (const Lane& lane : lanes) {
    const int count = std::max(1, static_cast<int>(std::ceil(lane.length() / length_m)));
    for (int piece = 0; piece < count; ++piece) {
      pieces.push_back(lane.over({lane.at(1.0 * piece / count), lane.at((piece + 1.0) / count)}));
    }
  }
  return pieces;
}

/// With pieces that continue one another made one again.
inline Lanes join_lanes(const Lanes& pieces) {
  Lanes lanes;
  for (const Lane& piece : pieces) {
    if (!lanes.empty() && lanes.back().id == piece.id &&
        (lanes.back().to - piece.from).norm() < 1e-6 &&
        Segment{lanes.back().from, piece.to}.distance_to(piece.from) < 1e-6) {
      lanes.back().to = piece.to;
    } else {
      lanes.push_back(piece);
    }
  }
  return lanes;
}

/// The first `metres` of the lanes, and the rest. No sliver of a lane is left on either side.
inline std::pair<Lanes, Lanes> split_lanes(const Lanes& lanes, double metres) {
  std::pair<Lanes, Lanes> parts;
  for (const Lane& lane : lanes) {
    const double kept_m = std::min(metres, lane.length() - shortest_lane_m);
    if (metres >= lane.length()) {
      parts.first.push_back(lane);
    } else if (kept_m >= shortest_lane_m) {
      const Vec2 cut = lane.at(kept_m / lane.length());
      parts.first.push_back(lane.over({lane.from, cut}));
      parts.second.push_back(lane.over({cut, lane.to}));
    } else {
      parts.second.push_back(lane);
    }
    metres -= lane.length();
  }
  return parts;
}

/// Each lane that was laid for more than `swath_m` as several side by side, to and fro.
inline Lanes narrow_lanes(const Airspace& airspace, const Lanes& lanes, double swath_m) {
  Lanes narrow;
  for (const Lane& lane : lanes) {
    const int count = lane.suits(swath_m) ? 1 : static_cast<int>(std::ceil(lane.swath_m / swath_m));
    const Vec2 side = lane.swath_m * Vec2(-lane.heading().y(), lane.heading().x());
    for (int pass = 0; pass < count; ++pass) {
      const Vec2 shift = ((pass + 0.5) / count - 0.5) * side;
      const Segment moved{lane.from + shift, lane.to + shift};
      narrow.push_back(
          {pass % 2 == 0 ? moved : moved.reversed(), std::min(swath_m, lane.swath_m), lane.id});
    }
  }
  return clip_lanes(airspace, narrow);
}

}  // namespace swarmplan::detail
