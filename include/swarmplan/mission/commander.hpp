#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/analysis/verify.hpp"
#include "swarmplan/mission/replan.hpp"
#include "swarmplan/mission/telemetry.hpp"

namespace swarmplan {

struct CommanderOptions {
  SearchOptions search{};  ///< For each replan.
  double period_s = 60;    ///< While nodes are left out, replan this often even without an event.
  double max_age_s = 5;    ///< Older telemetry is late.
  /// A node of a drone's path counts as searched when the drone passes this close. With 0, only the
  /// nodes that the telemetry lists do.
  double reach_m = 10;
};

/// The paper's command-and-control loop: telemetry in, paths out. It has no clock, thread or
/// socket of its own, and must be called from one thread at a time.
class Commander {
 public:
  /// `plan` must pass `verify`.
  SWARMPLAN_INLINE Commander(PointProblem problem, Plan<> plan, CommanderOptions options = {});

  /// Takes a report in, or returns the reason why not. A report that is turned away changes
  /// no state or path; but of three implausible positions that agree, the third is believed.
  SWARMPLAN_INLINE std::optional<std::string> report(const Telemetry& telemetry, double now_s);

  SWARMPLAN_INLINE void lose(std::size_t drone);

  SWARMPLAN_INLINE void recall(std::size_t drone);

  /// Adds a drone that stands ready at its start; returns its index.
  SWARMPLAN_INLINE std::size_t add(Drone<> drone);

  /// Throws, and changes nothing, if some drone is no faster than this wind.
  SWARMPLAN_INLINE void set_wind(const Wind& wind);

  /// Replans if an event, a battery or the period calls for it. Call it about once a second.
  /// Returns the drones whose paths have changed.
  SWARMPLAN_INLINE std::vector<std::size_t> update(double now_s);

  /// The nodes that a drone is yet to fly to, its landing place last; empty if it is to stay down.
  [[nodiscard]] SWARMPLAN_INLINE std::vector<NodeId> path(std::size_t drone) const;

  [[nodiscard]] const PointProblem& problem() const { return problem_; }
  [[nodiscard]] const FleetState<>& state() const { return state_; }
  /// Whether the drone was found unable to land with its reserve intact, and sent straight home.
  [[nodiscard]] bool stranded(std::size_t drone) const {
    require_drone(drone);
    return logs_[drone].stranded;
  }
  [[nodiscard]] std::size_t replans() const { return replans_; }

 private:
  struct Log {
    detail::FixFilter fixes;
    std::optional<double> time_s{};
    detail::DrainEstimate drain{};
    bool stranded = false;
    bool recalled = false;
  };

  SWARMPLAN_INLINE void enrol(const Drone<>& drone);

  SWARMPLAN_INLINE void require_drone(std::size_t drone) const;

  DroneState<>& state_of(std::size_t drone) {
    require_drone(drone);
    return state_.drones[drone];
  }

  [[nodiscard]] SWARMPLAN_INLINE std::optional<std::string> objection(const Telemetry& telemetry,
                                                                      double now_s) const;

  SWARMPLAN_INLINE void mark_searched(NodeId node);

  SWARMPLAN_INLINE void note_searched(const Telemetry& telemetry, bool flew_here);

  SWARMPLAN_INLINE void note_take_off_or_landing(std::size_t drone, bool airborne);

  [[nodiscard]] SWARMPLAN_INLINE bool all_tours_fit() const;

  [[nodiscard]] SWARMPLAN_INLINE bool any_left_out() const;

  PointProblem problem_;
  Plan<> plan_;
  CommanderOptions options_;
  FleetState<> state_;
  std::vector<Log> logs_;
  std::vector<bool> is_searched_;
  bool event_ = false;
  double replanned_s_ = 0;
  std::size_t replans_ = 0;
};

}  // namespace swarmplan

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_CORE)
#include "swarmplan/mission/commander_definitions.hpp"
#endif
