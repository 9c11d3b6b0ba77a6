#pragma once

#include <vector>

#include "swarmplan/search/chains/candidates.hpp"
#include "swarmplan/search/chains/dispatch.hpp"
#include "swarmplan/search/chains/open_path.hpp"

namespace swarmplan::detail {

/// Lin and Kernighan's (1973) chains of exchanges, in steps of two or three legs. A chain goes on
/// while it has cut more length than it has joined, and is made once closing it lowers the energy.
class LinKernighan {
 public:
  LinKernighan(const SearchInstance& instance, GiantTour& tour, Dispatch& dispatch,
               Candidates& candidates)
      : tour_(&tour),
        dispatch_(&dispatch),
        candidates_(&candidates),
        awake_(instance.stop_count()) {}

  /// Only stops that are awake begin a chain. One sleeps once no chain from it gains.
  void wake(Stop stop) {
    if (std::exchange(awake_[stop], 1) == 0) {
      queue_.push_back(stop);
    }
  }

  /// Makes the rearrangement that was last proposed, and wakes the stops at its new legs.
  void accept(std::span<const Stretch> stretches) {
    for (std::size_t index = 1; index < stretches.size(); ++index) {
      wake(tour_->at(stretches[index - 1].last));
      wake(tour_->at(stretches[index].first));
    }
    dispatch_->accept(stretches);
  }

  [[nodiscard]] bool asleep() const { return queue_.empty(); }

  /// Tries the chains from the next stop that is awake. Returns the change in energy.
  double try_next() {
    const Stop stop = queue_[next_++];
    if (next_ == queue_.size()) {
      queue_.clear();
      next_ = 0;
    }
    awake_[stop] = 0;
    change_ = 0;
    refusals_left_ = tuning::chains::most_refusals;
    if (const Place place = tour_->place_of(stop); place != nowhere) {
      for (const Place beside : {place + 1, place - 1}) {
        if (beside < tour_->size() && try_chain(beside, place)) {
          break;
        }
      }
    }
    return change_;
  }

 private:
  using Cut = OpenPath::Cut;
  using Order = OpenPath::Order;
  using Spot = OpenPath::Spot;

  struct Step {
    Cut earlier{};
    Cut later{};
    Order order = Order::ba;
    double gain_m = 0;  ///< With the path still open.
  };

  bool try_chain(Place head, Place tail) {
    OpenPath path(head, tail, tour_->size());
    head_ = tour_->at(head);
    best_ = {.gain_m = tour_->leg_m(head, tail)};
    for (std::size_t steps = 0; steps < tuning::chains::most_steps && best_.gain_m > 0; ++steps) {
      if (steps > 0) {
        path.exchange(best_.earlier, best_.later, best_.order);
      }
      if (try_steps(path, std::exchange(best_.gain_m, 0))) {
        return true;
      }
    }
    return false;
  }

  /// Joins the tail to a candidate, and cuts either leg there.
  bool try_steps(const OpenPath& path, double gain_m) {
    for (const auto [stop, distance_m] : candidates_->of(tour_->at(path.tail()))) {
      const double left_m = gain_m - distance_m;
      if (left_m <= 0) {
        break;
      }
      const Place place = tour_->place_of(stop);
      if (place == nowhere) {
        continue;
      }
      const Spot joined = path.find(place);
      if (joined.next != path.tail() &&
          ((joined.next != nowhere && try_cutting_after(path, joined, left_m)) ||
           (joined.previous != nowhere && try_cutting_before(path, joined, left_m)))) {
        return true;
      }
    }
    return false;
  }

  /// That leaves a path, which may be closed or cut once more.
  bool try_cutting_after(const OpenPath& path, const Spot& joined, double gain_m) {
    const Cut cut{joined.place, joined.next};
    gain_m += tour_->leg_m(cut.from, cut.to);
    if (try_closing(path, {cut, cut, Order::ba, gain_m}, cut.to)) {
      return true;
    }
    return any_join(path, cut.to, gain_m, [&](const Spot& spot, double left_m) {
      const bool earlier = spot.rank < joined.rank;
      const Place loose = earlier ? spot.next : spot.previous;
      if (loose == nowhere || loose == cut.to || spot.place == cut.from) {
        return false;
      }
      left_m += tour_->leg_m(spot.place, loose);
      return offer(path,
                   earlier ? Step{{spot.place, loose}, cut, Order::Ba, left_m}
                           : Step{cut, {loose, spot.place}, Order::bA, left_m},
                   loose);
    });
  }

  /// That leaves a loop, which the next cut must open.
  bool try_cutting_before(const OpenPath& path, const Spot& joined, double gain_m) {
    const Cut cut{joined.previous, joined.place};
    gain_m += tour_->leg_m(cut.from, cut.to);
    return any_join(path, cut.from, gain_m, [&](const Spot& spot, double left_m) {
      const auto opens = [&](Place loose, Cut second, Order order) {
        return loose != nowhere &&
               offer(path, {cut, second, order, left_m + tour_->leg_m(spot.place, loose)}, loose);
      };
      return spot.rank > joined.rank &&
             (opens(spot.next, {spot.place, spot.next}, Order::ab) ||
              opens(spot.previous, {spot.previous, spot.place}, Order::BA));
    });
  }

  template <class Try>
  [[gnu::always_inline]] bool any_join(const OpenPath& path, Place from, double gain_m,
                                       Try attempt) {
    for (const auto [stop, distance_m] : candidates_->of(tour_->at(from))) {
      if (distance_m >= gain_m) {
        break;
      }
      const Place place = tour_->place_of(stop);
      if (place != nowhere && attempt(path.find(place), gain_m - distance_m)) {
        return true;
      }
    }
    return false;
  }

  /// The step of most gain is the one that the chain goes on from.
  [[gnu::always_inline]] bool offer(const OpenPath& path, const Step& step, Place tail) {
    if (step.gain_m > best_.gain_m) {
      best_ = step;
    }
    return try_closing(path, step, tail);
  }

  [[gnu::always_inline]] bool try_closing(const OpenPath& path, const Step& step, Place tail) {
    const double added_m = tour_->distance_m(tour_->at(tail), head_) - step.gain_m;
    return added_m < -1e-6 * step.gain_m && make_if_cheaper(path, step, added_m);
  }

  /// Returns whether to stop: where the tours are tight, most shorter orders do not fit.
  [[gnu::noinline]] bool make_if_cheaper(OpenPath path, const Step& step, double added_m) {
    path.exchange(step.earlier, step.later, step.order);
    const std::span<const Stretch> stretches = path.close(tour_->size());
    const double rise = dispatch_->propose(stretches, added_m);
    if (rise >= 0) {
      return --refusals_left_ == 0;
    }
    accept(stretches);
    change_ = rise;
    return true;
  }

  GiantTour* tour_;
  Dispatch* dispatch_;
  Candidates* candidates_;
  std::vector<Stop> queue_;
  std::size_t next_ = 0;
  std::vector<std::uint32_t> awake_;
  Stop head_ = nowhere;
  Step best_;
  double change_ = 0;
  std::size_t refusals_left_ = 0;
};

}  // namespace swarmplan::detail
