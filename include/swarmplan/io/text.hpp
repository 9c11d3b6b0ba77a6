#pragma once

#include <string>
#include <vector>

#include "swarmplan/model/error.hpp"

namespace swarmplan::io {

/// Things that a reader worked round, for the user to know of.
using Warnings = std::vector<std::string>;

}  // namespace swarmplan::io
