#pragma once

// All of swarmplan::link.

#include "swarmplan/link/channel.hpp"
#include "swarmplan/link/operation.hpp"
#include "swarmplan/link/simulated_fleet.hpp"
