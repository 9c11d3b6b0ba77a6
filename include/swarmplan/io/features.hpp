#pragma once

#include <cstdint>
#include <vector>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::io {

/// An outline found in a file, and what the file says that it is for.
struct Feature {
  enum class Role : std::uint8_t {
    drawn,      ///< The format does not say.
    survey,     ///< To be searched.
    fence,      ///< To stay inside.
    exclusion,  ///< To stay out of.
    open_line   ///< A line that does not close. It is taken as an outline only when asked for.
  };

  field::Region region{};
  Role role = Role::drawn;
};

using Features = std::vector<Feature>;

}  // namespace swarmplan::io
