#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <tuple>
#include <vector>

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/shares/price_memo.hpp"
#include "swarmplan/field/site/free_space.hpp"
#include "swarmplan/field/timing/time_flight.hpp"
#include "swarmplan/model/plan.hpp"
#include "swarmplan/model/problem.hpp"

namespace swarmplan::detail {

/// The lanes that a drone is kept to: those whose middles lie in a strip. By default, all.
struct Territory {
  Vec2 across = Vec2::Zero();
  Span span{-infinity, infinity};

  [[nodiscard]] bool holds(const Lane& lane) const {
    const double place = across.dot(lane.at(0.5));
    return place >= span.from && place <= span.to;
  }
};

/// Lanes and anchors as a graph (see `LanedGraph`). Node 2i is lane i as given, node 2i + 1 the
/// same lane backwards; the anchors follow. A leg goes round the zones and along the lane, as the
/// exported flight does. Threads may share one.
class LaneGraph {
 public:
  using Scalar = double;

  /// What the graph needs to know of each entry of the problem's fleet.
  struct Flyer {
    Performance performance;
    double swath_m = 0;
    double takeoff_s = 0;
    double landing_s = 0;
    double budget_s = 0;
    Territory territory{};
    std::size_t kind = 0;  ///< The same for those of one speed and the same rates.
  };

  LaneGraph(std::shared_ptr<const Airspace> airspace, Lanes lanes, std::vector<Anchor> anchors)
      : airspace_(std::move(airspace)), lanes_(std::move(lanes)), anchors_(std::move(anchors)) {
    for (const Lane& lane : lanes_) {
      add(lane.to, lane.to);
      add(lane.from, lane.from);
    }
    for (const Anchor& anchor : anchors_) {
      add(anchor.point(), anchor.gate());
    }
  }

  std::vector<Flyer> flyers;

  void price_over(HillsPointer hills) {
    hills_ = std::move(hills);
    memo_ = hills_ ? std::make_shared<PriceMemo>(size() * size()) : nullptr;
  }

  void add_flyer(Flyer flyer) {
    flyer.kind = 0;
    for (const Flyer& other : flyers) {
      if (rates_of(other) == rates_of(flyer)) {
        flyer.kind = other.kind;
        break;
      }
      flyer.kind = std::max(flyer.kind, other.kind + 1);
    }
    flyers.push_back(flyer);
  }

  [[nodiscard]] std::size_t size() const { return positions_.size(); }
  [[nodiscard]] const Vec2& position(NodeId node) const { return positions_[node]; }
  [[nodiscard]] bool is_lane(NodeId node) const { return node < anchor_node(0); }
  [[nodiscard]] NodeId twin(NodeId node) const { return is_lane(node) ? node ^ 1U : node; }
  [[nodiscard]] NodeId anchor_node(std::size_t anchor) const { return 2 * lanes_.size() + anchor; }
  [[nodiscard]] Lane lane(NodeId node) const {
    return lanes_[node / 2].over({positions_[twin(node)], positions_[node]});
  }

  [[nodiscard]] double distance(NodeId from, NodeId to) const {
    Vec2 at = positions_[from];
    double metres = 0;
    const auto go = [&](const Vec2& point) {
      metres += (point - at).norm();
      at = point;
    };
    return walk_link(from, to, go) ? metres + (positions_[to] - at).norm() : infinity;
  }

  /// With the turn at `from`. A piece that begins a straight run is priced as if it were all of
  /// it, which errs a little on the long side.
  [[nodiscard]] double leg_s(std::size_t drone, NodeId from, NodeId to) const {
    const Flyer& flyer = flyers.at(drone);
    if (is_lane(to) &&
        !(lanes_[to / 2].suits(flyer.swath_m) && flyer.territory.holds(lanes_[to / 2]))) {
      return infinity;
    }
    const auto price = [&] { return price_s(flyer.performance, from, to); };
    return memo_ ? memo_->get((flyer.kind * size() + from) * size() + to, price) : price();
  }

  [[nodiscard]] bool fly_alike(std::size_t one, std::size_t other) const {
    const auto traits = [&](std::size_t drone) {
      const Flyer& flyer = flyers.at(drone);
      return std::tuple(flyer.kind, flyer.swath_m, flyer.territory.span.from,
                        flyer.territory.span.to);
    };
    return traits(one) == traits(other);
  }

 private:
  void add(const Vec2& position, const Vec2& gate) {
    positions_.push_back(position);
    ports_.push_back(airspace_->port(gate));
  }

  [[nodiscard]] std::array<double, 4> rates_of(const Flyer& flyer) const {
    const Performance& drone = flyer.performance;
    return {drone.speed_mps, drone.acceleration_mps2, hills_ ? drone.climb_mps : 0,
            hills_ ? drone.descent_mps : 0};
  }

  [[nodiscard]] double price_s(const Performance& drone, NodeId from, NodeId to) const {
    const Vec2 heading = is_lane(from) ? lane(from).heading() : Vec2::Zero();
    LegClock clock(drone, at_height(positions_[from], 0), heading);
    const auto fly_to = [&](const Vec2& point) { clock.fly_to(at_height(point, 0)); };
    double hills_s = 0;
    if (hills_) {
      Polyline path = link_over_hills(drone, from, to);
      if (path.empty()) {
        return infinity;
      }
      std::ranges::for_each(path, fly_to);
      path.push_back(positions_[to]);
      hills_s = hills_->rough.extra_s(drone, path);
    } else if (!walk_link(from, to, fly_to)) {
      return infinity;
    }
    if (!is_lane(to)) {
      clock.stop();
    } else if (clock.seconds() == 0 && heading.dot(lane(to).heading()) > 1 - 1e-12) {
      clock.continue_to(at_height(positions_[to], 0));
    } else {
      clock.fly_to(at_height(positions_[to], 0));
    }
    return clock.seconds() + hills_s;
  }

  /// Empty if there is no way.
  [[nodiscard]] Polyline link_over_hills(const Performance& drone, NodeId from, NodeId to) const {
    Polyline path{positions_[from]};
    if (!walk_link(from, to, [&](const Vec2& point) { path.push_back(point); })) {
      return {};
    }
    return is_lane(from) && is_lane(to) ? path : hills_->rough.round_hills(drone, *airspace_, path);
  }

  /// Visits the points from one node to the other's beginning; returns false if there is no way.
  template <class Visit>
  [[nodiscard]] bool walk_link(NodeId from, NodeId to, Visit visit) const {
    if (!is_lane(from)) {
      std::ranges::for_each(anchors_[from - anchor_node(0)].way, visit);
    }
    if (!airspace_->route(ports_[from], ports_[twin(to)], visit)) {
      return false;
    }
    if (is_lane(to)) {
      visit(positions_[twin(to)]);
    } else {
      const Polyline& way = anchors_[to - anchor_node(0)].way;
      std::for_each(way.rbegin(), way.rend(), visit);
    }
    return true;
  }

  std::shared_ptr<const Airspace> airspace_;
  Lanes lanes_;
  std::vector<Anchor> anchors_;
  std::vector<Vec2> positions_;
  std::vector<Airspace::Port> ports_;
  HillsPointer hills_;
  std::shared_ptr<PriceMemo> memo_;  ///< Over hills, where a leg is dear to price.
};

using LaneProblem = Problem<LaneGraph>;
using LanePlanner = std::function<Plan<>(const LaneProblem&)>;

}  // namespace swarmplan::detail
