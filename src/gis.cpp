// The compiled gis.

#define SWARMPLAN_SOURCE_GIS

#include "swarmplan/gis.hpp"
