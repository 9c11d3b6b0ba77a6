// The compiled link, but for its channels.

#define SWARMPLAN_SOURCE_LINK
#include "swarmplan/link.hpp"
