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
      ++sums.rank;
      sums.ahead_s += ahead_s;
      sums.back_s += back_s == infinity ? 0 : back_s;
      sums.bends +=
          instance_->turns ? tours_->heading_out(stop).bend_to(tours_->heading_out(following)) : 0;
      sums.one_way_legs += back_s == infinity ? 1 : 0;
      stop = following;
    }
    sums_[instance_->end(drone)] = sums;
  }

  /// A stop's place in its tour; the start is 0.
  [[nodiscard]] std::uint32_t rank(Stop stop) const { return sums_[stop].rank; }

  /// Whether `time_s` can differ from `estimate_s`.
  [[nodiscard]] bool estimates() const { return instance_->turns || !instance_->by_distance; }

  double time_s(const Splice& splice) { return time_s<true>(splice); }

  /// Without the turns at the joints, and with another drone's legs scaled by the pace.
  double estimate_s(const Splice& splice) { return time_s<false>(splice); }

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
    double bends = 0;  ///< The one at the stop too.
    std::uint32_t rank = 0;
    std::uint32_t one_way_legs = 0;
  };

  double reversed_leg_s(DroneId drone, Stop stop, Stop following) {
    return tours_->costs().leg_s(drone, instance_->twins[following], instance_->twins[stop]);
  }

  template <bool Exact>
  double time_s(const Splice& splice) {
    const Vehicle& vehicle = instance_->vehicles[splice.drone];
    CostCache& costs = tours_->costs();
    const bool turns = Exact && instance_->turns;
    Stop last = instance_->start(splice.drone);
    Heading heading;
    double bends = 0;
    double seconds = vehicle.vertical_s;
    const auto turn_to = [&](const Heading& next) {
      bends += std::exchange(heading, next).bend_to(next);
    };
    const auto step_to = [&](Stop stop) {
      seconds += costs.leg_s(splice.drone, last, stop);
      if (turns) {
        turn_to(instance_->heading(last, stop));
      }
      last = stop;
    };
    for (const Piece& piece : splice.pieces) {
      const Stop head = tours_->next(piece.after);
      const Stop tail = tours_->previous(piece.before);
      if (head == piece.before) {
        continue;
      }
      step_to(piece.reversed ? instance_->twins[tail] : head);
      if (head == tail) {
        continue;
      }
      seconds += legs_s<Exact>(splice.drone, head, tail, piece.reversed);
      bends += instance_->turns ? sums_[tours_->previous(tail)].bends - sums_[head].bends : 0;
      last = piece.reversed ? instance_->twins[head] : tail;
      if (turns) {
        const Heading first = tours_->heading_out(head);
        const Heading final = tours_->heading_in(tail);
        turn_to(piece.reversed ? final.reversed() : first);
        heading = piece.reversed ? first.reversed() : final;
      }
    }
    const bool grounded = instance_->is_terminal(last) && !vehicle.airborne;
    step_to(instance_->end(splice.drone));
    return grounded ? 0 : seconds + bends * vehicle.full_turn_s;
  }

  /// From `head` to `tail`, as `drone` flies them.
  template <bool Exact>
  double legs_s(DroneId drone, Stop head, Stop tail, bool reversed) {
    const Vehicle& flyer = instance_->vehicles[drone];
    const Vehicle& owner = instance_->vehicles[tours_->drone_of(head)];
    if (Exact && flyer.peer != owner.peer && !instance_->by_distance) {
      return walked_s(drone, head, tail, reversed);
    }
    const Sums& from = sums_[head];
    const Sums& to = sums_[tail];
    if (reversed && from.one_way_legs != to.one_way_legs) {
      return infinity;
    }
    const double seconds = reversed ? to.back_s - from.back_s : to.ahead_s - from.ahead_s;
    return flyer.peer == owner.peer ? seconds : seconds * flyer.pace_spm / owner.pace_spm;
  }

  /// In wind, the sums of a drone of another speed are only a guide.
  double walked_s(DroneId drone, Stop head, Stop tail, bool reversed) {
    if (rank(tail) - rank(head) > tuning::reconnect::longest_walk) {
      return infinity;
    }
    double seconds = 0;
    for (Stop stop = head; stop != tail; stop = tours_->next(stop)) {
      const Stop following = tours_->next(stop);
      seconds += reversed ? reversed_leg_s(drone, stop, following)
                          : tours_->costs().leg_s(drone, stop, following);
    }
    return seconds;
  }

  TourSet* tours_;
  const SearchInstance* instance_;
  std::vector<Sums> sums_;
};

}  // namespace swarmplan::detail
