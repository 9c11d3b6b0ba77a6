#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/state/instance.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// A plan's tours cut into a few strings, as a problem of lanes. Who flies which part of the area
/// is decided far sooner among those than among all the stops. Only for an instance that is
/// `plain`.
class Coarsening {
 public:
  Coarsening(const SearchInstance& fine, const StopLists& tours, double count, Random& random)
      : fine_(&fine) {
    for (const std::vector<Stop>& tour : tours) {
      tours_.emplace_back();
      cut(tour, std::max(1.0, static_cast<double>(fine.targets.size()) / count), random);
    }
    describe();
  }
  // The instance's functions point here.
  Coarsening(const Coarsening&) = delete;
  Coarsening(Coarsening&&) = delete;
  Coarsening& operator=(const Coarsening&) = delete;
  Coarsening& operator=(Coarsening&&) = delete;
  ~Coarsening() = default;

  [[nodiscard]] const SearchInstance& instance() const { return coarse_; }
  [[nodiscard]] const StopLists& tours() const { return tours_; }

  [[nodiscard]] StopLists expand(const StopLists& coarse) const {
    StopLists tours;
    for (const std::vector<Stop>& lanes : coarse) {
      std::vector<Stop>& stops = tours.emplace_back();
      for (const Stop lane : lanes) {
        const std::vector<Stop>& string = strings_[lane / 2];
        lane % 2 == 0 ? stops.insert(stops.end(), string.begin(), string.end())
                      : stops.insert(stops.end(), string.rbegin(), string.rend());
      }
    }
    return tours;
  }

 private:
  [[nodiscard]] double leg_m(Stop from, Stop to) const {
    return separation_m(fine_->points[from], fine_->points[to]);
  }

  /// Each cut is at a long leg, about `usual` stops after the last.
  void cut(std::span<const Stop> tour, double usual, Random& random) {
    while (!tour.empty()) {
      std::pair best(-1.0, tour.size());
      const auto longest = static_cast<std::size_t>(2 * usual);
      for (std::size_t count = 1; count < std::min(tour.size(), longest); ++count) {
        best = std::max(best, {leg_m(tour[count - 1], tour[count]) *
                                   random.between(1 - tuning::coarse::noise_share, 1),
                               count});
      }
      const std::size_t count = 3 * tour.size() < longest ? tour.size() : best.second;
      tours_.back().push_back(static_cast<Stop>(2 * strings_.size()));
      strings_.emplace_back(tour.begin(), tour.begin() + static_cast<std::ptrdiff_t>(count));
      tour = tour.subspan(count);
    }
  }

  void add_node(Stop fine, Stop twin, double length_m, double reward) {
    coarse_.nodes.push_back(static_cast<Stop>(coarse_.nodes.size()));
    coarse_.points.push_back(fine_->points[fine]);
    coarse_.twins.push_back(twin);
    coarse_.rewards.push_back(reward);
    lengths_m_.push_back(length_m);
  }

  void describe() {
    coarse_.vehicles = fine_->vehicles;
    coarse_.by_distance = true;
    coarse_.node_count = static_cast<Stop>(2 * strings_.size());
    for (const std::vector<Stop>& string : strings_) {
      double length_m = 0;
      double reward = fine_->rewards[string.front()];
      for (std::size_t place = 1; place < string.size(); ++place) {
        length_m += leg_m(string[place - 1], string[place]);
        reward += fine_->rewards[string[place]];
      }
      const auto lane = static_cast<Stop>(coarse_.nodes.size());
      add_node(string.back(), lane + 1, length_m, reward);
      add_node(string.front(), lane, length_m, reward);
      coarse_.targets.push_back(lane);
      coarse_.servable_reward += reward;
    }
    for (Stop terminal = fine_->node_count; terminal < fine_->stop_count(); ++terminal) {
      add_node(terminal, static_cast<Stop>(coarse_.nodes.size()), 0, 0);
    }
    coarse_.leg_s = [this](DroneId drone, NodeId from, NodeId to) {
      return coarse_.vehicles[drone].pace_spm *
             (separation_m(coarse_.points[from], coarse_.points[coarse_.twins[to]]) +
              lengths_m_[to]);
    };
    coarse_.find_neighbours = [this](NodeId node, std::span<Stop> found) {
      std::vector<std::pair<double, Stop>> ranked;
      for (Stop other = 0; other < coarse_.node_count; ++other) {
        if (other != node) {
          ranked.emplace_back(separation_m(coarse_.points[node], coarse_.points[other]), other);
        }
      }
      const std::size_t count = std::min(found.size(), ranked.size());
      std::partial_sort(ranked.begin(), ranked.begin() + static_cast<std::ptrdiff_t>(count),
                        ranked.end());
      for (std::size_t rank = 0; rank < count; ++rank) {
        found[rank] = ranked[rank].second;
      }
      return count;
    };
  }

  const SearchInstance* fine_;
  SearchInstance coarse_;
  std::vector<std::vector<Stop>> strings_;
  std::vector<double> lengths_m_;
  StopLists tours_;
};

}  // namespace swarmplan::detail
