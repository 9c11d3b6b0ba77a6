#pragma once

#include <vector>

#include "swarmplan/field/belief/prior.hpp"
#include "swarmplan/field/site/hidden_ground.hpp"

namespace swarmplan::detail {

inline void count_earlier_search(BeliefGrid& belief, const Site& site,
                                 const field::EarlierSearch& search) {
  belief.with_hidden(site.ground->projection.shape_of({.polygons = search.hidden}), [&] {
    for (const field::Line& track : search.tracks) {
      const Polyline path = to_metres(site.frame(), track.points);
      search.counts_returns ? belief.look_along(path, track.width_m, search.detection)
                            : belief.look_once_along(path, track.width_m, search.detection);
    }
  });
}

/// Moves the sighting's chance to a peak, which falls to nothing at its radius.
inline void count_sighting(BeliefGrid& belief, const Site& site, const field::Sighting& sighting) {
  const Vec2 centre = site.frame().to_metres(sighting.position);
  const double radius_m = std::max(sighting.radius_m, 2 * belief.lattice->step_m());
  BeliefGrid peak{belief.lattice, std::vector<float>(belief.chances.size())};
  belief.lattice->for_each([&](std::size_t sample, const Vec2& point) {
    peak.chances[sample] =
        static_cast<float>(std::max(0.0, 1 - (point - centre).norm() / radius_m));
  });
  peak.normalise();
  belief.normalise();
  belief.scale(1 - sighting.chance);
  for (std::size_t sample = 0; sample < peak.chances.size(); ++sample) {
    belief.chances[sample] += static_cast<float>(sighting.chance) * peak.chances[sample];
  }
}

/// Takes out what the earlier searches and the tracks flown would have found. A sighting comes in
/// at its place among those tracks, since the ones before it say nothing against it.
inline void count_the_past(BeliefGrid& belief, const Site& site,
                           std::span<const field::Sighting> sightings) {
  const GroundSeen& flown = site.start.seen;
  for (const field::EarlierSearch& search : site.survey().searched) {
    count_earlier_search(belief, site, search);
  }
  const Shape hidden = hidden_from(site, flown);
  std::size_t track = 0;
  const auto fly_until = [&](std::size_t end) {
    belief.with_hidden(hidden, [&] {
      for (; track < std::min(end, flown.tracks.size()); ++track) {
        belief.look_along(to_metres(site.frame(), flown.tracks[track]), flown.swaths_m[track],
                          site.survey().detection);
      }
    });
  };
  for (const field::Sighting& sighting : sightings) {
    fly_until(sighting.tracks_before);
    count_sighting(belief, site, sighting);
  }
  fly_until(flown.tracks.size());
}

/// The belief at the moment when a plan begins.
inline BeliefGrid believe(const Site& site) {
  BeliefGrid belief = prior_of(site);
  count_the_past(belief, site, site.survey().sightings);
  belief.normalise();
  return belief;
}

}  // namespace swarmplan::detail
