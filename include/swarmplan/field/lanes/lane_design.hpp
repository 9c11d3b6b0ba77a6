#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "swarmplan/field/lanes/corridor.hpp"
#include "swarmplan/field/lanes/edge_lanes.hpp"
#include "swarmplan/field/lanes/slopes.hpp"
#include "swarmplan/field/lanes/sweep.hpp"
#include "swarmplan/field/lanes/wall_lanes.hpp"
#include "swarmplan/field/shares/routing.hpp"
#include "swarmplan/field/shares/trimmer.hpp"
#include "swarmplan/model/sort.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan::detail {

/// The grid's figure for a goal, with a little in hand for the grid's own error.
inline double floor_of_m2(const CoverageGrid& grid, double coverage_goal) {
  return grid.total_m2() * std::min(1.0, coverage_goal + 0.0005);
}

/// How long to look for better lanes. The first sweep is always laid.
struct LaneEffort {
  std::size_t sweeps = 24;  ///< The most that are tried.
  double limit_s = infinity;
  Stopwatch watch{};

  [[nodiscard]] bool out_of_time() const { return watch.seconds() > limit_s; }
};

/// Decides which lanes to fly over some ground, before it is known who flies them. It tries several
/// sweeps, and lanes along any corridors, routes each as one endless flight, patches what that
/// misses, trims it, and keeps the quickest.
class LaneDesigner {
 public:
  /// `drones` are those that the lanes are meant for.
  LaneDesigner(const Site& site, Shape ground, double swath_m,
               const std::vector<std::size_t>& drones)
      : site_(&site),
        ground_(std::move(ground)),
        swath_m_(swath_m),
        sight_(site.drones[drones.front()].sight),
        grid_(ground_, swath_m),
        floor_m2_(floor_of_m2(grid_, site.survey().coverage_goal)) {
    // One flight for each part of the airspace that has a launch point.
    for (const std::size_t drone : drones) {
      if (std::ranges::none_of(blank_, [&](const Share& share) {
            return site.airspace().connects(site.drones[share.drone].home.gate(),
                                            site.drones[drone].home.gate());
          })) {
        blank_.push_back({.drone = drone, .budget_s = endless_s, .swath_m = swath_m});
      }
    }
  }

  /// The lanes in the order, and the direction, of a good single tour.
  Lanes design(const LaneEffort& effort) {
    const std::map<double, std::vector<Shape>> lines = corridors();
    Shares best = best_sweep(lines.empty() ? effort : LaneEffort{.sweeps = 1});
    draw(*site_, best, grid_);
    double least_s = cost_s(best);
    for (int spare_passes = 0; spare_passes < 2 && !lines.empty(); ++spare_passes) {
      Shares shares = along_corridors(lines, spare_passes);
      if (const double seconds = cost_s(shares); seconds < least_s) {
        least_s = seconds;
        best = std::move(shares);
        forgone_m2 = std::max(0.0, floor_m2_ - grid_.seen_m2());
      }
    }
    return with_wall_lanes(with_useful_links(best));
  }

  /// Ground short of the goal that the design leaves on purpose: slivers along a corridor's bends.
  double forgone_m2 = 0;

 private:
  static constexpr double endless_s = 1e12;
  static constexpr std::size_t polishing_rounds = 4;

  /// A second is worth this share of the ground that it sees on average, where ground is short of
  /// the goal. Whoever asks for all the ground will wait for it.
  [[nodiscard]] double shortfall_rate() const {
    return site_->survey().coverage_goal < 0.999 ? 0.1 : 0.003;
  }

  /// The lines of the areas, by their width.
  [[nodiscard]] std::map<double, std::vector<Shape>> corridors() const {
    std::map<double, std::vector<Shape>> lines;
    for (const field::Region& area : site_->survey().areas) {
      for (const field::Line& line : area.lines) {
        if (const Polyline path = to_metres(site_->frame(), line.points);
            line.width_m > 0 && length_m(path) > swath_m_) {
          lines[line.width_m].push_back(ground_.line(path));
        }
      }
    }
    return lines;
  }

