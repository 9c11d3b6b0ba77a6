#pragma once

#include "swarmplan/gis/readers/grid.hpp"
#include "swarmplan/gis/readers/vector_files.hpp"
#include "swarmplan/io/text/positions.hpp"

namespace swarmplan::detail {

inline constexpr Extension gis_extension{position_of_grid, read_gis_file};

}  // namespace swarmplan::detail
