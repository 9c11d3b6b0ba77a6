#pragma once

// All of swarmplan::field.

#include "swarmplan/field/plan_survey.hpp"
#include "swarmplan/field/replan_survey.hpp"
#include "swarmplan/field/survey_commander.hpp"
#include "swarmplan/field/verify.hpp"
