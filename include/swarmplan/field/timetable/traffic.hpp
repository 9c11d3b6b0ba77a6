#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/geometry/unit_square.hpp"
#include "swarmplan/field/timing/trajectory.hpp"

namespace swarmplan::detail {

/// The flights that have their place in the timetable, and when others may pass them.
class Traffic {
 public:
  void add(std::size_t drone, const Trajectory& trajectory) {
    for (std::size_t motion = 0; motion < trajectory.size(); ++motion) {
      if (motion % run_length == 0) {
        runs_.push_back({drone});
      }
      runs_.back().motions.push_back(trajectory[motion]);
      runs_.back().box.include(trajectory[motion]);
    }
  }

  /// A drone that has no flight yet is taken to stay where it is for a while.
  void add_unplanned(std::size_t drone, const Vec3& point, double seconds) {
    add(drone, {{point, point, 0, seconds}});
    runs_.back().unplanned = true;
  }

  void remove(std::size_t drone) {
    std::erase_if(runs_, [&](const Run& run) { return run.drone == drone; });
  }

  /// Takes out the drones that have no flight yet and are too close to a point; returns where they
  /// are.
  std::vector<Vec3> remove_those_too_close(std::size_t drone, const Vec3& point) {
    std::vector<Vec3> places;
    std::erase_if(runs_, [&](const Run& run) {
      const Motion& last = run.motions.back();
      if (run.drone == drone || !run.unplanned || !meeting_delays_s({point, point, 0, 0}, last)) {
        return false;
      }
      places.push_back(last.to);
      return true;
    });
    return places;
  }

  /// Appends the delays, from `least_s` on, at which a drone's motion would break the separation.
  void add_forbidden_delays(std::size_t drone, const Motion& motion, double least_s,
                            std::vector<Span>& delays_s) const {
    Box box;
    box.include(motion);
    for (const Run& run : runs_) {
      if (run.drone == drone || run.motions.back().to_s + slip_s < motion.from_s + least_s ||
          !box.near(run.box)) {
        continue;
      }
      for (const Motion& other : run.motions) {
        if (const std::optional<Span> meeting = meeting_delays_s(motion, other)) {
          delays_s.push_back({meeting->from - slip_s, meeting->to + slip_s});
        }
      }
    }
  }

  /// How many pairs of motions break the separation.
  [[nodiscard]] double conflicts_of(std::size_t drone, const Trajectory& trajectory) const {
    std::vector<Span> forbidden;
    for (const Motion& motion : trajectory) {
      add_forbidden_delays(drone, motion, 0, forbidden);
    }
    return static_cast<double>(std::ranges::count_if(
        forbidden, [](const Span& span) { return span.from < 0 && span.to > 0; }));
  }

 private:
  // A little more than the rule, so that rounding never breaks it.
  static constexpr double sideways_m = field::Separation::sideways_m + 0.05;
  static constexpr double height_m = field::Separation::height_m - 1e-6;
  static constexpr double slip_s = field::Separation::slip_s + 0.1;
  static constexpr std::size_t run_length = 8;

  struct Box {
    Vec3 low = Vec3::Constant(infinity);
    Vec3 high = Vec3::Constant(-infinity);

    void include(const Motion& motion) {
      low = low.cwiseMin(motion.from).cwiseMin(motion.to);
      high = high.cwiseMax(motion.from).cwiseMax(motion.to);
    }
    [[nodiscard]] bool near(const Box& other) const {
      const Vec3 gap = (low - other.high).cwiseMax(other.low - high);
      return gap.z() < height_m && gap.x() < sideways_m && gap.y() < sideways_m;
    }
  };

  struct Run {
    std::size_t drone;
    Trajectory motions{};
    Box box{};
    bool unplanned = false;
  };

  /// The delays of `one` at which the two are too close at some moment. The circle that is to be
  /// kept clear is taken as a polygon round it, which makes every condition linear.
  static std::optional<Span> meeting_delays_s(const Motion& one, const Motion& other) {
    constexpr int directions = 8;
    Box box;
    Box other_box;
    box.include(one);
    other_box.include(other);
    if (!box.near(other_box)) {
      return std::nullopt;
    }
    ClippedSquare places;
    const auto keep_within = [&](const Vec3& axis, double metres) {
      places.keep_within(axis.dot(one.from - other.from),
                         {axis.dot(one.to - one.from), axis.dot(other.from - other.to)}, metres);
    };
    keep_within({0, 0, 1}, height_m);
    for (int step = 0; step < directions && !places.empty(); ++step) {
      const double angle = std::numbers::pi * step / directions;
      keep_within({std::cos(angle), std::sin(angle), 0}, sideways_m);
    }
    Span delays_s;
    for (const Vec2& shares : places.corners()) {
      delays_s.include(std::lerp(other.from_s, other.to_s, shares.y()) -
                       std::lerp(one.from_s, one.to_s, shares.x()));
    }
    return places.empty() ? std::nullopt : std::optional(delays_s);
  }

  std::vector<Run> runs_;
};

}  // namespace swarmplan::detail
