// The compiled field: planning, replanning and verifying surveys.

#define SWARMPLAN_SOURCE_FIELD

#include "swarmplan/field.hpp"