  /// Follows the corridors, and sweeps whatever else there is.
  Shares along_corridors(const std::map<double, std::vector<Shape>>& lines, int spare_passes) {
    const EdgeSet near_ground(ground_.simplified(swath_m_ / 20).offset(swath_m_ / 2).edges());
    Lanes lanes;
    std::vector<Shape> strips;
    for (const auto& [width_m, middles] : lines) {
      for (const Lane& lane :
           corridor_lanes(middles, width_m, swath_m_, drone(), spare_passes, shortfall_rate())) {
        for (const Segment& part : near_ground.clip(lane)) {
          lanes.push_back(lane.over(part));
        }
      }
      for (const Shape& middle : middles) {
        strips.push_back(ground_.strip_along(middle.simplified(swath_m_ / 100).points(),
                                             width_m / 2 + swath_m_ / 20));
      }
    }
    append(lanes, sweeps_of({ground_ - ground_.union_of(strips)}));
    Shares shares = blank_;
    route(shares, give_to_first(clip_lanes(site_->airspace(), lanes), shares));
    draw(*site_, shares, grid_);
    if (const Lanes patches = edge_lanes(*site_, grid_, swath_m_, 0.04); !patches.empty()) {
      route(shares, patches);
      draw(*site_, shares, grid_);
    }
    Trimmer(*site_, grid_, shares, floor_m2_).trim();
    return shares;
  }

  /// Sweeps of each part of the ground and, over terrain, of each slope.
  [[nodiscard]] std::vector<Lanes> candidates(std::size_t tries) const {
    const Hills* hills = site_->hills();
    std::vector<Lanes> found(hills != nullptr ? std::max<std::size_t>(1, tries / 3) : tries);
    for (const Shape& part : parts_in_order()) {
      const std::vector<Sweep> ranked = Sweeper(part, swath_m_, drone(), hills).best(found.size());
      for (std::size_t rank = 0; rank < found.size(); ++rank) {
        append(found[rank], ranked[rank].lanes);
      }
    }
    if (hills == nullptr) {
      return found;
    }
    const SlopeCutter cutter(ground_, swath_m_, drone(), hills->rough);
    std::size_t slopes_before = 1;
    for (const double cut_s : tries > 1 ? std::vector{120.0, 50.0, 20.0} : std::vector{60.0}) {
      const std::vector<Shape> slopes = cutter.slopes(cut_s);
      if (std::exchange(slopes_before, slopes.size()) != slopes.size()) {
        found.push_back(sweeps_of(slopes));
      }
    }
    return found;
  }

  /// The best for each.
  [[nodiscard]] Lanes sweeps_of(const std::vector<Shape>& shapes) const {
    Lanes lanes;
    for (const Shape& shape : shapes) {
      for (const Shape& part : shape.parts()) {
        append(lanes, Sweeper(part, swath_m_, drone(), site_->hills()).best(1).front().lanes);
      }
    }
    return lanes;
  }

  Shares best_sweep(const LaneEffort& effort) {
    // Small areas gain most from trying several sweeps, and can best afford it.
    const double lanes_about =
        std::sqrt(ground_.area()) / swath_m_ + static_cast<double>(ground_.parts().size());
    const double cost_about = lanes_about * (1 + lanes_about / 30) +
                              static_cast<double>(site_->free->shape.vertex_count()) / 10;
    const auto tries =
        std::clamp<std::size_t>(static_cast<std::size_t>(400 / cost_about), 1, effort.sweeps);
    Shares best = blank_;
    double least_s = infinity;
    for (const Lanes& lanes : candidates(tries)) {
      Shares shares = realise(clip_lanes(site_->airspace(), lanes));
      if (const double seconds = cost_s(shares); seconds < least_s) {
        least_s = seconds;
        best = std::move(shares);
      }
      if (effort.out_of_time()) {
        break;
      }
    }
    for (std::size_t round = 0;
         round < std::min(polishing_rounds, tries - 1) && !effort.out_of_time(); ++round) {
      Shares shares = best;
      polish(shares);
      if (const double seconds = cost_s(shares); seconds < least_s) {
        least_s = seconds;
        best = std::move(shares);
      } else {
        break;
      }
    }
    return best;
  }

  /// By place, so that the plan does not depend on the order of a file's features.
  [[nodiscard]] std::vector<Shape> parts_in_order() const {
    std::vector<Shape> parts = ground_.parts();
    sort_by(parts,
            [](const Shape& part) { return std::pair(part.centroid().x(), part.centroid().y()); });
    return parts;
  }

  [[nodiscard]] const Performance& drone() const {
    return site_->drones[blank_.front().drone].performance;
  }

