// The compiled commander of surveys.

#define SWARMPLAN_SOURCE_COMMAND
#include "swarmplan/field/survey_commander.hpp"
