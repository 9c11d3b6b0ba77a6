#pragma once

#include <variant>

#include "swarmplan/io/json/model_json.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan::detail {

using AnyProblem =
    std::variant<PointProblem, Problem<PointGraph<double, 3>>, Problem<MatrixGraph<>>>;

template <int Dim>
PointGraph<double, Dim> points_from(const JsonField& nodes) {
  return PointGraph<double, Dim>(nodes.map([](const JsonField& node) {
    if (node.size() != Dim) {
      node.must_be(fmt::format("a list of {} numbers", Dim));
    }
    Eigen::Matrix<double, Dim, 1> point;
    for (int axis = 0; axis < Dim; ++axis) {
      point[axis] = node.at(static_cast<std::size_t>(axis)).number();
    }
    return point;
  }));
}

inline MatrixGraph<> matrix_from(const JsonField& rows) {
  for (std::size_t from = 0; from < rows.size(); ++from) {
    if (rows.at(from).size() != rows.size()) {
      rows.at(from).must_be(fmt::format("a list of {} numbers", rows.size()));
    }
  }
  const auto count = static_cast<Eigen::Index>(rows.size());
  return MatrixGraph<>(
      Eigen::MatrixXd::NullaryExpr(count, count, [&](Eigen::Index from, Eigen::Index to) {
        const JsonField row = rows.at(static_cast<std::size_t>(from));
        const JsonField entry = row.at(static_cast<std::size_t>(to));
        return entry.value().is_null() ? infinity : entry.number();
      }));
}

inline void warn_of_keys(const std::vector<std::string>& keys, io::Warnings& warnings) {
  for (const std::string& key : keys) {
    warnings.push_back(fmt::format("{} is not a known key, and is ignored", key));
  }
}

/// Nodes that all lie within a metre or two, away from the origin, were hardly measured in metres.
template <Graph G>
void warn_of_degrees(const G& graph, io::Warnings& warnings) {
  constexpr double widest_degrees = 2;
  Eigen::Array2d low = Eigen::Array2d::Constant(infinity);
  Eigen::Array2d high = -low;
  for (NodeId node = 0; node < graph.size(); ++node) {
    low = low.min(graph.position(node).template head<2>().array());
    high = high.max(graph.position(node).template head<2>().array());
  }
  const Eigen::Array2d farthest = low.abs().max(high.abs());
  if (const double across = (high - low).maxCoeff();
      across > 0 && across < widest_degrees && farthest.maxCoeff() > 2 * across &&
      farthest.maxCoeff() <= 180 && farthest.minCoeff() <= 90) {
    warnings.emplace_back(
        "the nodes look like degrees, but are taken as metres; `plan` takes latitudes and "
        "longitudes");
  }
}

template <Graph G>
Problem<G> problem_from(const JsonField& root, G graph, io::Warnings& warnings) {
  Problem<G> problem{.graph = std::move(graph)};
  problem.fleet = root["drones"].map([&](const JsonField& drone) {
    warn_of_keys(drone.other_keys({"name", "flight_time_s", "speed_mps", "start", "end",
                                   "altitude_m", "battery", "delay_s", "airborne"}),
                 warnings);
    return Drone<>{.flight_time_s = drone["flight_time_s"].number(),
                   .speed_mps = drone["speed_mps"].number(),
                   .start = drone.whole("start").value_or(0),
                   .end = drone.whole("end"),
                   .altitude_m = drone.number("altitude_m").value_or(0),
                   .battery = drone.number("battery").value_or(1),
                   .delay_s = drone.number("delay_s").value_or(0),
                   .airborne = drone.flag("airborne")};
  });
  problem.rewards = root.map("rewards", [](const JsonField& reward) { return reward.number(); });
  if (root.has("rewards") && problem.rewards.size() != problem.graph.size()) {
    root["rewards"].must_be(
        fmt::format("a list of {} numbers, one per node", problem.graph.size()));
  }
  problem.model = root.has("model") ? model_from(root["model"]) : FlightModel{};
  problem.low_battery = low_battery_from(root);
  validate(problem);
  if constexpr (!std::is_same_v<G, MatrixGraph<>>) {
    warn_of_degrees(problem.graph, warnings);
  }
  return problem;
}

inline AnyProblem parse_problem(std::string_view text, io::Warnings& warnings) {
  const Json json = parse_json(text);
  const JsonField root(json);
  if (!root.has("nodes") && (root.has("features") || root.has("coordinates") ||
                             root.has("geometry") || root.has("fileType"))) {
    refuse_format(root.has("fileType") ? "a QGroundControl plan" : "GeoJSON",
                  "a problem in metres, or give this file to `plan`");
  }
  require_format(root, "swarmplan.problem");
  warn_of_keys(root.other_keys({"format", "version", "name", "nodes", "distances", "rewards",
                                "drones", "model", "low_battery"}),
               warnings);
  if (root.has("distances")) {
    if (root.has("nodes")) {
      refuse("it has both nodes and distances; it must have only one of them");
    }
    return problem_from(root, matrix_from(root["distances"]), warnings);
  }
  const JsonField nodes = root["nodes"];
  if (nodes.size() > 0 && nodes.at(0).size() == 3) {
    return problem_from(root, points_from<3>(nodes), warnings);
  }
  return problem_from(root, points_from<2>(nodes), warnings);
}

}  // namespace swarmplan::detail
