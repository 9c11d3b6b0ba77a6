// The compiled io.

#define SWARMPLAN_SOURCE_IO
