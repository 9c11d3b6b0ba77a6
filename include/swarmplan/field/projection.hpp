#pragma once

#include "swarmplan/field/geometry/projector.hpp"

namespace swarmplan::field {

/// The ground that a region encloses, with crossed outlines repaired.
inline double area_m2(const Region& region) {
  return detail::Projection(detail::middle_of({region})).shape_of(region).area();
}

}  // namespace swarmplan::field
