#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/state/solution.hpp"
#include "swarmplan/search/tuning.hpp"

namespace swarmplan::detail {

/// Cuts a ring of points into the fleet's tours. It climbs to a good place for the first cut, and a
/// good order of the drones. What does not fit is left out.
class RingCutter {
 public:
  RingCutter(const SearchInstance& instance, Objective objective, const std::vector<Stop>& ring)
      : instance_(&instance), objective_(objective), size_(ring.size()) {
    Mark mark{ring.front()};
    marks_.reserve(2 * size_ + 1);
    for (std::size_t place = 1; place <= 2 * size_ + 1; ++place) {
      marks_.push_back(mark);
      const Stop next = ring[place % size_];
      mark = {next, mark.along_m + distance_m(mark.stop, next),
              mark.reward_before + instance.rewards[mark.stop]};
    }
    for (const Vehicle& vehicle : instance.vehicles) {
      paces_spm_.push_back(instance.straight && !instance.turns ? vehicle.pace_spm
                                                                : sampled_pace_spm(vehicle));
    }
  }

  enum class Effort : std::uint8_t { rough, thorough };

  /// Times are estimated, so a plan that does not fit is cut again with more in hand. If that fails
  /// too, the reward is negative.
  Solution cut(Effort effort, Random& random) {
    const double thorough_tries =
        tuning::opening::tries * std::min(1.0, 5.0 / instance_->drone_count());
    const auto tries = static_cast<std::size_t>(
        effort == Effort::rough ? tuning::opening::founding_tries : thorough_tries);
    Solution solution;
    for (; solution.score.reward < 0 && failures_ < tuning::opening::attempts;) {
      solution.visits = best_of(tries, random);
      solution.score = score_of(*instance_, solution.visits);
      if (solution.score.reward < 0) {
        ++failures_;
        for (double& pace_spm : paces_spm_) {
          pace_spm *= tuning::opening::caution;
        }
      }
    }
    return solution;
  }

  /// Tours through the whole ring, which overrun their batteries alike. Empty if they would by
  /// much.
  [[nodiscard]] StopLists cut_overfull(Random& random) const {
    RingCutter bolder = *this;
    for (int attempt = 0; attempt < tuning::opening::most_boldness; ++attempt) {
      for (double& pace_spm : bolder.paces_spm_) {
        pace_spm /= tuning::opening::caution * tuning::opening::caution;
      }
      StopLists tours =
          bolder.best_of(static_cast<std::size_t>(tuning::opening::founding_tries), random);
      if (visit_count(tours) == size_) {
        return tours;
      }
    }
    return {};
  }

 private:
  StopLists best_of(std::size_t tries, Random& random) const {
    Deal best{.first = random.below(size_), .hands = std::vector<Hand>(paces_spm_.size())};
    for (DroneId drone = 0; drone < best.hands.size(); ++drone) {
      best.hands[drone].drone = drone;
    }
    random.shuffle(best.hands);
    deal_evenly(best, infinity);
    for (Deal other; tries > 1; --tries) {
      other = best;
      vary(other, random);
      // Most tries fail at once, by not fitting into the best makespan.
      const bool whole = best.score.has_reward(marks_[size_].reward_before);
      deal_evenly(other,
                  whole && objective_ == Objective::makespan ? best.score.makespan_s : infinity);
      if (!best.score.beats(other.score, objective_)) {
        std::swap(best, other);
      }
    }
    return lists_of(best);
  }

  struct Mark {
    Stop stop;
    double along_m = 0;
    double reward_before = 0;
  };
  struct Hand {
    DroneId drone = 0;
    double battery_share = 1;
    std::size_t count = 0;
  };
  struct Deal {
    std::size_t first = 0;
    std::vector<Hand> hands{};
    Score score{};
  };

  [[nodiscard]] double distance_m(Stop from, Stop to) const {
    return separation_m(instance_->points[from], instance_->points[to]);
  }

  /// With the wind and the turns that the ring has.
  [[nodiscard]] double sampled_pace_spm(const Vehicle& vehicle) const {
    const StraightLegClock clock(instance_->model, vehicle.pace_spm);
    const auto point = [&](std::size_t place) { return instance_->points[marks_[place].stop]; };
    double seconds = 0;
    double metres = 0;
    for (std::size_t place = 1; place <= size_;
         place += 1 + size_ / tuning::opening::pace_samples) {
      const Heading in = Heading::between(point(place - 1), point(place));
      seconds += clock.leg_s(point(place), point(place + 1)) +
                 vehicle.full_turn_s * in.bend_to(Heading::between(point(place), point(place + 1)));
      metres += separation_m(point(place), point(place + 1));
    }
    return metres > 0 ? seconds / metres : vehicle.pace_spm;
  }

