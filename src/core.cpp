// The compiled core: the search's engine, the commander, and the usual instantiations.

#define SWARMPLAN_SOURCE_CORE

#include "swarmplan/analysis/metrics.hpp"
#include "swarmplan/mission/commander.hpp"
