#pragma once

#include <array>
#include <vector>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/state/energy.hpp"
#include "swarmplan/search/state/splice.hpp"

namespace swarmplan::detail {

/// The moves that cut tours at a few legs and join the pieces otherwise: 2-opt, Or-opt of any
/// length, and exchanges of tails or middles between tours. They reach what string removal cannot.
class Reconnect {
 public:
  Reconnect(TourSet& tours, Energy& energy, Random& random)
      : tours_(&tours),
        instance_(&tours.instance()),
        energy_(&energy),
        random_(&random),
        timer_(tours) {}

  /// Must follow any change to the tour, be it by this class or not.
  void refresh(DroneId drone) { timer_.refresh(drone); }

  /// Tries moves that join `stop` to a near neighbour. Makes the first that is predicted to raise
  /// the energy by less than `allowance`, for the caller to commit or undo; returns whether it did.
  bool attempt(Stop stop, double allowance) {
    allowance_ = allowance;
    const bool outgoing = random_->chance(0.5);
    const Cut cut = outgoing ? cut_after(stop) : cut_before(stop);
    const Stop near = near_to(outgoing ? stop : instance_->twins[stop]);
    if (near == nowhere || tours_->flown_as(near) == stop) {
      return false;
    }
    // Which legs have an end at `near`: the one out of a stop that ends there, and the one into a
    // stop that begins there. Joining like ends reverses something; joining unlike ends does not.
    const Stop reverse = instance_->twins[near];
    if (tours_->drone_of(near) != nowhere && try_moves(cut, cut_after(near), outgoing, outgoing)) {
      return true;
    }
    return tours_->drone_of(reverse) != nowhere &&
           try_moves(cut, cut_before(reverse), outgoing, !outgoing);
  }

  /// Tries giving the tour to another drone, and the other's to this one, either way round.
  bool attempt_swap(DroneId one, DroneId other, double allowance) {
    allowance_ = allowance;
    if (one == other) {
      return try_splice({one, {whole(one, true)}});
    }
    return try_splices({one, {whole(other, random_->chance(0.5))}},
                       {other, {whole(one, random_->chance(0.5))}});
  }

  /// Tries handing a piece that begins or ends at `stop` to the start or end of another drone's
  /// tour. Those legs are often long, and so far from any neighbour that no other move finds them.
  bool attempt_handover(Stop stop, DroneId other, double allowance) {
    allowance_ = allowance;
    const Cut cut = cut_before(stop);
    Cut far = random_->chance(0.5) ? cut_after(instance_->start(cut.drone))
                                   : cut_before(instance_->end(cut.drone));
    if (random_->chance(tuning::reconnect::chance_to_hand_over_middle)) {
      far = cut_after(stop);
      for (std::uint32_t steps = random_->below(
               std::min(tours_->size(cut.drone), tuning::reconnect::longest_handover));
           steps > 0 && !instance_->is_terminal(far.to); --steps) {
        far = cut_after(far.to);
      }
    }
    return cut.drone != other && far.from != cut.from &&
           (or_opt(cut, far, cut_before(instance_->end(other))) ||
            or_opt(cut, far, cut_after(instance_->start(other))));
  }

 private:
  /// A leg that a move removes.
  struct Cut {
    Stop from;
    Stop to;
    DroneId drone;
  };

  [[nodiscard]] Cut cut_after(Stop stop) const {
    return {stop, tours_->next(stop), tours_->drone_of(stop)};
  }
  [[nodiscard]] Cut cut_before(Stop stop) const { return cut_after(tours_->previous(stop)); }
  [[nodiscard]] bool precedes(const Cut& one, const Cut& other) const {
    return timer_.rank(one.from) < timer_.rank(other.from);
  }

  [[nodiscard]] Piece head(const Cut& cut, bool reversed = false) const {
    return {instance_->start(cut.drone), cut.to, reversed};
  }
  [[nodiscard]] Piece tail(const Cut& cut, bool reversed = false) const {
    return {cut.from, instance_->end(cut.drone), reversed};
  }
  static Piece between(const Cut& earlier, const Cut& later, bool reversed = false) {
    return {earlier.from, later.to, reversed};
  }
  [[nodiscard]] Piece whole(DroneId drone, bool reversed) const {
    return {instance_->start(drone), instance_->end(drone), reversed};
  }

  /// A random one of the nearest visited neighbours, or `nowhere`.
  Stop near_to(Stop stop) {
    std::uint32_t skip = random_->below(1 + random_->below(tuning::reconnect::nearest));
    for (const Stop neighbour : tours_->neighbours(stop)) {
      if (tours_->flown_as(neighbour) != nowhere && skip-- == 0) {
        return neighbour;
      }
    }
    return nowhere;
  }

  /// A leg beside a visited neighbour of `stop`; its drone is `nowhere` if there is none.
  Cut cut_near(Stop stop) {
    const Stop near = near_to(stop);
    if (near == nowhere) {
      return {nowhere, nowhere, nowhere};
    }
    const Stop flown = tours_->flown_as(near);
    const bool outgoing = instance_->twins[near] == near ? random_->chance(0.5) : flown == near;
    return outgoing ? cut_after(flown) : cut_before(flown);
  }

