#pragma once

#include <numbers>
#include <vector>

#include "swarmplan/field/belief/belief_grid.hpp"
#include "swarmplan/field/site/site.hpp"

namespace swarmplan::detail {

/// Each ring's share is spread evenly over its area.
inline void spread_rings(BeliefGrid& belief, const Vec2& centre,
                         const std::array<double, 4>& rings_m) {
  belief.lattice->for_each([&](std::size_t sample, const Vec2& point) {
    const double away_m = (point - centre).norm();
    double inner_m = 0;
    double inner_share = 0;
    for (std::size_t ring = 0; ring < rings_m.size() && inner_m <= away_m; ++ring) {
      const double outer_m = rings_m.at(ring);
      const double share = field::Survey::ring_shares.at(ring) - inner_share;
      if (away_m < outer_m) {
        belief.chances[sample] =
            static_cast<float>(share * belief.lattice->sample_m2() /
                               (std::numbers::pi * (outer_m * outer_m - inner_m * inner_m)));
      }
      inner_m = outer_m;
      inner_share += share;
    }
  });
}

inline void spread_map(BeliefGrid& belief, const field::ProbabilityMap& map,
                       const field::LocalFrame& frame) {
  constexpr double probe_m = 1000;
  const Vec2 origin = frame.to_metres(map.centre);
  const Vec2 east =
      frame.to_metres(field::LocalFrame(map.centre).to_lat_lon({probe_m, 0})) - origin;
  const TurnedFrame turned(std::atan2(east.y(), east.x()));

  const double scale = belief.lattice->sample_m2() / (map.cell_m * map.cell_m) /
                       std::accumulate(map.chances.begin(), map.chances.end(), map.elsewhere);
  belief.lattice->for_each([&](std::size_t sample, const Vec2& point) {
    belief.chances[sample] = static_cast<float>(scale * map.at(turned.into(point - origin)));
  });
}

/// Evenly; or, from a place last seen, falling to half at half the radius of a disc of that area.
inline void spread_plainly(BeliefGrid& belief, const Site& site) {
  const std::optional<field::LatLon>& last_seen = site.survey().last_seen;
  const Vec2 centre = last_seen ? site.frame().to_metres(*last_seen) : Vec2::Zero();
  const double half_m2 = last_seen ? site.ground->area.area() / (4 * std::numbers::pi) : infinity;
  belief.lattice->for_each([&](std::size_t sample, const Vec2& point) {
    belief.chances[sample] = static_cast<float>(1 / (1 + (point - centre).squaredNorm() / half_m2));
  });
  belief.normalise();
}

/// Gives each area with a probability exactly that, and the others the rest by their priorities.
/// Within an area, the ground keeps the proportions that it had.
inline void weigh_areas(BeliefGrid& belief, const std::vector<field::Region>& areas,
                        const std::vector<Shape>& shapes) {
  const Lattice& lattice = *belief.lattice;
  BeliefGrid stated{belief.lattice, std::vector<float>(lattice.size())};
  BeliefGrid others = stated;
  for (std::size_t area = 0; area < areas.size(); ++area) {
    double chance = 0;
    double samples = 0;
    lattice.for_each_in(shapes[area], [&](std::size_t sample) {
      chance += belief.chances[sample];
      ++samples;
    });
    const std::optional<double>& probability = areas[area].probability;
    lattice.for_each_in(shapes[area], [&](std::size_t sample) {
      const double before = belief.chances[sample];
      if (probability) {
        stated.chances[sample] +=
            static_cast<float>(*probability * (chance > 0 ? before / chance : 1 / samples));
      } else {
        others.chances[sample] =
            std::max(others.chances[sample], static_cast<float>(areas[area].priority * before));
      }
    });
  }
  const double rest = stated.inside() > 0 ? std::max(0.0, 1 - stated.inside()) : belief.inside();
  others.normalise();
  for (std::size_t sample = 0; sample < lattice.size(); ++sample) {
    belief.chances[sample] =
        stated.chances[sample] + static_cast<float>(rest) * others.chances[sample];
  }
}

inline std::vector<Shape> area_shapes(const Site& site) {
  std::vector<Shape> shapes;
  for (const field::Region& area : site.survey().areas) {
    shapes.push_back(site.ground->projection.shape_of(area));
  }
  return shapes;
}

/// The belief before any search.
inline BeliefGrid prior_of(const Site& site) {
  constexpr double samples_per_swath = 12;
  constexpr double least_samples = 2e4;
  constexpr double most_samples = 2e6;
  const field::Survey& survey = site.survey();
  const double area_m2 = site.ground->area.area();
  const double step_m =
      std::clamp(site.swaths_m().front() / samples_per_swath, std::sqrt(area_m2 / most_samples),
                 std::sqrt(area_m2 / least_samples));
  BeliefGrid belief{std::make_shared<const Lattice>(site.ground->area, step_m)};
  belief.chances.resize(belief.lattice->size());
  if (survey.rings_m && survey.last_seen) {
    spread_rings(belief, site.frame().to_metres(*survey.last_seen), *survey.rings_m);
  } else if (survey.probability) {
    spread_map(belief, *survey.probability, site.frame());
  } else {
    spread_plainly(belief, site);
  }
  weigh_areas(belief, survey.areas, area_shapes(site));
  // Less than this is the error of sampling.
  belief.elsewhere = belief.inside() < 0.998 ? 1 - belief.inside() : 0;
  belief.normalise();
  return belief;
}

}  // namespace swarmplan::detail
