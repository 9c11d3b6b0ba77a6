#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/sweep.hpp"
#include "swarmplan/field/trimmer.hpp"
#include "swarmplan/model/sort.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan::detail {

/// The ground that can be seen from where the drones can get to.
inline Shape visible_ground(const Site& site, double swath_m) {
  return site.target & site.reachable_space().widened(swath_m / 2);
}

/// Lanes along the edges of zones and fences, wherever they would see more than `least_share` of a
/// swath's width that is unseen in the grid. Together with a sweep they can see all visible ground.
inline Lanes edge_lanes(const Site& site, CoverageGrid& grid, double swath_m, double least_share) {
  Lanes lanes;
  const EdgeSet near_ground(site.target.envelope().offset(swath_m).edges());
  for (const Segment& edge : site.reachable_space().edges()) {
    Lanes kept;
    for (const Lane& step : cut_lanes(near_ground.clip(edge), swath_m)) {
      const std::array path{step.from, step.to};
      if (step.length() >= shortest_lane_m &&
          grid.gain_m2(path) > least_share * swath_m * swath_m) {
        kept.push_back(step);
      }
    }
    for (const Lane& lane : join_lanes(kept)) {
      grid.add(std::array{lane.from, lane.to});
      lanes.push_back(lane);
    }
  }
  return lanes;
}

/// Decides which lanes to fly, before it is known who flies them. It tries several sweeps, routes
/// each as one endless flight, patches what that misses, trims it, and keeps the quickest.
class LaneDesigner {
 public:
  LaneDesigner(const field::Survey& survey, const Site& site, Shape ground, CoverageGrid& grid)
      : survey_(survey), site_(&site), ground_(std::move(ground)), grid_(&grid) {
    survey_.low_battery.reset();
    // One flight for each part of the airspace that has a launch point.
    for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
      Polyline way;
      if (std::ranges::none_of(blank_, [&](const Trip& trip) {
            return site.airspace->route(trip.home.gate, site.pads[drone].gate, way);
          })) {
        blank_.push_back(ground_trip(survey, site, drone));
        blank_.back().craft.flight_time_s = 1e12;
      }
    }
  }

  /// The grid's figure for the survey's goal, with a little in hand for the grid's own error.
  [[nodiscard]] double floor_m2() const {
    return grid_->total_m2() * std::min(1.0, survey_.coverage_goal + 0.0005);
  }

  /// The lanes in the order, and the direction, of a good single tour.
  Lanes design() {
    // Small areas gain most from trying several sweeps, and can best afford it.
    const double lanes_about =
        std::sqrt(ground_.area()) / survey_.swath_m + static_cast<double>(ground_.parts().size());
    const double cost_about =
        lanes_about * (1 + lanes_about / 30) + static_cast<double>(site_->free.vertex_count()) / 10;
    const auto tries = static_cast<std::size_t>(std::clamp(400 / cost_about, 1.0, 24.0));
    std::vector<std::vector<Sweep>> sweeps;
    for (const Shape& part : parts_in_order()) {
      sweeps.push_back(Sweeper(part, survey_.swath_m, survey_.model, blank_.front().craft.speed_mps)
                           .best(tries));
    }
    Trips best;
    double least_s = infinity;
    for (std::size_t rank = 0; rank < tries; ++rank) {
      Lanes lanes;
      for (const std::vector<Sweep>& ranked : sweeps) {
        std::ranges::copy(ranked[rank].lanes, std::back_inserter(lanes));
      }
      Trips trips = realise(clip_lanes(*site_->airspace, lanes));
      if (const double seconds = cost_s(trips); seconds < least_s) {
        least_s = seconds;
        best = std::move(trips);
      }
    }
    return with_useful_links(best);
  }

 private:
  /// By place, so that the plan does not depend on the order of a file's features.
  [[nodiscard]] std::vector<Shape> parts_in_order() const {
    std::vector<Shape> parts = ground_.parts();
    sort_by(parts,
            [](const Shape& part) { return std::pair(part.centroid().x(), part.centroid().y()); });
    return parts;
  }

  void route(Trips& trips, const Lanes& loose) const {
    const Routing routing(survey_, *site_, trips, loose);
    const Plan<> plan = search(
        routing.problem, {.objective = Objective::total_time,
                          .iterations = std::min<std::uint64_t>(25 * routing.lane_count(), 50'000),
                          .warm_start = routing.visits});
    routing.assign(visits_of(plan), trips);
  }

  Trimmer trimmer(Trips& trips) { return {survey_, *site_->airspace, *grid_, trips, floor_m2()}; }

  Trips realise(const Lanes& lanes) {
    Trips trips = blank_;
    route(trips, lanes);
    for (const double least_share : {0.15, 0.04, 0.0}) {
      trimmer(trips).mend();
      if (grid_->seen_m2() >= floor_m2()) {
        break;
      }
      if (const Lanes patches = edge_lanes(*site_, *grid_, survey_.swath_m, least_share);
          !patches.empty()) {
        route(trips, patches);
      }
    }
    trimmer(trips).trim();
    return trips;
  }

  /// The flight time, with ground short of the floor charged at ten times the time of a lane.
  [[nodiscard]] double cost_s(const Trips& trips) const {
    const double speed_mps = blank_.front().craft.speed_mps;
    double seconds =
        10 * std::max(0.0, floor_m2() - grid_->seen_m2()) / survey_.swath_m / speed_mps;
    for (const Trip& trip : trips) {
      seconds += level_time_s(survey_.model, speed_mps, path_of(*site_->airspace, trip));
    }
    return seconds;
  }

  /// The fleet will be routed otherwise, so a link that alone sees much ground becomes a lane.
  Lanes with_useful_links(Trips& trips) {
    trimmer(trips);
    Lanes lanes;
    for (const Trip& trip : trips) {
      for (std::size_t index = 0; index <= trip.lanes.size() && !trip.lanes.empty(); ++index) {
        const Polyline link = link_before(*site_->airspace, trip, index);
        for (std::size_t point = 1; point < link.size(); ++point) {
          add_useful_part({link[point - 1], link[point]}, lanes);
        }
        if (index < trip.lanes.size()) {
          lanes.push_back(trip.lanes[index]);
        }
      }
    }
    return lanes;
  }

  void add_useful_part(const Segment& leg, Lanes& lanes) {
    if (leg.length() < shortest_lane_m || !site_->airspace->holds(leg)) {
      return;
    }
    const double swath_m = survey_.swath_m;
    grid_->remove(std::array{leg.from, leg.to});
    if (grid_->gain_m2(std::array{leg.from, leg.to}) > 0.3 * swath_m * swath_m) {
      Lanes steps = cut_lanes({leg}, swath_m);
      std::erase_if(steps, [&](const Lane& step) {
        return grid_->gain_m2(std::array{step.from, step.to}) == 0;
      });
      std::ranges::copy(join_lanes(steps), std::back_inserter(lanes));
    }
    grid_->add(std::array{leg.from, leg.to});
  }

  field::Survey survey_;
  const Site* site_;
  Shape ground_;
  CoverageGrid* grid_;
  Trips blank_;
};

}  // namespace swarmplan::detail
