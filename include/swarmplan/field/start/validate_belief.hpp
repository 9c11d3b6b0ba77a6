#pragma once

#include <algorithm>
#include <array>

#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

inline void validate_probability_map(const field::ProbabilityMap& map) {
  require_position("the probability map's centre", map.centre);
  require_between("the probability map's cell_m", map.cell_m, 1e-3, 1e5);
  require_non_negative("the probability map's elsewhere", map.elsewhere);
  if (map.rows() == 0 || map.chances.size() % map.columns != 0 ||
      map.chances.size() > limits::terrain_cells) {
    refuse(
        "the probability map has {} cells in {} columns; it needs whole rows, and from 1 to {} "
        "cells",
        map.chances.size(), map.columns, limits::terrain_cells);
  }
  for (const float chance : map.chances) {
    require_non_negative("a cell of the probability map", chance);
  }
}

inline void validate_rings(const field::Survey& survey, const std::array<double, 4>& rings_m) {
  if (!survey.last_seen) {
    refuse("rings need the place last seen");
  }
  if (survey.probability) {
    refuse("there are both rings and a probability map; give one of them");
  }
  double inner_m = 0;
  for (const double ring_m : rings_m) {
    require_between("the radius of a ring", ring_m, 1, limits::survey_radius_m);
    if (ring_m <= inner_m) {
      refuse("a ring of {} m follows one of {} m; each must be wider than the one before", ring_m,
             inner_m);
    }
    inner_m = ring_m;
  }
}

inline void validate_earlier_search(const field::EarlierSearch& search) {
  require_between("its detection", search.detection, 0, 1);
  for (const field::Line& track : search.tracks) {
    require_between("its width", track.width_m, 1e-3, 1e5);
    for (const field::LatLon point : track.points) {
      require_position("a point", point);
    }
  }
}

inline void validate_sighting(const field::Sighting& sighting) {
  require_position("a sighting", sighting.position);
  require_between("the radius of a sighting", sighting.radius_m, 1, 1e4);
  require_between("the chance of a sighting", sighting.chance, 0.001, 1);
}

inline void validate_belief(const field::Survey& survey) {
  require_between("detection", survey.detection, 0.01, 1);
  for (const field::Region& area : survey.areas) {
    require_between("the probability of an area", area.probability.value_or(0), 0, 1);
    require_between("the priority of an area", area.priority, 1e-6, 1e6);
  }
  if (survey.rings_m) {
    validate_rings(survey, *survey.rings_m);
  }
  if (survey.probability) {
    validate_probability_map(*survey.probability);
    if (std::ranges::max(survey.probability->chances) == 0) {
      refuse("the probability map is zero throughout");
    }
  }
  for (const field::EarlierSearch& search : survey.searched) {
    at_place(fmt::format("the earlier search '{}'", search.name),
             [&] { validate_earlier_search(search); });
  }
  std::ranges::for_each(survey.sightings, validate_sighting);
}

}  // namespace swarmplan::detail
