#pragma once

// All of swarmplan::io.

#include "swarmplan/io/plan_file.hpp"
#include "swarmplan/io/problem_file.hpp"
#include "swarmplan/io/simulation_report.hpp"
#include "swarmplan/io/solution_file.hpp"
#include "swarmplan/io/state_file.hpp"
#include "swarmplan/io/survey_input.hpp"
#include "swarmplan/io/survey_output.hpp"
#include "swarmplan/io/telemetry_json.hpp"
#include "swarmplan/io/typed_values.hpp"
