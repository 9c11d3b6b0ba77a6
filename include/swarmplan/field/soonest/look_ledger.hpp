#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "swarmplan/field/belief/belief_grid.hpp"

namespace swarmplan::detail {

/// The looks that each sample gets, so that one more can be priced exactly. A look is known by its
/// lead: the seconds by which it comes before the horizon.
class LookLedger {
 public:
  struct Look {
    Segment leg;
    double swath_m;
    float lead_s;
  };

  LookLedger(const BeliefGrid& belief, double detection)
      : belief_(&belief),
        detection_(static_cast<float>(detection)),
        leads_(belief.chances.size()) {}

  void add(const Look& look) {
    for_each(look, [&](std::size_t sample) {
      float lead_s = look.lead_s;
      for (float& slot : leads_[sample]) {
        const float later_s = std::min(slot, lead_s);
        slot = std::max(slot, lead_s);
        lead_s = later_s;
      }
    });
  }

  void remove(const Look& look) {
    for_each(look, [&](std::size_t sample) {
      Leads& leads = leads_[sample];
      if (auto* const found = std::ranges::find(leads, look.lead_s); found != leads.end()) {
        *std::shift_left(found, leads.end(), 1) = 0;
      }
    });
  }

  /// The earliness that it would add.
  [[nodiscard]] double worth_of(const Look& look) const {
    float sum = 0;
    if (detection_ == 1) {
      for_each(look, [&](std::size_t sample) {
        sum += belief_->chances[sample] * std::max(0.0F, look.lead_s - leads_[sample].front());
      });
      return sum;
    }
    for_each(look, [&](std::size_t sample) {
      // For each second of its lead, it counts if all looks so far have failed.
      float unfound = belief_->chances[sample];
      float lead_s = look.lead_s;
      for (const float other_s : leads_[sample]) {
        sum += unfound * std::max(0.0F, lead_s - other_s);
        lead_s = std::min(lead_s, other_s);
        unfound *= 1 - detection_;
      }
      sum += unfound * lead_s;
    });
    return detection_ * sum;
  }

  /// The chance that a look which was added is the one to find the person.
  [[nodiscard]] double chance_of(const Look& look) const {
    float sum = 0;
    for_each(look, [&](std::size_t sample) {
      float unfound = belief_->chances[sample];
      for (const float other_s : leads_[sample]) {
        unfound *= other_s > look.lead_s ? 1 - detection_ : 1;
      }
      sum += unfound;
    });
    return detection_ * sum;
  }

 private:
  using Leads = std::array<float, 4>;  ///< The earliest first. Later looks add little.

  template <class Visit>
  void for_each(const Look& look, Visit visit) const {
    if (look.lead_s > 0) {
      belief_->lattice->for_each_entering(look.leg, look.swath_m / 2, visit);
    }
  }

  const BeliefGrid* belief_;
  float detection_;
  std::vector<Leads> leads_;
};

}  // namespace swarmplan::detail
