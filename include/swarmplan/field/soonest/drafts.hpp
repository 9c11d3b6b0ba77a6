#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/belief/finds.hpp"
#include "swarmplan/field/shares/share_out.hpp"
#include "swarmplan/field/soonest/batteries.hpp"
#include "swarmplan/field/soonest/polish.hpp"
#include "swarmplan/field/soonest/summonses.hpp"

namespace swarmplan::detail {

/// The fleet's shares, and how good they are.
struct SharesDraft {
  Shares shares;
  std::vector<double> battery_s{};  ///< By share: what it really takes.
  double earliness = 0;
  Lanes spare{};  ///< On offer, and not flown.

  void keep_better(SharesDraft other) {
    if (other.earliness >= earliness) {
      *this = std::move(other);
    }
  }

  [[nodiscard]] Lanes all_lanes() const {
    Lanes lanes;
    for (const Share& share : shares) {
      append(lanes, share.lanes);
    }
    append(lanes, spare);
    return lanes;
  }
};

/// Makes drafts for one fleet and one belief. Each is judged by flying it over the belief, so a
/// misjudged price or reward can cost a chance of improving, and no more.
class Drafter {
 public:
  Drafter(const Site& site, const BeliefGrid& belief, const Shares& batteries, double horizon_s,
          Warnings& warnings)
      : site_(&site),
        belief_(&belief),
        batteries_(batteries),
        horizon_s_(horizon_s),
        summonses_(summonses_for(site, batteries, warnings)) {}

  [[nodiscard]] const std::vector<Summons>& summonses() const { return summonses_; }

  /// With each share cut to its battery and, if asked, to a file.
  [[nodiscard]] SharesDraft judged(Shares shares, Lanes spare = {},
                                   bool to_fit_files = false) const {
    put_summonses_first(summonses_, shares);
    SharesDraft draft{std::move(shares), {}, 0, std::move(spare)};
    std::vector<TimedFlight> flights;
    std::vector<double> landed_s(site_->drones.size());
    for (Share& share : draft.shares) {
      double& battery_s = draft.battery_s.emplace_back();
      if (share.lanes.empty() && !share.airborne) {
        continue;
      }
      const ShapedFlight flight =
          shape_shortened(*site_, share, draft.spare, [&](const ShapedFlight& shorter) {
            return shorter.fits && shorter.times.battery_s <= share.budget_s &&
                   (!to_fit_files || shorter.small_enough(*site_));
          });
      share.lanes = flight.share.lanes;
      if (share.airborne || !share.lanes.empty()) {
        battery_s = flight.times.battery_s;
        double& ready_s = landed_s[share.drone];
        flights.push_back({flight, ready_s > 0 ? ready_s + site_->survey().swap_s : share.delay_s});
        ready_s = flights.back().ends_s();
      }
    }
    BeliefGrid left = *belief_;
    draft.earliness = earliness_of(finds_of(left, flights, site_->survey().detection), horizon_s_);
    return draft;
  }

  /// Each strand is flown in its order by the batteries of one drone; a single strand, by all.
  [[nodiscard]] SharesDraft dealt(const Pattern& pattern) const {
    Shares shares = batteries_;
    put_summonses_first(summonses_, shares);
    Lanes lanes;
    std::vector<std::vector<NodeId>> strands;
    for (const Lanes& strand : pattern) {
      strands.emplace_back();
      for (const Lane& lane : strand) {
        strands.back().push_back(2 * (summonses_.size() + lanes.size()));
        lanes.push_back(lane);
      }
    }
    const Routing routing(*site_, shares, lanes);
    Visits visits = routing.visits;
    std::vector<std::size_t> drones;
    for (std::size_t index = 0; index < shares.size(); ++index) {
      if (std::ranges::count(drones, shares[index].drone) == 0) {
        drones.push_back(shares[index].drone);
      }
      const auto rank =
          static_cast<std::size_t>(std::ranges::find(drones, shares[index].drone) - drones.begin());
      take_what_fits(FlightCosts(routing.problem, index), strands[rank % strands.size()],
                     visits[index]);
    }
    Lanes spare = routing.assign(visits, shares);
    return judged(std::move(shares), std::move(spare));
  }

