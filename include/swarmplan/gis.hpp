#pragma once

// All of swarmplan::gis.

#include "swarmplan/gis/belief.hpp"
#include "swarmplan/gis/input.hpp"
#include "swarmplan/gis/terrain.hpp"
