#pragma once

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/geometry/shape.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

/// Beyond anything in a survey.
inline constexpr double far_m = 4 * limits::survey_radius_m;

/// The part of a shape that lies between two lines along the frame's direction.
inline Shape strip_of(const Shape& shape, const TurnedFrame& frame, double from_y, double to_y) {
  return shape & shape.polygon({frame.out_of({-far_m, from_y}), frame.out_of({far_m, from_y}),
                                frame.out_of({far_m, to_y}), frame.out_of({-far_m, to_y})});
}

}  // namespace swarmplan::detail
