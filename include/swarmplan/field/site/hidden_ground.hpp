#pragma once

#include "swarmplan/field/site/site.hpp"
#include "swarmplan/field/terrain/ground_missed.hpp"
#include "swarmplan/field/terrain/track_heights.hpp"

namespace swarmplan::detail {

inline GroundSeen with_flights(GroundSeen seen, const field::SurveyPlan& plan,
                               const field::LocalFrame& frame) {
  for (const field::Flight& flight : plan.flights) {
    seen.add(track_of(flight), plan.survey.swath_of(flight.drone),
             heights_along(plan.survey, flight, to_metres(frame, track_of(flight)), infinity));
  }
  return seen;
}

/// The ground beside some tracks that, for the hills, none of them sees.
inline Shape hidden_from(const Site& site, const GroundSeen& seen) {
  const Ground& ground = *site.ground;
  if (site.hills() == nullptr || ground.target.empty() || seen.heights.empty()) {
    return ground.projection.nothing;
  }
  GroundMissed missed(ground.target, site.hills()->relief.filled, site.swaths_m().front());
  for (std::size_t track = 0; track < std::min(seen.tracks.size(), seen.heights.size()); ++track) {
    missed.add(to_metres(site.frame(), seen.tracks[track]), seen.heights[track],
               seen.swaths_m[track]);
  }
  return missed.shape();
}

}  // namespace swarmplan::detail
