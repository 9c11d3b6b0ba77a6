#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "swarmplan/search/chains/giant_tour.hpp"
#include "swarmplan/search/state/score.hpp"
#include "swarmplan/search/state/tour_price.hpp"

namespace swarmplan::detail {

/// Which drone flies which run of the giant tour, from one seam to the next, and how long it takes.
/// A move may hand runs to other drones, as long as each begins and ends where its drone does.
class Dispatch {
 public:
  struct Run {
    Stop from = nowhere;
    Stop to = nowhere;
    double length_m = 0;
    Place size = 0;
    DroneId drone = nowhere;
  };

  Dispatch(const SearchInstance& instance, GiantTour& tour) : instance_(&instance), tour_(&tour) {}

  TourPrice price;

  /// To be called when the tour has been loaded.
  void load() {
    runs_.clear();
    for (DroneId drone = 0; drone < instance_->drone_count(); ++drone) {
      const Stretch run{tour_->place_of(instance_->start(drone)),
                        tour_->place_of(instance_->end(drone))};
      runs_.push_back(
          {tour_->at(run.first), tour_->at(run.last), tour_->length_m(run), run.size(), drone});
    }
    sort_runs();
    commit();
  }

  /// In the order of the giant tour.
  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }

  /// What this rearrangement, which adds `added_m` in all, adds to the energy. Infinite if some run
  /// would suit no drone.
  double propose(std::span<const Stretch> stretches, double added_m) {
    const std::size_t first = run_at(stretches.front().last);
    cut_runs_.assign(1, first);
    if (first == run_at(stretches.back().first)) {
      proposed_.assign(1, runs_[first]);
      proposed_.front().length_m += added_m;
      return price_of(proposed_.front()) - price_of(runs_[first]);
    }
    trace_runs(stretches);
    return assign_drones();
  }

  /// Makes the rearrangement that was last proposed.
  void accept(std::span<const Stretch> stretches) {
    tour_->rearrange(stretches);
    for (std::size_t index = 0; index < proposed_.size(); ++index) {
      runs_[cut_runs_[index]] = proposed_[index];
    }
    if (proposed_.size() > 1) {
      sort_runs();
    }
  }

  void commit() {
    tour_->commit();
    committed_ = runs_;
  }

  void undo() {
    tour_->undo();
    runs_ = committed_;
  }

  [[nodiscard]] double time_s(const Run& run) const {
    const Vehicle& vehicle = instance_->vehicles[run.drone];
    return run.size > 2 || vehicle.airborne ? run.length_m * vehicle.pace_spm + vehicle.vertical_s
                                            : 0;
  }

  /// The times alone.
  [[nodiscard]] Score score() const {
    Score score;
    for (const Run& run : runs_) {
      score.add_flight(time_s(run), instance_->vehicles[run.drone].delay_s);
    }
    return score;
  }

  /// Legs are rounded here, so this errs by up to that much on the bold side.
  [[nodiscard]] bool feasible() const {
    return std::ranges::all_of(runs_, [&](const Run& run) {
      return price.over_limit_s(instance_->vehicles[run.drone], time_s(run) * (1 - 1e-7)) == 0;
    });
  }

 private:
  [[nodiscard]] double price_of(const Run& run) const {
    return price.of(instance_->vehicles[run.drone], time_s(run));
  }

  [[nodiscard]] Stretch stretch_of(const Run& run) const {
    return {tour_->place_of(run.from), tour_->place_of(run.to)};
  }

  [[nodiscard]] std::size_t run_at(Place place) const {
    const auto earlier = [&](const Run& run) { return tour_->place_of(run.to) < place; };
    return static_cast<std::size_t>(std::ranges::partition_point(runs_, earlier) - runs_.begin());
  }

  void sort_runs() {
    for (Run& run : runs_) {
      if (stretch_of(run).backwards()) {
        std::swap(run.from, run.to);
      }
    }
    std::ranges::sort(runs_, {}, [&](const Run& run) { return tour_->place_of(run.from); });
  }

  /// Lists the runs that are cut, and the runs that their pieces make.
  void trace_runs(std::span<const Stretch> stretches) {
    proposed_.assign(1, {.from = runs_[cut_runs_.front()].from});
    const auto fly = [&](Stretch stretch) {
      proposed_.back().length_m += tour_->length_m(stretch);
      proposed_.back().size += stretch.size();
      proposed_.back().to = tour_->at(stretch.last);
    };
    fly({tour_->place_of(proposed_.back().from), stretches.front().last});
    for (Stretch stretch : stretches.subspan(1)) {
      const std::size_t entered = run_at(stretch.first);
      if (std::ranges::count(cut_runs_, entered) == 0) {
        cut_runs_.push_back(entered);
      }
      proposed_.back().length_m += tour_->distance_m(proposed_.back().to, tour_->at(stretch.first));
      if (stretch.last + 1 == tour_->size()) {
        stretch.last = tour_->place_of(runs_[entered].to);
      } else if (const std::size_t left = run_at(stretch.last); left != entered) {
        const Stop exit = stretch.backwards() ? runs_[entered].from : runs_[entered].to;
        const Stop entry = stretch.backwards() ? runs_[left].to : runs_[left].from;
        fly({stretch.first, tour_->place_of(exit)});
        proposed_.push_back({.from = entry});
        stretch.first = tour_->place_of(entry);
        if (std::ranges::count(cut_runs_, left) == 0) {
          cut_runs_.push_back(left);
        }
      }
      fly(stretch);
    }
  }

  [[nodiscard]] bool suits(const Run& run, DroneId drone) const {
    const std::vector<std::uint32_t>& nodes = instance_->nodes;
    return std::minmax(nodes[run.from], nodes[run.to]) ==
           std::minmax(nodes[instance_->start(drone)], nodes[instance_->end(drone)]);
  }

  /// The longest run has the first choice. Returns the rise in energy.
  double assign_drones() {
    double rise = 0;
    idle_.clear();
    for (const std::size_t index : cut_runs_) {
      rise -= price_of(runs_[index]);
      idle_.push_back(runs_[index].drone);
    }
    std::ranges::sort(proposed_, {},
                      [](const Run& run) { return std::pair(-run.length_m, run.from); });
    for (Run& run : proposed_) {
      const auto best = std::ranges::min_element(idle_, {}, [&](DroneId drone) {
        run.drone = drone;
        return std::pair(suits(run, drone) ? price_of(run) : infinity,
                         -instance_->vehicles[drone].budget_s);
      });
      run.drone = *best;
      if (!suits(run, run.drone)) {
        return infinity;
      }
      rise += price_of(run);
      idle_.erase(best);
    }
    return rise;
  }

  const SearchInstance* instance_;
  GiantTour* tour_;
  std::vector<Run> runs_;
  std::vector<Run> committed_;
  std::vector<Run> proposed_;
  std::vector<std::size_t> cut_runs_;
  std::vector<DroneId> idle_;
};

}  // namespace swarmplan::detail
