#pragma once

// All of swarmplan::core. Including only the headers that you use compiles faster.

#include "swarmplan/analysis/bounds.hpp"
#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/milp/mip_start.hpp"
#include "swarmplan/mission/simulate.hpp"
#include "swarmplan/mission/sorties.hpp"
#include "swarmplan/planners/christofides_variant.hpp"
#include "swarmplan/planners/planner.hpp"
#include "swarmplan/search/search.hpp"
