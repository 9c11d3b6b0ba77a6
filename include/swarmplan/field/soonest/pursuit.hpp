#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/soonest/drafts.hpp"
#include "swarmplan/field/soonest/offers.hpp"

namespace swarmplan::detail {

/// That share of a whole plan's effort.
inline SearchOptions pursuit_effort(const Site& site, const SearchOptions& options, double share) {
  return with_effort(
      options, share,
      site.start.under_way ? tuning::pursuit::replan_iterations : tuning::pursuit::plan_iterations);
}

/// The batteries with the lanes that an earlier plan meant for them; its other lanes are spare.
inline SharesDraft as_they_stand(const SitePointer& site, const Sorties& sorties) {
  LaidLanes laid{.site = site, .intended = std::vector<std::vector<Lanes>>(site->drones.size())};
  inherit_lanes(laid);
  SharesDraft draft{sorties.searching};
  draft.spare = hand_back(laid, infinity, draft.shares, sorties.homing);
  for (Share& share : draft.shares) {
    std::erase_if(share.lanes, [&](const Lane& lane) {
      return !lane.suits(share.swath_m) ||
             !site->airspace().connects(lane.from, site->drones[share.drone].home.gate());
    });
  }
  return draft;
}

/// With the shares that only go home, and every lane numbered.
inline SharedLanes shared_as(const SitePointer& site, const Sorties& sorties, Shares searching) {
  SharedLanes shared{site, sorties.homing};
  std::size_t last_id = site->start.last_lane_id;
  for (Share& share : searching) {
    last_id = number_lanes(share.lanes, last_id);
    shared.shares.push_back(std::move(share));
  }
  return shared;
}

/// The second and third stages for `Objective::soonest`. Patterns race, each routed by the search.
/// The winner is offered the ridges and the others' lanes, and is polished.
class Pursuit {
 public:
  Pursuit(const SitePointer& site, const BeliefGrid& belief, SearchOptions options,
          std::size_t rounds)
      : site_(site),
        options_(std::move(options)),
        sorties_(batteries_of(*site, rounds)),
        horizon_s_(options_.horizon_s.value_or(last_landing_s(sorties_.searching))),
        drafter_(*site, belief, sorties_.searching, horizon_s_, warnings),
        offers_(*site, belief, sorties_.searching, horizon_s_) {}

  Warnings warnings;

  /// Plain coverage enters the race too, and so does what the drones are flying now.
  SharedLanes run(const SharedLanes& plain) {
    SharesDraft best = drafter_.judged(
        site_->start.under_way ? as_they_stand(site_, sorties_).shares : sorties_.searching, {},
        true);
    if (!sorties_.searching.empty()) {
      std::vector entrants{drafter_.judged(with_lanes_of(plain.shares), plain.left)};
      if (site_->start.under_way) {
        entrants.push_back(best);
      }
      // New missions cost the crew time.
      const double margin = site_->start.under_way ? tuning::pursuit::worth_a_change : 1;
      if (SharesDraft found = finished(refined(race(std::move(entrants))));
          found.earliness > margin * best.earliness) {
        best = std::move(found);
      }
    }
    return shared_as(site_, sorties_, std::move(best.shares));
  }

 private:
  [[nodiscard]] SearchOptions effort(double share) const {
    return pursuit_effort(*site_, options_, share);
  }

  /// Whether a step that should have ended by that share of the time limit is far behind.
  [[nodiscard]] bool late_for(double share) const {
    return watch_.seconds() >
               tuning::pursuit::patience * share * options_.time_limit_s.value_or(infinity) ||
           options_.stop.stop_requested();
  }

  /// The batteries, each with the lanes of its drone's next share among these.
  [[nodiscard]] Shares with_lanes_of(const Shares& others) const {
    Shares shares = sorties_.searching;
    for (const Share& other : others) {
      const auto share = std::ranges::find_if(
          shares, [&](const Share& own) { return own.drone == other.drone && own.lanes.empty(); });
      if (share != shares.end()) {
        share->lanes = other.lanes;
      }
    }
    return shares;
  }

  [[nodiscard]] SharesDraft searched(const SharesDraft& draft, Lanes more, double share) const {
    return drafter_.searched(draft, std::move(more), offers_.piece_m(), effort(share));
  }

  /// Returns the best few.
  [[nodiscard]] std::vector<SharesDraft> race(std::vector<SharesDraft> drafts) const {
    const std::vector<Pattern> patterns = offers_.patterns();
    const double share =
        tuning::pursuit::race_share / static_cast<double>(drafts.size() + patterns.size());
    for (SharesDraft& draft : drafts) {
      draft.keep_better(searched(draft, {}, share));
    }
    for (const Pattern& pattern : patterns) {
      SharesDraft& draft = drafts.emplace_back(drafter_.dealt(pattern));
      draft.keep_better(searched(draft, {}, share));
      if (late_for(tuning::pursuit::race_share)) {
        break;
      }
    }
    sort_by(drafts, [](const SharesDraft& draft) { return -draft.earliness; });
    drafts.resize(std::min(drafts.size(), tuning::pursuit::finalists));
    return drafts;
  }

  [[nodiscard]] SharesDraft refined(const std::vector<SharesDraft>& finalists) const {
    const double share = tuning::pursuit::refine_share / static_cast<double>(finalists.size() + 1);
    const double until = tuning::pursuit::race_share + tuning::pursuit::refine_share;
    SharesDraft best = finalists.front();
    for (auto draft = finalists.begin(); draft != finalists.end() && !late_for(until); ++draft) {
      best.keep_better(searched(*draft, {}, share));
    }
    if (!late_for(until)) {
      best.keep_better(searched(best, offers_.ridges(), share));
    }
    for (const SharesDraft& draft : finalists) {
      append(best.spare, draft.all_lanes());
    }
    return best;
  }

  /// Polishing frees battery, which one more search fills.
  [[nodiscard]] SharesDraft finished(const SharesDraft& draft) const {
    SharesDraft best = drafter_.polished(draft, effort(tuning::pursuit::polish_share));
    if (!late_for(1 - tuning::pursuit::filling_share)) {
      best.keep_better(drafter_.polished(searched(best, {}, tuning::pursuit::filling_share / 2),
                                         effort(tuning::pursuit::filling_share / 2)));
    }
    return best;
  }

  Stopwatch watch_;
  SitePointer site_;
  SearchOptions options_;
  Sorties sorties_;
  double horizon_s_;
  Drafter drafter_;
  Offers offers_;
};

}  // namespace swarmplan::detail
