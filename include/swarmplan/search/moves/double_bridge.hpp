#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "swarmplan/model/random.hpp"
#include "swarmplan/search/chains/candidates.hpp"
#include "swarmplan/search/chains/giant_tour.hpp"

namespace swarmplan::detail {

/// Swaps two stretches that lie near each other, in one tour or in two. No chain can undo that in
/// one go, so it is the kick that gets a tour out of a local optimum.
class DoubleBridge {
 public:
  struct Move {
    std::array<Stretch, 5> stretches;
    double added_m;
  };

  DoubleBridge(const GiantTour& tour, Candidates& candidates, Random& random)
      : tour_(&tour), candidates_(&candidates), random_(&random) {}

  /// Nothing, if the cuts that it draws are not four different legs.
  std::optional<Move> near(Place seed) {
    std::array<Place, 4> cuts{seed};
    if (random_->chance(tuning::kick::chance_of_strings)) {
      cuts[1] = wander(seed);
      cuts[2] = along(cuts[0]);
      cuts[3] = along(cuts[1]);
    } else {
      std::generate(cuts.begin() + 1, cuts.end(), [&] { return wander(seed); });
    }
    std::ranges::sort(cuts);
    if (cuts.back() >= tour_->size() - 1 || std::ranges::adjacent_find(cuts) != cuts.end()) {
      return std::nullopt;
    }
    const auto [first, second, third, fourth] = cuts;
    Move move{{{{0, first},
                {third + 1, fourth},
                {second + 1, third},
                {first + 1, second},
                {fourth + 1, tour_->size() - 1}}},
              0};
    for (std::size_t index = 0; index < cuts.size(); ++index) {
      const float cut_m = tour_->leg_m(cuts[index], cuts[index] + 1);
      if (cut_m < 0) {
        return std::nullopt;
      }
      move.added_m +=
          static_cast<double>(tour_->distance_m(tour_->at(move.stretches[index].last),
                                                tour_->at(move.stretches[index + 1].first))) -
          cut_m;
    }
    return move;
  }

 private:
  /// A random walk from candidate to candidate.
  Place wander(Place from) {
    Stop stop = tour_->at(from);
    for (std::uint32_t steps = 1 + random_->below(tuning::kick::longest_walk); steps > 0; --steps) {
      const auto near = candidates_->of(stop);
      stop = near.empty() ? stop : near[random_->below(near.size())].stop;
    }
    return tour_->place_of(stop);
  }

  Place along(Place from) {
    const Place steps = 1 + random_->below(1 + random_->below(tuning::kick::longest_string));
    return random_->chance(0.5) ? from + steps : from - steps;
  }

  const GiantTour* tour_;
  Candidates* candidates_;
  Random* random_;
};

}  // namespace swarmplan::detail
