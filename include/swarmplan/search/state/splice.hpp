#pragma once

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "swarmplan/search/state/tour_set.hpp"

namespace swarmplan::detail {

/// The stops strictly between two stops of one tour; perhaps none.
struct Piece {
  Stop after;
  Stop before;
  bool reversed = false;
};

/// The pieces that make up a new tour, between the drone's own start and end.
struct Splice {
  DroneId drone;
  std::initializer_list<Piece> pieces;
};

/// Running sums along the tours, which time any splice in O(1) per piece.
class SpliceTimer {
 public:
  explicit SpliceTimer(TourSet& tours)
      : tours_(&tours), instance_(&tours.instance()), sums_(instance_->stop_count()) {}

  /// Must follow any edit of the tour.
  void refresh(DroneId drone) {
    const bool symmetric = instance_->straight;
    Sums sums;
    for (Stop stop = instance_->start(drone); stop != instance_->end(drone);) {
      sums_[stop] = sums;
      const Stop following = tours_->next(stop);
      const double ahead_s = tours_->flies(drone) ? tours_->leg_out_s(stop) : 0;
      const double back_s = symmetric ? ahead_s : reversed_leg_s(drone, stop, following);
      const double turn_s = tours_->turn_at_s(stop);
      ++sums.rank;
      sums.ahead_s += ahead_s + turn_s;
      sums.back_s += (back_s == infinity ? 0 : back_s) + turn_s;
      sums.one_way_legs += back_s == infinity ? 1 : 0;
      stop = following;
    }
    sums_[instance_->end(drone)] = sums;
  }

  /// A stop's place in its tour; the start is 0.
  [[nodiscard]] std::uint32_t rank(Stop stop) const { return sums_[stop].rank; }

  double time_s(const Splice& splice) {
    const Vehicle& vehicle = instance_->vehicles[splice.drone];
    CostCache& costs = tours_->costs();
    Stop second_last = nowhere;
    Stop last = instance_->start(splice.drone);
    double seconds = vehicle.vertical_s;
    const auto step_to = [&](Stop stop) {
      seconds += costs.leg_s(splice.drone, last, stop) +
                 costs.turn_s(splice.drone, second_last, last, stop);
      second_last = std::exchange(last, stop);
    };
    for (const Piece& piece : splice.pieces) {
      const Stop head = tours_->next(piece.after);
      const Stop tail = tours_->previous(piece.before);
      if (head == piece.before) {
        continue;
      }
      step_to(piece.reversed ? instance_->twins[tail] : head);
      if (head != tail) {
        const Stop second = piece.reversed ? tours_->previous(tail) : tours_->next(head);
        seconds += costs.turn_s(splice.drone, second_last, last, second) +
                   inner_s(splice.drone, head, tail, piece.reversed);
        second_last = piece.reversed ? tours_->next(head) : tours_->previous(tail);
        last = piece.reversed ? instance_->twins[head] : tail;
      }
    }
    const bool grounded = second_last == nowhere && !vehicle.airborne;
    step_to(instance_->end(splice.drone));
    return grounded ? 0 : seconds;
  }

  void list_stops(const Splice& splice, std::vector<Stop>& stops) const {
    stops.clear();
    for (const Piece& piece : splice.pieces) {
      const auto first = static_cast<std::ptrdiff_t>(stops.size());
      tours_->collect(tours_->next(piece.after), piece.before, stops);
      if (piece.reversed) {
        std::reverse(stops.begin() + first, stops.end());
        std::transform(stops.begin() + first, stops.end(), stops.begin() + first,
                       [&](Stop stop) { return instance_->twins[stop]; });
      }
    }
  }

 private:
  /// Up to the arrival at a stop.
  struct Sums {
    double ahead_s = 0;
    double back_s = 0;
    std::uint32_t rank = 0;
    std::uint32_t one_way_legs = 0;
  };

  double reversed_leg_s(DroneId drone, Stop stop, Stop following) {
    return tours_->costs().leg_s(drone, instance_->twins[following], instance_->twins[stop]);
  }

  /// The legs from `head` to `tail`, and the turns strictly between them, as `drone` flies them.
  double inner_s(DroneId drone, Stop head, Stop tail, bool reversed) {
    const Vehicle& flyer = instance_->vehicles[drone];
    const Vehicle& owner = instance_->vehicles[tours_->drone_of(head)];
    if (flyer.peer != owner.peer && !instance_->by_distance) {
      return walked_s(drone, head, tail, reversed);
    }
    const Sums& from = sums_[head];
    const Sums& to = sums_[tail];
    if (reversed && from.one_way_legs != to.one_way_legs) {
      return infinity;
    }
    const double seconds = reversed ? to.back_s - from.back_s : to.ahead_s - from.ahead_s;
    return flyer.peer == owner.peer ? seconds - tours_->turn_at_s(head)
                                    : seconds * flyer.pace_spm / owner.pace_spm;
  }

  /// Under wind or turns, the sums of a drone of another speed are of no use.
  double walked_s(DroneId drone, Stop head, Stop tail, bool reversed) {
    if (rank(tail) - rank(head) > tuning::reconnect::longest_walk) {
      return infinity;
    }
    CostCache& costs = tours_->costs();
    double seconds = 0;
    for (Stop stop = head; stop != tail; stop = tours_->next(stop)) {
      const Stop following = tours_->next(stop);
      seconds +=
          reversed ? reversed_leg_s(drone, stop, following) : costs.leg_s(drone, stop, following);
      seconds += stop == head ? 0 : costs.turn_s(drone, tours_->previous(stop), stop, following);
    }
    return seconds;
  }

  TourSet* tours_;
  const SearchInstance* instance_;
  std::vector<Sums> sums_;
};

}  // namespace swarmplan::detail
