// The compiled io.

#define SWARMPLAN_SOURCE_IO

#include "swarmplan/io.hpp"