  /// The search's best from a draft, with some more lanes to choose from.
  [[nodiscard]] SharesDraft searched(SharesDraft draft, Lanes more, double piece_m,
                                     SearchOptions options) const {
    for (Share& share : draft.shares) {
      share.lanes = cut_lanes(share.lanes, piece_m * (1 + 1e-9));
    }
    append(more, draft.spare);
    const std::vector<double> rewards = rewards_of(draft.shares, more);
    Routing routing(*site_, draft.shares, more);
    for (NodeId node = 0; routing.problem.graph.is_lane(node); ++node) {
      routing.problem.rewards[node] = rewards[node / 2];
    }
    correct_budgets(routing, draft);
    options.objective = Objective::soonest;
    options.horizon_s = horizon_s_;
    options.warm_start = routing.visits;
    Lanes spare = routing.assign(visits_of(search(routing.problem, options)), draft.shares);
    return judged(std::move(draft.shares), std::move(spare));
  }

  /// The result fits the files.
  [[nodiscard]] SharesDraft polished(const SharesDraft& draft, const SearchOptions& options) const {
    Shares shares = draft.shares;
    polish(*site_, *belief_, horizon_s_, options, shares);
    SharesDraft best = judged(draft.shares, draft.spare, true);
    best.keep_better(judged(std::move(shares), draft.spare, true));
    return best;
  }

 private:
  static void take_what_fits(const FlightCosts<LaneGraph>& costs, std::vector<NodeId>& strand,
                             std::vector<NodeId>& visits) {
    PathEnd path = visits.empty() ? costs.take_off() : costs.fly(costs.take_off(), visits.front());
    std::vector<NodeId> left;
    for (const NodeId node : strand) {
      const PathEnd next = costs.fly(path, node);
      const bool fits = costs.safe(next);
      path = fits ? next : path;
      (fits ? visits : left).push_back(node);
    }
    strand = std::move(left);
  }

  /// The search prices a flight piece by piece, which errs, above all over hills.
  static void correct_budgets(Routing& routing, const SharesDraft& draft) {
    for (std::size_t share = 0; share < draft.shares.size(); ++share) {
      if (!draft.shares[share].lanes.empty()) {
        const double priced_s = FlightCosts(routing.problem, share).tour_s(routing.visits[share]);
        routing.problem.graph.flyers[share].budget_s *=
            std::clamp(priced_s / draft.battery_s[share], 0.5, 2.0) * (1 + 1e-9);
      }
    }
  }

  /// In the order of a `Routing`. A lane's reward is what it finds after all before it: those that
  /// are flown, by their times, and then the loose ones. So overlap earns nothing twice. Loose
  /// lanes that would find next to nothing are dropped.
  [[nodiscard]] std::vector<double> rewards_of(const Shares& shares, Lanes& loose) const {
    struct Flown {
      double time_s;
      std::size_t index;
      Lane lane;
      bool summons;
    };
    std::vector<Flown> flown;
    for (const Share& share : shares) {
      double metres = 0;
      for (const Lane& lane : share.lanes) {
        metres += lane.length();
        flown.push_back({share.delay_s + metres / site_->drones[share.drone].performance.speed_mps,
                         flown.size(), lane, share.urgent && &lane == share.lanes.data()});
      }
    }
    sort_by(flown, &Flown::time_s);
    BeliefGrid left = *belief_;
    const auto look = [&](const Lane& lane) {
      return left.look_along(lane, lane.swath_m, site_->survey().detection);
    };
    std::vector<double> rewards(flown.size());
    std::vector<double> per_metre;
    for (const Flown& each : flown) {
      const double found = look(each.lane);
      rewards[each.index] = found + (each.summons ? 1 : 0);
      per_metre.push_back(found / each.lane.length());
    }
    std::ranges::sort(per_metre);
    const double least =
        per_metre.empty() ? 0 : tuning::pursuit::least_promise * per_metre[per_metre.size() / 2];
    for (const Lane& lane : std::exchange(loose, {})) {
      if (const double found = look(lane); found > least * lane.length()) {
        loose.push_back(lane);
        rewards.push_back(found);
      }
    }
    return rewards;
  }

  const Site* site_;
  const BeliefGrid* belief_;
  Shares batteries_;
  double horizon_s_;
  std::vector<Summons> summonses_;
};

}  // namespace swarmplan::detail
