#pragma once

#include "swarmplan/field/survey.hpp"

namespace swarmplan::test {

inline field::LatLon at_metres(double east, double north) {
  return field::LocalFrame({47, 8}).to_lat_lon({east, north});
}

inline field::Region box(double west, double south, double east, double north) {
  return {"box",
          {{{at_metres(west, south), at_metres(east, south), at_metres(east, north),
             at_metres(west, north)}}}};
}

/// Two drones, and a zone in the middle of the area.
inline field::Survey small_survey() {
  return {.areas = {box(0, 0, 300, 200)},
          .fleet = {{"a", at_metres(-20, 0), 600}, {"b", at_metres(-20, 0), 600, 8}},
          .swath_m = 50,
          .no_fly = {box(120, 80, 180, 120)},
          .fences = {box(-100, -100, 400, 300)}};
}

}  // namespace swarmplan::test
