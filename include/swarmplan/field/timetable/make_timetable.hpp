#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "swarmplan/field/flights/shape_flights.hpp"
#include "swarmplan/field/timetable/give_way.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::detail {

/// Places flights one after another, each as early as those before it allow. Drones in the air come
/// first. The order matters, so several are tried.
class Scheduler {
 public:
  explicit Scheduler(const ShapedFlights& shaped) : shaped_(&shaped), site_(shaped.site.get()) {}

  Timetable run() {
    Draft best{{shaped_->site, {}, shaped_->left, shaped_->warnings}};
    for (std::size_t drone = 0; drone < site_->start.traffic.size(); ++drone) {
      best.traffic.add(drone, site_->start.traffic[drone]);
    }
    const Draft empty = best;
    const std::vector<Order> in_the_air = orders_to_try(true);
    best = with_airborne(empty, in_the_air.front(), 0);
    // An early drone's best mission may leave a later one no time to get out of its way.
    for (const double leeway_s : {0.0, 15.0, 45.0}) {
      for (std::size_t tried = 0; tried < in_the_air.size(); ++tried) {
        if (best.troubles > 0 || (leeway_s == 0 && (tried < plain_orders || best.given_up_m > 0))) {
          keep_better(best, with_airborne(empty, in_the_air[tried], leeway_s));
        }
      }
    }
    const Draft before = best;
    const std::vector<Order> on_the_ground = orders_to_try(false);
    best = with_takeoffs(before, on_the_ground.front());
    for (const Order& order : std::span(on_the_ground).subspan(1)) {
      keep_better(best, with_takeoffs(before, order));
    }
    return std::move(best.timetable);
  }

 private:
  using Order = std::vector<const ShapedFlight*>;
  static constexpr std::size_t plain_orders = 3;

  struct Draft {
    Timetable timetable;
    Traffic traffic{};
    double troubles = 0;  ///< What is wrong with its flights, weighed by how wrong.
    double given_up_m = 0;

    [[nodiscard]] std::array<double, 4> rank() const {
      double ends_s = 0;
      for (const TimedFlight& flight : timetable.flights) {
        ends_s += flight.ends_s();
      }
      return {troubles, given_up_m, timetable.makespan_s(), ends_s};
    }
  };

  static void keep_better(Draft& best, Draft other) {
    if (other.rank() < best.rank()) {
      best = std::move(other);
    }
  }

  /// The most pressed first, the lowest, the highest, and as many shuffles as their size allows.
  [[nodiscard]] std::vector<Order> orders_to_try(bool airborne) const {
    constexpr std::size_t most_orders = 24;
    constexpr std::size_t affordable_waypoints = 20'000;
    Order flights;
    std::size_t waypoints = 1;
    for (const ShapedFlight& flight : shaped_->flights) {
      if (flight.share.airborne == airborne) {
        flights.push_back(&flight);
        waypoints += flight.line.size();
      }
    }
    std::vector<Order> orders(plain_orders, flights);
    sort_by(orders[0], [&](const ShapedFlight* flight) {
      return airborne ? usable_s(*site_, flight->share) : -flight->times.duration_s;
    });
    sort_by(orders[1], [&](const ShapedFlight* flight) {
      return site_->drones[flight->share.drone].altitude_m;
    });
    orders[2].assign(orders[1].rbegin(), orders[1].rend());
    Random random(1);
    for (std::size_t tries = 0; tries < std::min(most_orders, affordable_waypoints / waypoints);
         ++tries) {
      random.shuffle(flights);
      if (std::ranges::count(orders, flights) == 0) {
        orders.push_back(flights);
      }
    }
    for (Order& order : airborne ? std::span<Order>() : orders) {
      sort_by(order, [](const ShapedFlight* flight) { return !flight->share.urgent; });
    }
    return orders;
  }

  static void book(Draft& draft, TimedFlight flight) {
    draft.traffic.add(flight.share.drone, trajectory_of(flight.line, flight.times,
                                                        !flight.share.airborne, flight.begins_s));
    draft.timetable.flights.push_back(std::move(flight));
  }

  /// Two drones a little under their reserves are safer than one far under, and no lanes are worth
  /// a point of it.
  [[nodiscard]] double weight_of_reserve_used(const TimedFlight& flight) const {
    constexpr double most_points = 30;
    constexpr double points_like_a_trouble = 5;
    const double share = (flight.times.battery_s - usable_s(*site_, flight.share)) /
                         site_->drones[flight.share.drone].performance.flight_time_s;
    return std::pow(std::floor(std::clamp(100 * share, 0.0, most_points)) / points_like_a_trouble,
                    2);
  }

  [[nodiscard]] Draft with_airborne(Draft draft, const Order& order, double leeway_s) const {
    constexpr double conflict_weight = 1000;
    for (const ShapedFlight* flight : order) {
      draft.traffic.add_unplanned(flight->share.drone, flight->line.front().at, leeway_s);
    }
    for (const ShapedFlight* flight : order) {
      const double left_m = total_length_m(draft.timetable.left);
      TimedFlight placed = GiveWay(*site_, draft.traffic, *flight).place(draft.timetable.left);
      draft.given_up_m += total_length_m(draft.timetable.left) - left_m;
      if (!placed.predicament.empty()) {
        draft.troubles += 1 + weight_of_reserve_used(placed) +
                          conflict_weight * draft.traffic.conflicts_of(
                                                flight->share.drone,
                                                trajectory_of(placed.line, placed.times, false, 0));
      }
      draft.traffic.remove(flight->share.drone);
      book(draft, std::move(placed));
    }
    return draft;
  }

  /// The order gives the drones' turns; each takes its own flights in their sequence, round by
  /// round.
  [[nodiscard]] Draft with_takeoffs(Draft draft, const Order& order) const {
    std::vector<double> landed_s(site_->drones.size());
    std::vector<bool> stranded(site_->drones.size());
    for (const TimedFlight& flight : draft.timetable.flights) {
      landed_s[flight.share.drone] = flight.ends_s();
      stranded[flight.share.drone] = !flight.predicament.empty();
    }
    Order by_round = order;
    sort_by(by_round, [&](const ShapedFlight* flight) {
      return std::count_if(shaped_->flights.data(), flight, [&](const ShapedFlight& earlier) {
        return earlier.share.drone == flight->share.drone;
      });
    });
    for (const ShapedFlight* flight : by_round) {
      const std::size_t drone = flight->share.drone;
      if (stranded[drone]) {
        append(draft.timetable.left, flight->share.lanes);
        continue;
      }
      const double ready_s =
          landed_s[drone] + (flight->share.swaps_battery ? site_->survey().swap_s : 0);
      const Trajectory way = trajectory_of(flight->line, flight->times, true, 0);
      book(draft, {*flight, first_clear_takeoff_s(draft.traffic, drone, way, ready_s)});
      landed_s[drone] = draft.timetable.flights.back().ends_s();
    }
    return draft;
  }

  const ShapedFlights* shaped_;
  const Site* site_;
};

/// The fifth stage.
inline Timetable make_timetable(const ShapedFlights& shaped) { return Scheduler(shaped).run(); }

}  // namespace swarmplan::detail
