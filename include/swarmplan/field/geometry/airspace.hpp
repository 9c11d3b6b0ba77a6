#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <vector>

#include "swarmplan/field/geometry/edge_set.hpp"
#include "swarmplan/field/geometry/shape.hpp"
#include "swarmplan/model/graph.hpp"

namespace swarmplan::detail {

/// Shortest paths in the space that drones may use. They bend only at corners of obstacles, and
/// only where they graze them, so the graph between the corners is sparse. Threads may share one.
class Airspace {
 public:
  /// How far a path may stray outside the free space, so that it can run along its edge.
  static constexpr double tolerance_m = 0.02;

  /// A corner that a point can see and graze, and how far off it is.
  struct Sight {
    std::uint32_t corner;
    double metres;
  };
  /// A point in the free space, made ready for many queries.
  struct Port {
    Vec2 point;
    std::vector<Sight> sights;
  };

  explicit Airspace(const Shape& free)
      : walls_(free.offset(tolerance_m).edges()), outline_(free.edges()) {
    for (const Rings& rings : free.polygons()) {
      for (const Polyline& ring : rings) {
        add_corners(ring);
      }
    }
    connect_corners();
  }

  /// Whether a segment that begins in the free space stays in it.
  [[nodiscard]] bool clear(const Segment& segment) const { return !walls_.crosses(segment); }
  [[nodiscard]] bool holds(const Segment& segment) const {
    return walls_.encloses(segment.from) && clear(segment);
  }
  [[nodiscard]] std::vector<Segment> clip(const Segment& segment) const {
    return holds(segment) ? std::vector{segment} : outline_.clip(segment);
  }

  [[nodiscard]] Port port(const Vec2& point) const {
    Port result{point, {}};
    for (std::uint32_t corner = 0; corner < corners_.size(); ++corner) {
      const Vec2& at = corners_[corner].at;
      if (corners_[corner].grazed_from(point) && clear({point, at})) {
        result.sights.push_back({corner, (at - point).norm()});
      }
    }
    return result;
  }

  /// Visits the corners strictly between the two; returns false if there is no way.
  template <class Visit>
  [[nodiscard]] bool route(const Port& from, const Port& to, Visit visit) const {
    return clear({from.point, to.point}) || detour(from, to, visit);
  }
  /// Appends them.
  bool route(const Vec2& from, const Vec2& to, Polyline& course) const {
    return clear({from, to}) ||
           detour(port(from), port(to), [&](const Vec2& corner) { course.push_back(corner); });
  }
  [[nodiscard]] bool connects(const Vec2& from, const Vec2& to) const {
    Polyline course;
    return route(from, to, course);
  }

 private:
  struct Corner {
    Vec2 at;
    Vec2 heading_in;
    Vec2 heading_out;

    /// Whether a line from the point touches the obstacle here without going into it.
    [[nodiscard]] bool grazed_from(const Vec2& point) const {
      const double first = cross(heading_in, point - at);
      const double second = cross(heading_out, point - at);
      return std::min(first, second) <= 2 * tolerance_m &&
             std::max(first, second) >= -2 * tolerance_m;
    }
  };
  /// The shortest way from one corner to another: its length, and the next corner on it.
  struct Way {
    double metres = infinity;
    std::uint32_t next = 0;
  };

  void add_corners(const Polyline& ring) {
    for (std::size_t vertex = 0; vertex < ring.size(); ++vertex) {
      const Vec2& at = ring[vertex];
      const Vec2 in = (at - ring[(vertex + ring.size() - 1) % ring.size()]).normalized();
      const Vec2 out = (ring[(vertex + 1) % ring.size()] - at).normalized();
      if (cross(in, out) < 0) {
        corners_.push_back({at, in, out});
      }
    }
  }

  void connect_corners() {
    std::vector<std::vector<Sight>> sights(corners_.size());
    for (std::uint32_t one = 0; one < corners_.size(); ++one) {
      for (std::uint32_t other = 0; other < one; ++other) {
        const Segment line{corners_[one].at, corners_[other].at};
        if (corners_[one].grazed_from(line.to) && corners_[other].grazed_from(line.from) &&
            clear(line)) {
          sights[one].push_back({other, line.length()});
          sights[other].push_back({one, line.length()});
        }
      }
    }
    for (std::uint32_t goal = 0; goal < corners_.size(); ++goal) {
      ways_to_.push_back(ways_to(goal, sights));
    }
  }

  /// Dijkstra's algorithm.
  static std::vector<Way> ways_to(std::uint32_t goal,
                                  const std::vector<std::vector<Sight>>& sights) {
    using Entry = std::pair<double, std::uint32_t>;
    std::vector<Way> ways(sights.size());
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    ways[goal] = {0, goal};
    for (open.emplace(0, goal); !open.empty();) {
      const auto [metres, corner] = open.top();
      open.pop();
      if (metres > ways[corner].metres) {
        continue;
      }
      for (const Sight& sight : sights[corner]) {
        if (metres + sight.metres < ways[sight.corner].metres) {
          ways[sight.corner] = {metres + sight.metres, corner};
          open.emplace(metres + sight.metres, sight.corner);
        }
      }
    }
    return ways;
  }

  template <class Visit>
  [[nodiscard]] bool detour(const Port& from, const Port& to, Visit visit) const {
    Way best;
    std::uint32_t last = 0;
    for (const Sight& arrival : to.sights) {
      for (const Sight& departure : from.sights) {
        const double metres =
            departure.metres + ways_to_[arrival.corner][departure.corner].metres + arrival.metres;
        if (metres < best.metres) {
          best = {metres, departure.corner};
          last = arrival.corner;
        }
      }
    }
    if (best.metres == infinity) {
      return false;
    }
    for (std::uint32_t corner = best.next; corner != last; corner = ways_to_[last][corner].next) {
      visit(corners_[corner].at);
    }
    visit(corners_[last].at);
    return true;
  }

  EdgeSet walls_;
  EdgeSet outline_;
  std::vector<Corner> corners_;
  std::vector<std::vector<Way>> ways_to_;
};

}  // namespace swarmplan::detail
