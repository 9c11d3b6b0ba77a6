#pragma once

// GB, DP and CV written as plainly as the paper states them: one source, distance / speed, and a
// scan of all nodes at each step. They check the library's planners and are the speed baseline.

#include <vector>

#include "swarmplan/model/problem.hpp"
#include "swarmplan/planners/christofides_tour.hpp"

namespace swarmplan::test {

using Tours = std::vector<std::vector<NodeId>>;

class ReferencePlanner {
 public:
  explicit ReferencePlanner(const PointProblem& problem)
      : problem_(&problem),
        taken_(problem.graph.size()),
        active_(problem.fleet.size(), 1),
        used_s_(problem.fleet.size()) {
    for (const Drone<>& drone : problem.fleet) {
      taken_[drone.start] = taken_[drone.landing()] = 1;
      out_.push_back({drone.start});
      back_.push_back({drone.landing()});
    }
  }

  Tours greedy_best() {
    take_turns([&](std::size_t drone) { return extend(drone, out_[drone], back_[drone]); });
    return joined();
  }

  Tours dual_path() {
    take_turns([&](std::size_t drone) {
      return extend(drone, out_[drone], back_[drone]) && extend(drone, back_[drone], out_[drone]);
    });
    return joined();
  }

  /// Matches afresh at every check past the threshold. Each tree node keeps
  /// its nearest free node until that is taken, so that the matchings dominate the time.
  template <Matcher M>
  Tours christofides_variant(const M& matcher, double threshold_share) {
    std::vector<std::vector<detail::Branch>> trees;
    for (const Drone<>& drone : problem_->fleet) {
      trees.push_back({{drone.start, 0}});
    }
    const auto tour_of = [&](std::size_t drone) {
      return detail::christofides_tour(problem_->graph, detail::FlightCosts(*problem_, drone),
                                       trees[drone], matcher)
          .visits;
    };
    nearest_of_.assign(taken_.size(), detail::no_node);
    take_turns([&](std::size_t drone) {
      auto& tree = trees[drone];
      const detail::Branch branch = cheapest_arc(tree);
      if (branch.node == detail::no_node) {
        return false;
      }
      tree.push_back(branch);
      used_s_[drone] += seconds(drone, tree[branch.parent].node, branch.node);
      if (used_s_[drone] > threshold_share * problem_->fleet[drone].flight_time_s &&
          !fits(drone, detail::FlightCosts(*problem_, drone).tour_s(tour_of(drone)))) {
        tree.pop_back();
        return false;
      }
      taken_[branch.node] = 1;
      return true;
    });
    for (std::size_t drone = 0; drone < trees.size(); ++drone) {
      std::ranges::copy(tour_of(drone), std::back_inserter(out_[drone]));
    }
    return joined();
  }

 private:
  template <class Turn>
  void take_turns(Turn turn) {
    while (std::ranges::count(active_, 1) > 0) {
      for (std::size_t drone = 0; drone < active_.size(); ++drone) {
        active_[drone] = static_cast<char>(active_[drone] != 0 && turn(drone));
      }
    }
  }

  [[nodiscard]] NodeId nearest(NodeId from) const {
    NodeId best = detail::no_node;
    double least = detail::infinity;
    for (NodeId node = 0; node < taken_.size(); ++node) {
      if (taken_[node] == 0) {
        if (const double metres = problem_->graph.distance(from, node); metres < least) {
          least = metres;
          best = node;
        }
      }
    }
    return best;
  }

  detail::Branch cheapest_arc(const std::vector<detail::Branch>& tree) {
    detail::Branch best{detail::no_node, 0};
    std::tuple least(detail::infinity, NodeId{0}, NodeId{0});
    for (std::size_t place = 0; place < tree.size(); ++place) {
      const NodeId from = tree[place].node;
      NodeId& to = nearest_of_[from];
      if (to == detail::no_node || taken_[to] != 0) {
        to = nearest(from);
      }
      if (to == detail::no_node) {
        break;
      }
      if (const std::tuple arc(problem_->graph.distance(from, to), to, from); arc < least) {
        least = arc;
        best = {to, place};
      }
    }
    return best;
  }

  [[nodiscard]] double seconds(std::size_t drone, NodeId from, NodeId to) const {
    return problem_->graph.distance(from, to) / problem_->fleet[drone].speed_mps;
  }

  [[nodiscard]] bool fits(std::size_t drone, double time_s) const {
    return time_s <= problem_->fleet[drone].flight_time_s * (1 + 1e-10);
  }

  bool extend(std::size_t drone, std::vector<NodeId>& path, const std::vector<NodeId>& other) {
    const NodeId next = nearest(path.back());
    if (next == detail::no_node) {
      return false;
    }
    const double used_s = used_s_[drone] + seconds(drone, path.back(), next);
    if (!fits(drone, used_s + seconds(drone, next, other.back()))) {
      return false;
    }
    used_s_[drone] = used_s;
    path.push_back(next);
    taken_[next] = 1;
    return true;
  }

  /// The nodes of each tour between its start and its end.
  [[nodiscard]] Tours joined() const {
    Tours tours;
    for (std::size_t drone = 0; drone < out_.size(); ++drone) {
      tours.emplace_back(out_[drone].begin() + 1, out_[drone].end());
      tours.back().insert(tours.back().end(), back_[drone].rbegin(), back_[drone].rend() - 1);
    }
    return tours;
  }

  const PointProblem* problem_;
  std::vector<char> taken_;
  std::vector<char> active_;
  std::vector<double> used_s_;
  std::vector<NodeId> nearest_of_;
  Tours out_;
  Tours back_;
};

}  // namespace swarmplan::test
