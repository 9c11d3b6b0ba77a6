#pragma once

#include <sstream>

#include "swarmplan/gis/readers/extension.hpp"
#include "swarmplan/io.hpp"
#include "swarmplan/io/areas/outlines.hpp"
#include "swarmplan/io/areas/read_contents.hpp"
#include "swarmplan/io/fleet/fleet_table.hpp"
#include "swarmplan/io/json/plan_json.hpp"
#include "swarmplan/io/json/problem_json.hpp"
#include "swarmplan/io/json/state_json.hpp"
#include "swarmplan/io/json/survey_plan_json.hpp"
#include "swarmplan/milp/solution.hpp"

namespace swarmplan::test {

/// Gives bytes to the reader of that name. Any input must either be read or raise an InputError.
inline void feed_reader(std::string_view reader, const std::string& bytes) {
  io::Warnings warnings;
  if (reader == "area") {
    detail::parse_contents(bytes, warnings, {detail::position_of_grid});
    return;
  }
  if (reader == "gis") {
    detail::parse_contents(bytes, warnings, detail::gis_extension);
    return;
  }
  const std::string text = detail::decode(bytes, warnings);
  if (reader == "problem") {
    detail::parse_problem(text, warnings);
  } else if (reader == "plan") {
    detail::parse_plan(text, warnings);
    detail::parse_survey_plan(text, warnings);
  } else if (reader == "fleet") {
    detail::parse_fleet(text, {}, warnings, detail::position_of_grid);
  } else if (reader == "state") {
    detail::parse_state(text, detail::position_of_grid);
  } else if (reader == "openair") {
    detail::ItemSink sink(limits::area_file_bytes, 5000, warnings);
    detail::OpenAirReader::read(text, sink);
  } else if (reader == "position") {
    detail::typed_position_in(text, detail::position_of_grid);
  } else if (reader == "telemetry") {
    io::parse_telemetry(text);
  } else {
    const PointProblem problem{.graph = PointGraph<>({{0, 0}, {30, 0}, {30, 40}}),
                               .fleet = {{.flight_time_s = 20}}};
    std::istringstream in(text);
    milp::read_solution(in, milp::Formulation(problem, milp::Model::p3));
  }
}

}  // namespace swarmplan::test
