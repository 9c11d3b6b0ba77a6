#pragma once

#include <bit>
#include <functional>
#include <vector>

#include "swarmplan/milp/arcs.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan::milp {

/// One of the paper's P1 to P3 for a problem, which must outlive it. Rows and columns are made on
/// demand, so that a large model is never held whole. Numbers in comments are the paper's.
template <Graph G>
class Formulation {
 public:
  using RowVisitor = std::function<void(const Row&)>;
  using ColumnVisitor = std::function<void(const Column&, const Domain&)>;

  /// Throws InputError for what a linear model cannot express, and for one that is too large.
  Formulation(const Problem<G>& problem, Model model, Form form = Form::flow)
      : problem_(&problem),
        model_(model),
        form_(form),
        count_(static_cast<Index>(problem.graph.size())) {
    validate(problem);
    require_expressible();
    for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
      drones_.emplace_back(problem, drone);
    }
  }
  Formulation(Problem<G>&&, Model, Form = Form::flow) = delete;

  [[nodiscard]] const Problem<G>& problem() const { return *problem_; }
  [[nodiscard]] bool maximises() const { return model_ == Model::p3; }

  /// (1), (7) or (10).
  [[nodiscard]] Row objective() const {
    Row row{.name = maximises() ? "reward" : "total_time"};
    for (Index node = 0; node < count_ && maximises(); ++node) {
      row.terms.push_back({problem_->reward(node), {Kind::visited, 0, node}});
    }
    for (Index drone = 0; drone < drones_.size() && !maximises(); ++drone) {
      add_time(row, drone, 0);
    }
    return row;
  }

  void for_each_row(const RowVisitor& visit) const {
    for (Index node = 0; node < count_; ++node) {
      coverage_rows(node, visit);
    }
    for (Index drone = 0; drone < drones_.size(); ++drone) {
      flight_rows(drone, visit);
      if (model_ == Model::p1) {
        order_rows(drone, visit);
      } else if (form_ == Form::flow) {
        flow_rows(drone, visit);
      } else {
        subset_rows(drone, visit);
      }
    }
  }

  void for_each_column(const ColumnVisitor& visit) const {
    for (Index node = 0; node < count_ && maximises(); ++node) {
      visit({Kind::visited, 0, node}, {});
    }
    for (Index drone = 0; drone < drones_.size(); ++drone) {
      const Arcs& arcs = drones_[drone];
      const bool can_fly = arcs.costs.budget_s() > 0 || problem_->fleet[drone].airborne;
      visit({Kind::flies, drone}, {.upper = can_fly ? 1.0 : 0.0});
      std::vector<bool> ranked(count_);
      arcs.for_each([&](Index from, Index to) {
        visit({Kind::arc, drone, from, to}, {.upper = arcs.most_uses(from, to, model_)});
        if (model_ != Model::p1 && form_ == Form::flow && to != arcs.start) {
          visit({Kind::flow, drone, from, to}, {.upper = detail::infinity, .integer = false});
        }
        if (model_ == Model::p1 && from != arcs.start && to != arcs.start) {
          ranked[from] = ranked[to] = true;
        }
      });
      for (Index node = 0; node < count_; ++node) {
        if (ranked[node]) {
          visit({Kind::potential, drone, node}, {.upper = count_ - 2.0, .integer = false});
        }
      }
    }
  }

 private:
  using Index = std::uint32_t;
  using Kind = Column::Kind;
  using Sense = Row::Sense;
  using Arcs = detail::DroneArcs<G>;

  void require_expressible() const {
    const std::size_t drones = problem_->fleet.size();
    if (detail::LanedGraph<G> || problem_->model.acceleration_mps2) {
      detail::refuse("model.acceleration_mps2 is set, but P1 to P3 cannot express turn costs");
    }
    if (problem_->low_battery) {
      detail::refuse("low_battery is set, but P1 to P3 cannot express that rule");
    }
    if (drones == 0) {
      detail::refuse("drones is empty, so the model would have no variables");
    }
    if (form_ == Form::subsets && model_ == Model::p1) {
      detail::refuse("P1 has no subset rows; only P2 and P3 come in two forms");
    }
    if (form_ == Form::subsets && count_ > limits::subset_form_nodes) {
      detail::refuse("nodes has {} entries; the subsets form allows {}, so use the flow form",
                     count_, limits::subset_form_nodes);
    }
    if (const std::size_t arcs = drones * count_ * count_; arcs > limits::milp_arcs) {
      detail::refuse("nodes x nodes x drones is {}; the limit is {}", arcs, limits::milp_arcs);
    }
  }

  /// The drone's flight time, less `allowed_s` if it flies.
  void add_time(Row& row, Index drone, double allowed_s) const {
    const Arcs& arcs = drones_[drone];
    row.terms.push_back(
        {arcs.costs.takeoff_s() + arcs.costs.landing_s() - allowed_s, {Kind::flies, drone}});
    arcs.for_each([&](Index from, Index to) {
      row.terms.push_back({arcs.costs.leg_s(from, to), {Kind::arc, drone, from, to}});
    });
  }

  void add_out(Row& row, double coefficient, Kind kind, Index drone, Index node) const {
    for (Index to = 0; to < count_; ++to) {
      if (drones_[drone].has(node, to) && (kind == Kind::arc || to != drones_[drone].start)) {
        row.terms.push_back({coefficient, {kind, drone, node, to}});
      }
    }
  }

  void add_in(Row& row, double coefficient, Kind kind, Index drone, Index node) const {
    for (Index from = 0; from < count_; ++from) {
      if (drones_[drone].has(from, node)) {
        row.terms.push_back({coefficient, {kind, drone, from, node}});
      }
    }
  }

  /// (3), or (11) and (12). A drone that flies visits its end without leaving it.
  void coverage_rows(Index node, const RowVisitor& visit) const {
    Row row{.name = fmt::format("visit_{}", node), .sense = Sense::at_least, .bound = 1};
    double most_visits = 0;
    for (Index drone = 0; drone < drones_.size(); ++drone) {
      add_out(row, 1, Kind::arc, drone, node);
      most_visits += drones_[drone].most_departures();
      if (node == drones_[drone].end) {
        row.terms.push_back({1, {Kind::flies, drone}});
        ++most_visits;
      }
    }
    if (maximises()) {
      row.terms.push_back({-1, {Kind::visited, 0, node}});
      row.bound = 0;
      visit(row);
      row.name = fmt::format("count_{}", node);
      row.terms.back().coefficient = -most_visits;
      row.sense = Sense::at_most;
    }
    visit(row);
  }

  /// (2), (4) and (8). The take-off variable closes the walk from its end back to its start.
  void flight_rows(Index drone, const RowVisitor& visit) const {
    const Arcs& arcs = drones_[drone];
    const Column flies{Kind::flies, drone};
    Row row{.name = fmt::format("battery_k{}", drone), .sense = Sense::at_most};
    add_time(row, drone, arcs.costs.budget_s());
    visit(row);
    for (Index node = 0; node < count_; ++node) {
      row = {.name = fmt::format("balance_k{}_{}", drone, node)};
      add_out(row, 1, Kind::arc, drone, node);
      add_in(row, -1, Kind::arc, drone, node);
      if (arcs.start != arcs.end && (node == arcs.start || node == arcs.end)) {
        row.terms.push_back({node == arcs.end ? 1.0 : -1.0, flies});
      }
      visit(row);
    }
    row = {.name = fmt::format("leave_k{}", drone), .sense = Sense::at_least, .bound = 1};
    add_out(row, 1, Kind::arc, drone, arcs.start);
    if (model_ == Model::p2) {
      visit(row);
    }
    row.terms.push_back({-arcs.most_departures(), flies});
    visit({fmt::format("takeoff_k{}", drone), row.terms, Sense::at_most, 0});
    if (problem_->fleet[drone].airborne) {
      visit({fmt::format("airborne_k{}", drone), {{1, flies}}, Sense::equal, 1});
    }
  }

  /// (5), with potentials from 0 to n - 2, and so M = n - 1.
  void order_rows(Index drone, const RowVisitor& visit) const {
    const Arcs& arcs = drones_[drone];
    const double big = count_ - 1.0;
    arcs.for_each([&](Index from, Index to) {
      if (from != arcs.start && to != arcs.start) {
        visit({fmt::format("order_k{}_{}_{}", drone, from, to),
               {{1, {Kind::potential, drone, from}},
                {-1, {Kind::potential, drone, to}},
                {big, {Kind::arc, drone, from, to}}},
               Sense::at_most,
               big - 1});
      }
    });
  }

  /// Each arrival at a node uses up one unit of a flow that only the start supplies.
  void flow_rows(Index drone, const RowVisitor& visit) const {
    const Arcs& arcs = drones_[drone];
    for (Index node = 0; node < count_; ++node) {
      if (node != arcs.start) {
        Row row{.name = fmt::format("supply_k{}_{}", drone, node)};
        add_in(row, 1, Kind::flow, drone, node);
        add_out(row, -1, Kind::flow, drone, node);
        add_in(row, -1, Kind::arc, drone, node);
        visit(row);
      }
    }
    arcs.for_each([&](Index from, Index to) {
      if (to != arcs.start) {
        const double capacity = arcs.most_arrivals - (from == arcs.start ? 0 : 1);
        visit({fmt::format("carry_k{}_{}_{}", drone, from, to),
               {{1, {Kind::flow, drone, from, to}}, {-capacity, {Kind::arc, drone, from, to}}},
               Sense::at_most,
               0});
      }
    });
  }

  /// (9), over the subsets without the start. A walk that enters one leaves it again, and so
  /// crosses twice, unless it ends there.
  void subset_rows(Index drone, const RowVisitor& visit) const {
    const Arcs& arcs = drones_[drone];
    for (Index subset = 0; subset < (1U << count_); ++subset) {
      const auto holds = [subset](Index node) { return ((subset >> node) & 1U) != 0; };
      if (holds(arcs.start) || std::popcount(subset) < 2) {
        continue;
      }
      Row row{.name = fmt::format("connect_k{}", drone), .sense = Sense::at_least};
      for (Index node = 0; node < count_; ++node) {
        row.name += holds(node) ? fmt::format("_{}", node) : "";
      }
      const double big = arcs.most_inside(std::popcount(subset)) / (holds(arcs.end) ? 1 : 2);
      arcs.for_each([&](Index from, Index to) {
        if (holds(from) || holds(to)) {
          row.terms.push_back({holds(from) && holds(to) ? -1 : big, {Kind::arc, drone, from, to}});
        }
      });
      visit(row);
    }
  }

  const Problem<G>* problem_;
  Model model_;
  Form form_;
  Index count_;
  std::vector<Arcs> drones_;
};

}  // namespace swarmplan::milp
