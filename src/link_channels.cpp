// The compiled channels: all that needs Asio.

#define SWARMPLAN_SOURCE_CHANNEL
#include "swarmplan/link/channel.hpp"
