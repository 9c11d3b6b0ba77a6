#pragma once

#include "swarmplan/io/json/model_json.hpp"
#include "swarmplan/model/plan.hpp"

namespace swarmplan::detail {

inline Plan<> parse_plan(std::string_view text, io::Warnings& /*warnings*/) {
  const Json json = parse_json(text, limits::nodes + 2);
  const JsonField root(json);
  require_format(root, "swarmplan.plan", newest_plan_version);
  Plan<> plan{.tours = root["tours"].map([](const JsonField& tour) {
    return Tour<>{tour["nodes"].map([](const JsonField& node) { return node.whole(); }),
                  tour["time_s"].number()};
  })};
  if (root.has("bounds")) {
    const JsonField bounds = root["bounds"];
    plan.bounds = {bounds["most_reward"].number(),
                   bounds.number("least_total_time_s").value_or(infinity),
                   bounds.number("least_makespan_s").value_or(infinity),
                   bounds.number("most_earliness").value_or(infinity)};
  }
  return plan;
}

}  // namespace swarmplan::detail
