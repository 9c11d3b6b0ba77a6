#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "swarmplan/search/control/budget.hpp"
#include "swarmplan/search/control/chain_walk.hpp"
#include "swarmplan/search/control/side_by_side.hpp"

namespace swarmplan::detail {

/// Shortens long tours in parts: runs of stops with their two ends fixed. Each is a small problem
/// of its own, numbered afresh, so it fits the processor's cache, and threads need not meet.
class PartSolver {
 public:
  /// `on_part` is called on this thread.
  PartSolver(const SearchInstance& instance, const SearchOptions& options, Budget budget,
             std::function<void()> on_part)
      : instance_(&instance), random_(options.seed), on_part_(std::move(on_part)) {
    budget.also_stop_on(abandon_.get_token());
    budgets_.assign(options.threads, budget);
  }

  /// One descent in every part, and then rounds of kicks in parts that are cut elsewhere each time.
  void shorten(StopLists& tours, double until) {
    const double from = spent();
    round(tours, until, false);
    const double descent = std::max(spent() - from, 1e-9);
    const double rounds =
        std::floor((until - spent()) / (tuning::parts::descents_per_round * descent));
    for (auto left = static_cast<int>(std::clamp(rounds, 1.0, tuning::parts::most_rounds));
         left > 0 && spent() < until; --left) {
      round(tours, spent() + (until - spent()) / left, true);
    }
  }

  [[nodiscard]] const Budget& budget() const { return budgets_.front(); }

 private:
  struct Part {
    Stop from;
    std::span<Stop> stops;
    Stop to;
    std::uint64_t seed;
  };

  [[nodiscard]] double spent() const { return budget().spent(); }

  /// Each thread takes an equal run of all the stops, cut into parts.
  std::vector<std::vector<Part>> cut(StopLists& tours, std::size_t longest) {
    const std::size_t total = visit_count(tours);
    const std::size_t each = total / budgets_.size() + 1;
    const std::size_t shift = random_.below(total);
    const std::size_t length = each / (each / longest + 1) + 1;
    std::vector<std::vector<Part>> parts(budgets_.size());
    std::size_t done = 0;
    for (DroneId drone = 0; drone < tours.size(); done += tours[drone++].size()) {
      const std::span tour(tours[drone]);
      for (std::size_t first = 0; first < tour.size();) {
        const std::size_t turned = (done + first + shift) % total;
        const std::size_t count = std::min({length - turned % each % length, each - turned % each,
                                            total - turned, tour.size() - first});
        // The last stop stays where it is, as the end of this part and the start of the next.
        const bool ends_tour = first + count == tour.size();
        parts[turned / each].push_back({first == 0 ? instance_->start(drone) : tour[first - 1],
                                        tour.subspan(first, ends_tour ? count : count - 1),
                                        ends_tour ? instance_->end(drone) : tour[first + count - 1],
                                        random_.bits()});
        first += count;
      }
    }
    return parts;
  }

  void round(StopLists& tours, double until, bool kicks) {
    const auto parts = cut(tours, kicks ? tuning::parts::longest : tuning::parts::longest_at_first);
    side_by_side(parts.size(), abandon_, [&](std::size_t thread) {
      Budget& budget = budgets_[thread];
      double stops_left = 0;
      for (const Part& part : parts[thread]) {
        stops_left += static_cast<double>(part.stops.size());
      }
      for (const Part& part : parts[thread]) {
        const auto stops = static_cast<double>(part.stops.size());
        if (const double now = budget.spent(); stops > 2 && now < until) {
          solve(part, budget, now + (until - now) * stops / stops_left, kicks);
        }
        stops_left -= stops;
        if (thread == 0) {
          on_part_();
        }
      }
    });
  }

  void solve(const Part& part, Budget& budget, double until, bool kicks) const {
    std::vector<Stop> stops(part.stops.begin(), part.stops.end());
    stops.insert(stops.end(), {part.from, part.to});
    const auto count = static_cast<Stop>(part.stops.size());
    SearchInstance small;
    small.vehicles.push_back({.pace_spm = 1, .budget_s = infinity});
    small.node_count = count + 2;
    small.nodes.resize(small.node_count);
    std::iota(small.nodes.begin(), small.nodes.end(), 0U);
    const StopLists order{{small.nodes.begin(), small.nodes.end() - 2}};
    small.nodes.insert(small.nodes.end(), {count, count + 1});
    std::vector<Eigen::Vector2d> on_the_map;
    for (const Stop node : small.nodes) {
      const Eigen::Vector3d& point = small.points.emplace_back(instance_->points[stops[node]]);
      on_the_map.emplace_back(point.x(), point.y());
    }
    const PointGraph<> graph(std::move(on_the_map));
    const NeighbourFinder neighbours(graph, [&](NodeId node) { return node < count; });
    small.find_neighbours = [&](NodeId node, std::span<Stop> found) {
      return neighbours.find(node, found);
    };

    Random random(part.seed);
    NeighbourLists lists(small, tuning::parts::neighbours);
    ChainWalk walk(small, Objective::total_time, lists, random);
    walk.load(order);
    walk.descend(budget, until);
    while (kicks && budget.spent() < until) {
      walk.kick(0, budget);
    }
    std::ranges::transform(walk.visits().front(), part.stops.begin(),
                           [&](Stop stop) { return stops[stop]; });
  }

  const SearchInstance* instance_;
  Random random_;
  std::function<void()> on_part_;
  std::stop_source abandon_;
  std::vector<Budget> budgets_;
};

}  // namespace swarmplan::detail
