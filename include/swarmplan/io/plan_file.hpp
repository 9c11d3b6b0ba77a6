#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>

#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// A `swarmplan.plan` document, from metrics that are known already.
SWARMPLAN_INLINE nlohmann::json plan_json(const Plan<>& plan, const Metrics& measured);

/// A `swarmplan.plan` document with the plan's metrics. The caller may add keys.
template <Graph G>
nlohmann::json plan_json(const Problem<G>& problem, const Plan<typename G::Scalar>& plan) {
  Plan<> widened{.bounds = plan.bounds};
  for (const auto& tour : plan.tours) {
    widened.tours.push_back({tour.nodes, tour.time_s});
  }
  return plan_json(widened, metrics(problem, plan));
}

/// Reads the tours and bounds of a `swarmplan.plan` file. Pass them to `verify` before use.
SWARMPLAN_INLINE Plan<> read_plan(const std::filesystem::path& path);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/json/plan_json.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE nlohmann::json plan_json(const Plan<>& plan, const Metrics& measured) {
  using detail::Json;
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
      {"mean_time_to_find_s", detail::or_null(measured.mean_time_to_find_s)},
      {"earliness", measured.earliness},
      {"mean_distance_m", measured.mean_distance_m},
      {"distance_at_30_percent_m", detail::or_null(measured.distance_at_30_percent_m)},
      {"distance_at_25_percent_m", detail::or_null(measured.distance_at_25_percent_m)}};
  if (plan.bounds) {  // JSON writes an infinite bound as null.
    json["bounds"] = {{"most_reward", plan.bounds->most_reward},
                      {"least_total_time_s", plan.bounds->least_total_time_s},
                      {"least_makespan_s", plan.bounds->least_makespan_s},
                      {"most_earliness", plan.bounds->most_earliness}};
  }
  return json;
}

SWARMPLAN_INLINE Plan<> read_plan(const std::filesystem::path& path) {
  return detail::read_text_file(path, limits::problem_file_bytes, nullptr, detail::parse_plan);
}

}  // namespace swarmplan::io
#endif