  /// Out to one stop, and home from the other.
  [[nodiscard]] double transit_m(DroneId drone, std::size_t entry, std::size_t exit) const {
    return distance_m(instance_->start(drone), marks_[entry].stop) +
           distance_m(marks_[exit].stop, instance_->end(drone));
  }

  [[nodiscard]] double time_s(DroneId drone, std::size_t first, std::size_t count) const {
    const Vehicle& vehicle = instance_->vehicles[drone];
    if (count == 0) {
      const double home_m = distance_m(instance_->start(drone), instance_->end(drone));
      return vehicle.airborne ? vehicle.vertical_s + home_m * paces_spm_[drone] : 0;
    }
    const std::size_t last = first + count - 1;
    return vehicle.vertical_s + paces_spm_[drone] * (marks_[last].along_m - marks_[first].along_m +
                                                     std::min(transit_m(drone, first, last),
                                                              transit_m(drone, last, first)));
  }

  /// Each drone in turn takes all that it can. Returns whether that is the whole ring.
  bool deal_by(Deal& deal, double deadline_s) const {
    std::size_t first = deal.first;
    deal.score = {};
    for (Hand& hand : deal.hands) {
      const Vehicle& vehicle = instance_->vehicles[hand.drone];
      const double limit_s =
          std::min(hand.battery_share * vehicle.budget_s, deadline_s - vehicle.delay_s);
      hand.count = 0;
      for (std::size_t most = deal.first + size_ - first; hand.count < most;) {
        const std::size_t count = (hand.count + most + 1) / 2;
        time_s(hand.drone, first, count) <= limit_s ? hand.count = count : most = count - 1;
      }
      deal.score.add_flight(time_s(hand.drone, first, hand.count), vehicle.delay_s);
      first += hand.count;
    }
    deal.score.reward = marks_[first].reward_before - marks_[deal.first].reward_before;
    return first == deal.first + size_;
  }

  /// For the makespan, by the earliest deadline that leaves nothing out.
  void deal_evenly(Deal& deal, double latest_s) const {
    if (!deal_by(deal, latest_s) || objective_ != Objective::makespan) {
      return;
    }
    double early_s = 0;
    double late_s = deal.score.makespan_s;
    for (int halving = 0; halving < tuning::opening::halvings; ++halving) {
      const double middle_s = (early_s + late_s) / 2;
      (deal_by(deal, middle_s) ? late_s : early_s) = middle_s;
    }
    deal_by(deal, late_s);
  }

  void vary(Deal& deal, Random& random) const {
    Hand& hand = deal.hands[random.below(deal.hands.size())];
    switch (random.below(objective_ == Objective::makespan ? 3 : 4)) {
      case 0:
        deal.first = random.below(size_);
        random.shuffle(deal.hands);
        break;
      case 1:
        deal.first = (deal.first + size_ - size_ / 20 + random.below(size_ / 10 + 1)) % size_;
        break;
      case 2:
        std::swap(hand, deal.hands[random.below(deal.hands.size())]);
        break;
      default:
        hand.battery_share = 1 - random.unit() * random.unit() * random.unit();
    }
  }

  [[nodiscard]] StopLists lists_of(const Deal& deal) const {
    StopLists lists(deal.hands.size());
    std::size_t first = deal.first;
    for (const auto& [drone, battery_share, count] : deal.hands) {
      for (std::size_t place = first; place < first + count; ++place) {
        lists[drone].push_back(marks_[place].stop);
      }
      const std::size_t last = first + count - 1;
      if (count > 0 && transit_m(drone, last, first) < transit_m(drone, first, last)) {
        std::ranges::reverse(lists[drone]);
      }
      first += count;
    }
    return lists;
  }

  const SearchInstance* instance_;
  Objective objective_;
  std::size_t size_;
  std::vector<Mark> marks_;  ///< Twice round.
  std::vector<double> paces_spm_;
  int failures_ = 0;
};

}  // namespace swarmplan::detail
