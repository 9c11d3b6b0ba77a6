#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/command/course.hpp"
#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/terrain/relief.hpp"

namespace swarmplan::detail {

/// A barometer's error. A drone that is under its altitude by no more sees its whole swath.
inline constexpr double height_error_m = 0.5;

/// The drones' fixes as a few straight legs, in the form that a replan counts as seen.
class FlownTracks {
 public:
  FlownTracks(const field::SurveyPlan& plan, const field::LocalFrame& frame)
      : frame_(frame),
        over_terrain_(plan.survey.terrain.has_value()),
        ended_{plan.flown, plan.flown_swaths_m, plan.flown_heights},
        open_(plan.survey.fleet.size()) {}

  void extend(std::size_t drone, const Sight& sight, const Vec3& from, const Vec3& to) {
    Open& track = open_[drone];
    const double swath_m = swath_at(sight, std::min(from.z(), to.z()));
    if (swath_m != track.sight.swath_m) {
      end(drone);
    }
    if (track.corners.empty()) {
      track = {.sight = sight, .corners = {{from}}};
      track.sight.swath_m = swath_m;
    }
    if (!is_straight(track, to)) {
      track.corners.push_back({track.tail.back()});
      track.tail.clear();
    }
    track.tail.push_back(to);
  }

  void end(std::size_t drone) {
    add_to(ended_, open_[drone]);
    open_[drone] = {};
  }

  /// Those that have ended keep their places in it.
  [[nodiscard]] GroundSeen all() const {
    GroundSeen seen = ended_;
    for (const Open& track : open_) {
      add_to(seen, track);
    }
    return seen;
  }

  void add_to(GroundSeen& seen, const Sight& sight, const FlightLine& line) const {
    const Polyline track = track_under(line);
    if (length_m(track) < 1 || sight.swath_m == 0) {
      return;
    }
    field::TrackHeights flown{sight.altitude_m};
    for (const FlightPoint& point : line) {
      flown.heights_m.push_back(point.at.z() + height_error_m);
    }
    seen.add(to_lat_lon(frame_, track), sight.swath_m,
             over_terrain_ ? std::optional(flown) : std::nullopt);
  }

 private:
  struct Open {
    Sight sight{};
    FlightLine corners{};
    std::vector<Vec3> tail{};  ///< The fixes since the last corner.
  };

  /// A track over terrain carries its heights. A level one has one swath, so it ends where that
  /// changes by a step.
  [[nodiscard]] double swath_at(const Sight& sight, double height_m) const {
    constexpr double steps = 50;
    if (over_terrain_) {
      return sight.swath_m;
    }
    const double share = std::floor(steps * (height_m + height_error_m) / sight.altitude_m) / steps;
    return height_m > sight.highest_m ? 0 : sight.swath_m * std::clamp(share, 0.0, 1.0);
  }

  static bool is_straight(const Open& track, const Vec3& to) {
    constexpr double tolerance_m = 0.25;
    constexpr std::size_t longest_tail = 1000;
    const Vec3& from = track.corners.back().at;
    const Segment leg{ground_under(from), ground_under(to)};
    return track.tail.size() < longest_tail &&
           std::ranges::all_of(
               track.tail,
               [&](const Vec3& fix) {
                 const double share = leg.share_nearest(ground_under(fix));
                 return (leg.at(share) - ground_under(fix)).norm() < tolerance_m &&
                        std::abs(std::lerp(from.z(), to.z(), share) - fix.z()) < 1;
               });
  }

  void add_to(GroundSeen& seen, const Open& track) const {
    if (!track.tail.empty()) {
      FlightLine line = track.corners;
      line.push_back({track.tail.back()});
      add_to(seen, track.sight, line);
    }
  }

  field::LocalFrame frame_;
  bool over_terrain_;
  GroundSeen ended_;
  std::vector<Open> open_;
};

}  // namespace swarmplan::detail
