#pragma once

#include <Eigen/Geometry>

#include "swarmplan/field/geometry/shape.hpp"

namespace swarmplan::detail {

inline Eigen::AlignedBox2d box_of(const Shape& shape) {
  Eigen::AlignedBox2d box;
  for (const Segment& edge : shape.edges()) {
    box.extend(edge.from);
  }
  return box;
}

}  // namespace swarmplan::detail