  void route(Shares& shares, const Lanes& loose) const {
    Routing routing(*site_, shares, loose);
    routing.problem.low_battery.reset();
    const std::uint64_t iterations = std::min<std::uint64_t>(25 * routing.lane_count(), 50'000);
    routing.assign(visits_of(search(routing.problem, {.objective = Objective::total_time,
                                                      .iterations = iterations,
                                                      .warm_start = routing.visits})),
                   shares);
  }

  Shares realise(const Lanes& lanes) {
    Shares shares = blank_;
    route(shares, lanes);
    for (const double least_share : {0.15, 0.04, 0.0}) {
      draw(*site_, shares, grid_);
      Trimmer(*site_, grid_, shares, floor_m2_).mend();
      if (grid_.seen_m2() >= floor_m2_) {
        break;
      }
      if (const Lanes patches = edge_lanes(*site_, grid_, swath_m_, least_share);
          !patches.empty()) {
        route(shares, patches);
      }
    }
    draw(*site_, shares, grid_);
    Trimmer(*site_, grid_, shares, floor_m2_).trim();
    return shares;
  }

  /// Trimming leaves lanes that are better routed otherwise, and stops at the floor with cheap
  /// ground unseen and dear ground seen. So this routes again, sees more than it must, and trims
  /// back.
  void polish(Shares& shares) {
    route(shares, {});
    draw(*site_, shares, grid_);
    Trimmer(*site_, grid_, shares, (floor_m2_ + grid_.total_m2()) / 2).mend();
    Trimmer(*site_, grid_, shares, floor_m2_).trim();
  }

  /// Over terrain, as it is priced.
  [[nodiscard]] double flight_s(const Share& share) const {
    if (site_->hills() == nullptr) {
      return shape_flight(*site_, share).times.duration_s;
    }
    const Routing routing(*site_, {share});
    return FlightCosts(routing.problem, 0).tour_s(routing.visits.front());
  }

  /// The flight time, and a charge for the ground that the grid shows to be short of the floor.
  [[nodiscard]] double cost_s(const Shares& shares) const {
    double seconds = 0;
    for (const Share& share : shares) {
      seconds += share.lanes.empty() ? 0 : flight_s(share);
    }
    const double short_m2 = std::max(0.0, floor_m2_ - grid_.seen_m2());
    return short_m2 > 0
               ? (1 + seconds) * (1 + short_m2 / (shortfall_rate() * (1 + grid_.seen_m2())))
               : seconds;
  }

  /// The fleet will be routed otherwise, so a link that alone sees much ground becomes a lane.
  Lanes with_useful_links(const Shares& shares) {
    draw(*site_, shares, grid_);
    Lanes lanes;
    for (const Share& share : shares) {
      for (std::size_t index = 0; index <= share.lanes.size() && !share.lanes.empty(); ++index) {
        const Polyline link = link_before(*site_, share, index);
        for (std::size_t point = 1; point < link.size(); ++point) {
          add_useful_part({link[point - 1], link[point]}, lanes);
        }
        if (index < share.lanes.size()) {
          lanes.push_back(share.lanes[index]);
        }
      }
    }
    return lanes;
  }

  [[nodiscard]] Lanes with_wall_lanes(const Lanes& lanes) const {
    const Hills* hills = site_->hills();
    const Lanes walls =
        hills != nullptr ? WallLanes(*site_, *hills, ground_, sight_).between(lanes) : Lanes{};
    if (walls.empty()) {
      return lanes;
    }
    Shares shares = blank_;
    route(shares, give_to_first(lanes, shares, walls));
    Lanes all;
    for (const Share& share : shares) {
      append(all, share.lanes);
    }
    return all;
  }

  /// Gives the first share the lanes in its part of the airspace, in their order. Returns the
  /// others after `loose`.
  Lanes give_to_first(const Lanes& lanes, Shares& shares, Lanes loose = {}) const {
    for (const Lane& lane : lanes) {
      const bool first =
          site_->airspace().connects(origin_of(*site_, shares.front()).gate(), lane.from);
      (first ? shares.front().lanes : loose).push_back(lane);
    }
    return loose;
  }

  void add_useful_part(const Segment& leg, Lanes& lanes) {
    if (leg.length() < shortest_lane_m || !site_->airspace().holds(leg)) {
      return;
    }
    grid_.remove(std::array{leg.from, leg.to});
    if (grid_.gain_m2(std::array{leg.from, leg.to}) > 0.3 * swath_m_ * swath_m_) {
      Lanes steps = cut_lanes({{leg, swath_m_}}, swath_m_);
      std::erase_if(steps, [&](const Lane& step) {
        return grid_.gain_m2(std::array{step.from, step.to}) == 0;
      });
      std::ranges::copy(join_lanes(steps), std::back_inserter(lanes));
    }
    grid_.add(std::array{leg.from, leg.to});
  }

  const Site* site_;
  Shape ground_;
  double swath_m_;
  Sight sight_;
  CoverageGrid grid_;
  double floor_m2_;
  Shares blank_;
};

}  // namespace swarmplan::detail
