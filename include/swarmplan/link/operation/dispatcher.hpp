#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/link/operation/switchboard.hpp"

namespace swarmplan::detail {

/// The loop: it listens, has the survey assessed, proposes replans, and lets the stewards act.
class Dispatcher {
 public:
  /// A replan that waits for the operator.
  struct Pending {
    std::size_t number = 0;
    std::vector<std::string> reasons{};
    field::Proposal proposal{};
  };

  Dispatcher(const field::SurveyPlan& plan, const std::vector<link::Connection>& connections,
             const link::OperationOptions& given)
      : options(given), journal(plan, given.commander), board(plan, connections, journal) {
    resumed = !options.log.empty() && journal.keep_in(options.log);
    for (std::size_t drone = 0; drone < connections.size() && !resumed; ++drone) {
      if (!connections[drone].channel) {
        journal.enter({{"drone", drone}, {"recall", true}});
      }
    }
    assess();
  }

  link::OperationOptions options;
  Journal journal;
  Switchboard board;
  bool resumed = false;
  field::Situation situation;
  std::optional<Pending> pending;
  std::string fault;  ///< Of the last replan.
  std::size_t replans = 0;
  std::vector<std::string> replanned_for;  ///< The reasons for the last.

  void step(double seconds) {
    constexpr double assessing_s = 0.5;
    board.listen();
    journal.clock.tick(seconds);
    planning_s_ = std::exchange(planned_, false) ? seconds : planning_s_;
    if (journal.version() != assessed_version_ || now_s() >= assessed_s_ + assessing_s) {
      assess();
    }
    if (!resumed || journal.clock.link_s() > settling_s) {
      consider_replanning();
      act();
    }
    board.speak();
  }

  /// An operator's event, as `Journal::enter` takes it. A proposal from before it is void.
  void enter(const Json& event) {
    journal.enter(event);
    pending.reset();
    proposed_s_ = -infinity;
    assess();
  }

  /// The drones have moved since it was shown, so it is planned once more.
  void accept() {
    pending.reset();
    if (const std::optional<field::Proposal> proposal = propose()) {
      adopt(*proposal);
    }
  }

  void assess() {
    situation = commander().assess(now_s());
    assessed_s_ = now_s();
    assessed_version_ = journal.version();
  }

  [[nodiscard]] const field::SurveyCommander& commander() const { return journal.commander(); }
  [[nodiscard]] double now_s() const { return journal.clock.now_s(); }

  [[nodiscard]] const field::Order* order_in_the_air(std::size_t drone) const {
    const field::Order* order = commander().next_order(drone);
    return order != nullptr && order->flight.airborne ? order : nullptr;
  }

  [[nodiscard]] std::vector<std::string> alarms() const {
    std::vector<std::string> all = situation.alarms;
    all.insert(all.end(), journal.faults.begin(), journal.faults.end());
    all.insert(all.end(), board.strangers.begin(), board.strangers.end());
    if (!fault.empty()) {
      all.push_back(fault);
    }
    for (std::size_t drone = 0; drone < board.stewards.size(); ++drone) {
      const auto add = [&](const std::string& text) {
        if (!text.empty()) {
          all.push_back(fmt::format("'{}': {}", commander().survey().fleet[drone].name, text));
        }
      };
      if (const Steward* steward = board.stewards[drone].get()) {
        add(steward->trouble);
        add(steward->fence_trouble);
        const Stowage& aboard = journal.aboard(drone);
        const bool broken = aboard.held && !steward->loading() &&
                            (aboard.overwritten || !aboard.live) &&
                            order_in_the_air(drone) == nullptr;
        add(broken ? "it holds, and its mission may not be whole; bring it home by hand, and not "
                     "in Auto"
                   : "");
        const bool abandoned =
            !broken && aboard.held && situation.drones[drone].zone_in_s &&
            situation.drones[drone].status == field::AircraftSituation::Status::lost;
        add(abandoned
                ? "it is marked lost, and holds as its mission enters a zone; bring it home by hand"
                : "");
        add(steward->armed_too_soon()
                ? "it is armed, and its mission is out of date; disarm it, and do not take off"
                : "");
        if (!situation.drones[drone].ahead.empty() && !steward->loading() &&
            journal.clock.link_s() > settling_s) {
          std::ranges::for_each(steward->launch_control.objections, add);
        }
      }
    }
    return all;
  }

