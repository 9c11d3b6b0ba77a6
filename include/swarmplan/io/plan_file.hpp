#pragma once

#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/io/json/model_json.hpp"

namespace swarmplan {
namespace detail {

inline Plan<> parse_plan(std::string_view text, io::Warnings& /*warnings*/) {
  const Json json = parse_json(text, limits::nodes + 2);
  const JsonField root(json);
  require_format(root, "swarmplan.plan");
  Plan<> plan{.tours = root["tours"].map([](const JsonField& tour) {
    return Tour<>{tour["nodes"].map([](const JsonField& node) { return node.whole(); }),
                  tour["time_s"].number()};
  })};
  if (root.has("bounds")) {
    const JsonField bounds = root["bounds"];
    plan.bounds = {bounds["most_reward"].number(),
                   bounds.number("least_total_time_s").value_or(infinity),
                   bounds.number("least_makespan_s").value_or(infinity)};
  }
  return plan;
}

}  // namespace detail

namespace io {

/// A `swarmplan.plan` document with the plan's metrics. The caller may add keys.
template <Graph G>
nlohmann::json plan_json(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  using detail::Json;
  const Metrics measured = metrics(problem, plan);
  Json json{{"format", "swarmplan.plan"}, {"version", 1}, {"tours", Json::array()}};
  for (const auto& tour : plan.tours) {
    json["tours"].push_back({{"nodes", tour.nodes}, {"time_s", tour.time_s}});
  }
  json["left_out"] = measured.left_out;
  json["metrics"] = {
      {"nodes_visited", measured.nodes_visited},
      {"coverage", measured.coverage},
      {"reward", measured.reward},
      {"total_time_s", measured.total_time_s},
      {"makespan_s", measured.makespan_s},
      {"mean_distance_m", measured.mean_distance_m},
      {"distance_at_30_percent_m", detail::or_null(measured.distance_at_30_percent_m)},
      {"distance_at_25_percent_m", detail::or_null(measured.distance_at_25_percent_m)}};
  if (plan.bounds) {  // JSON writes an infinite bound as null.
    json["bounds"] = {{"most_reward", plan.bounds->most_reward},
                      {"least_total_time_s", plan.bounds->least_total_time_s},
                      {"least_makespan_s", plan.bounds->least_makespan_s}};
  }
  return json;
}

/// Reads the tours and bounds of a `swarmplan.plan` file. Pass them to `verify` before use.
inline Plan<> read_plan(const std::filesystem::path& path) {
  return detail::read_text_file(path, limits::problem_file_bytes, nullptr, detail::parse_plan);
}

}  // namespace io
}  // namespace swarmplan