  bool try_moves(const Cut& cut, const Cut& other, bool outgoing, bool like_ends) {
    if (cut.from == other.from) {
      return false;
    }
    if (cut.drone == other.drone) {
      if (like_ends && two_opt(cut, other)) {
        return true;
      }
    } else if (like_ends ? exchange_head_for_tail(cut, other) : exchange_tails(cut, other)) {
      return true;
    }
    const Cut third = cut_near(outgoing ? instance_->twins[cut.to] : cut.from);
    if (third.drone == other.drone && third.from != other.from && third.from != cut.from &&
        or_opt(other, third, cut)) {
      return true;
    }
    return cut.drone != other.drone && exchange_middles(cut, other, like_ends);
  }

  bool two_opt(Cut first, Cut second) {
    if (precedes(second, first)) {
      std::swap(first, second);
    }
    return worth_rewriting(first, second) &&
           try_splice({first.drone, {head(first), between(first, second, true), tail(second)}});
  }

  /// Moves the piece between two cuts of one tour to `gap`, either way round.
  bool or_opt(Cut first, Cut second, const Cut& gap) {
    if (precedes(second, first)) {
      std::swap(first, second);
    }
    for (const bool reversed : {false, true}) {
      const Piece moved = between(first, second, reversed);
      if (gap.drone != first.drone) {
        if (try_splices({first.drone, {head(first), tail(second)}},
                        {gap.drone, {head(gap), moved, tail(gap)}})) {
          return true;
        }
      } else if (precedes(gap, first)) {
        if (worth_rewriting(gap, second) &&
            try_splice({gap.drone, {head(gap), moved, between(gap, first), tail(second)}})) {
          return true;
        }
      } else if (precedes(second, gap) && worth_rewriting(first, gap) &&
                 try_splice({gap.drone, {head(first), between(second, gap), moved, tail(gap)}})) {
        return true;
      }
    }
    return false;
  }

  bool exchange_tails(const Cut& one, const Cut& other) {
    return try_splices({one.drone, {head(one), tail(other)}},
                       {other.drone, {head(other), tail(one)}});
  }

  bool exchange_head_for_tail(const Cut& one, const Cut& other) {
    return try_splices({one.drone, {head(one), head(other, true)}},
                       {other.drone, {tail(one, true), tail(other)}});
  }

  /// Where two tours meet twice, swaps what lies between the meetings.
  bool exchange_middles(Cut one, Cut other, bool reversed) {
    Stop far = one.to;
    for (std::uint32_t steps = random_->below(tuning::reconnect::longest_middle);
         steps > 0 && !instance_->is_terminal(far); --steps) {
      far = tours_->next(far);
    }
    if (instance_->is_terminal(far)) {
      return false;
    }
    const Cut one_end = cut_after(far);
    Cut other_end = cut_near(far);
    if (other_end.drone != other.drone || precedes(other_end, other) != reversed) {
      return false;
    }
    if (reversed) {
      std::swap(other, other_end);
    }
    return try_splices(
        {one.drone, {head(one), between(other, other_end, reversed), tail(one_end)}},
        {other.drone, {head(other), between(one, one_end, reversed), tail(other_end)}});
  }

  /// A move rewrites its whole tour, so in a long one the short moves are left to string removal.
  [[nodiscard]] bool worth_rewriting(const Cut& first, const Cut& last) const {
    return timer_.rank(last.from) - timer_.rank(first.from) >=
           std::min(tours_->size(first.drone) / tuning::reconnect::stops_per_span,
                    tuning::reconnect::most_span);
  }

  /// The low-battery rule is left out here; the caller's own check of the energy has it.
  double rise(DroneId drone, double time_s) {
    const Vehicle& vehicle = instance_->vehicles[drone];
    return energy_->price.of(vehicle, time_s) - energy_->price.of(vehicle, tours_->time_s(drone));
  }

  bool try_splice(const Splice& splice) { return try_all(std::array{splice}); }
  bool try_splices(const Splice& one, const Splice& other) {
    return try_all(std::array{one, other});
  }

  template <std::size_t Count>
  bool try_all(const std::array<Splice, Count>& splices) {
    std::array<double, Count> times_s{};
    double total_rise = 0;
    for (std::size_t index = 0; index < Count; ++index) {
      times_s[index] = timer_.estimate_s(splices[index]);
      total_rise += rise(splices[index].drone, times_s[index]);
    }
    if (total_rise < allowance_ && timer_.estimates()) {
      total_rise = 0;
      for (std::size_t index = 0; index < Count; ++index) {
        times_s[index] = timer_.time_s(splices[index]);
        total_rise += rise(splices[index].drone, times_s[index]);
      }
    }
    if (std::isnan(total_rise) || total_rise >= allowance_) {
      return false;
    }
    for (std::size_t index = 0; index < Count; ++index) {
      timer_.list_stops(splices[index], stops_[index]);
    }
    for (const Splice& splice : splices) {
      tours_->empty(splice.drone);
    }
    for (std::size_t index = 0; index < Count; ++index) {
      const DroneId drone = splices[index].drone;
      tours_->fill(drone, stops_[index]);
      energy_->low_battery().forget(drone);
      assert(std::abs(tours_->time_s(drone) - times_s[index]) <= 1e-6 * (1 + times_s[index]));
    }
    return true;
  }

  TourSet* tours_;
  const SearchInstance* instance_;
  Energy* energy_;
  Random* random_;
  SpliceTimer timer_;
  std::array<std::vector<Stop>, 2> stops_;
  double allowance_ = 0;
};

}  // namespace swarmplan::detail