 private:
  /// The drones are first given the time to be heard: what a log says of them is old.
  static constexpr double settling_s = 2;

  /// Time to plan and to load, unless the present missions cannot go on for so long.
  [[nodiscard]] double lead_s() const {
    constexpr double least_s = 2;
    constexpr double most_s = 25;
    constexpr double allowance = 1.3;
    double staging_s = 0;
    for (const std::unique_ptr<Steward>& steward : board.stewards) {
      staging_s = std::max(staging_s, steward ? allowance * steward->staging_s() : 0);
    }
    return std::min(planning_s_ * journal.clock.rate() + std::min(least_s + staging_s, most_s),
                    situation.leeway_s);
  }

  /// A replan that fails must not end the operation: the drones have their missions.
  std::optional<field::Proposal> propose() {
    planned_ = true;
    proposed_s_ = now_s();
    proposed_for_ = situation.reasons;
    try {
      fault.clear();
      return commander().propose(now_s(), now_s() + lead_s());
    } catch (const std::exception& error) {
      fault = fmt::format("no replan could be made: {}", error.what());
      return std::nullopt;
    }
  }

  void adopt(const field::Proposal& proposal) {
    journal.accept(proposal);
    if (!proposal.changed.empty()) {
      ++replans;
      replanned_for = situation.reasons;
    }
    assess();
    proposed_for_ = situation.reasons;  // Any that it has not removed can wait.
  }

  void consider_replanning() {
    constexpr double again_s = 5;
    constexpr double least_rest_s = 1;  // For the drones to be heard again.
    if (situation.reasons.empty()) {
      pending.reset();
      proposed_for_.clear();
      return;
    }
    const double rest_s = again_s + (pending ? 10 * planning_s_ * journal.clock.rate() : 0);
    if (now_s() < proposed_s_ + (situation.reasons == proposed_for_ ? rest_s : least_rest_s)) {
      return;
    }
    const std::optional<field::Proposal> proposal = propose();
    if (proposal && (options.accepts || proposal->changed.empty())) {
      pending.reset();
      adopt(*proposal);
    } else if (proposal) {
      const bool same = pending && pending->reasons == situation.reasons;
      pending = {same ? last_number_ : ++last_number_, situation.reasons, *proposal};
    }
  }

  void act() {
    bool all_staged = true;
    for (std::size_t drone = 0; drone < board.stewards.size(); ++drone) {
      const Steward* steward = board.stewards[drone].get();
      const field::Order* order = order_in_the_air(drone);
      if (order != nullptr && steward == nullptr) {  // It has not been heard since a restart.
        journal.stow(drone, journal.aboard(drone), {{"withdrawn", now_s()}});
      } else if (order != nullptr) {
        all_staged = all_staged && steward->has_staged(*order);
      }
    }
    for (std::size_t drone = 0; drone < board.stewards.size(); ++drone) {
      if (journal.version() != assessed_version_) {
        assess();
      }
      if (Steward* steward = board.stewards[drone].get()) {
        steward->step({&situation.drones[drone], all_staged, options.launches, options.accepts});
      }
    }
  }

  double assessed_s_ = 0;
  std::size_t assessed_version_ = 0;
  double proposed_s_ = -infinity;
  std::vector<std::string> proposed_for_;
  std::size_t last_number_ = 0;
  bool planned_ = false;
  double planning_s_ = 0.2;  ///< On the wall, as the last replan took.
};

}  // namespace swarmplan::detail
