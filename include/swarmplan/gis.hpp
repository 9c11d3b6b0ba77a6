#pragma once

// All of swarmplan::gis.

#include "swarmplan/gis/input.hpp"
