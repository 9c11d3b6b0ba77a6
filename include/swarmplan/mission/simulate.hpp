#pragma once

#include <algorithm>
#include <variant>
#include <vector>

#include "swarmplan/mission/commander.hpp"
#include "swarmplan/mission/disturbances.hpp"
#include "swarmplan/mission/simulated_drone.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan {

/// Something scripted to happen in a simulation.
struct Event {
  struct Lose {
    std::size_t drone = 0;
  };
  struct Recall {
    std::size_t drone = 0;
  };
  struct BatteryDrop {
    std::size_t drone = 0;
    double share = 0;  ///< Of a full battery.
  };

  double time_s = 0;
  std::variant<Lose, Recall, BatteryDrop, Wind, Drone<>> what;  ///< A drone is one added.
};

struct SimulationOptions {
  std::vector<Event> events{};
  /// Each battery runs down faster than the model by a share drawn evenly from 0 to this.
  double battery_error = 0;
  std::uint64_t seed = 1;
  bool replan = true;
  SearchOptions search{.iterations = 3000};  ///< For each replan.
  double period_s = 60;                      ///< As in `CommanderOptions`.
  Disturbances disturbances{};
};

enum class Fate : std::uint8_t { landed, lost, flat };

struct Simulation {
  /// The nodes that each drone reached, and its time in the air. The tour of a drone that did not
  /// land ends at the last node that it reached.
  Plan<> flown{};
  Fleet<> fleet{};  ///< The problem's, and then any drones that were added.
  std::vector<Fate> fates{};
  std::vector<double> ended_s{};               ///< When each drone was last in the air.
  std::vector<std::vector<Telemetry>> logs{};  ///< By drone.
  std::size_t replans = 0;
};

namespace detail {

class Simulator {
 public:
  Simulator(const PointProblem& problem, const Plan<>& plan, const SimulationOptions& options)
      : options_(&options),
        commander_(
            problem, plan,
            {.search = options.search,
             .period_s = options.period_s,  // Lost reports take their lists of nodes with them, so
                                            // positions must tell.
             .reach_m = options.disturbances.link_loss > 0 ? CommanderOptions{}.reach_m : 0}),
        random_(options.seed),
        disturber_(options.disturbances, options.seed),
        world_(problem),
        // A second, unless the mission is far from the usual length.
        step_s_(std::max(1.0, tally(problem, plan).makespan_s / 4000)) {
    require_between("battery_error", options.battery_error, 0, 100);
    for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
      enrol(drone);
      drones_.back().follow(commander_.path(drone));
    }
  }

  Simulation run() {
    std::vector<Event> events = options_->events;
    validate_events(events);
    auto next = events.begin();
    for (double now_s = 0;;) {
      disturber_.advance_to(now_s);
      for (std::size_t drone = 0; drone < drones_.size(); ++drone) {
        hear_from(drone, now_s);
      }
      for (; next != events.end() && next->time_s <= now_s; ++next) {
        std::visit([this](const auto& what) { apply(what); }, next->what);
      }
      if (options_->replan) {
        for (const std::size_t drone : commander_.update(now_s)) {
          unsent_[drone] = true;
        }
      }
      const bool waiting = send_paths();
      const bool busy = waiting || std::ranges::any_of(drones_, &SimulatedDrone::busy);
      if (!busy && next == events.end()) {
        return finish();
      }
      now_s = std::min(busy ? now_s + step_s_ : infinity,
                       next == events.end() ? infinity : next->time_s);
    }
  }

 private:
  void enrol(std::size_t drone) {
    drones_.emplace_back(commander_.problem(), drone, 1 + options_->battery_error * random_.unit());
    result_.fleet.push_back(commander_.problem().fleet[drone]);
    result_.logs.emplace_back();
    unsent_.push_back(false);
    disturber_.enrol();
    result_.flown.tours.emplace_back();
  }

  /// Also sorts them by time.
  void validate_events(std::vector<Event>& events) const {
    for (std::size_t index = 0; index < events.size(); ++index) {
      require_between(fmt::format("events[{}].time_s", index), events[index].time_s, 0, 1e12);
    }
    sort_by(events, &Event::time_s);
    std::size_t drones = drones_.size();
    for (const Event& event : events) {
      std::visit(
          [&]<class What>(const What& what) {
            if constexpr (requires { what.drone; }) {
              if (what.drone >= drones) {
                refuse("the event at {} s names drone {}; there are only {}, numbered from 0",
                       event.time_s, what.drone, drones);
              }
            }
            drones += std::is_same_v<What, Drone<>> ? 1U : 0U;
          },
          event.what);
    }
  }

  void hear_from(std::size_t drone, double now_s) {
    SimulatedDrone& craft = drones_[drone];
    if (craft.lost() || craft.flat()) {
      return;
    }
    world_.model.wind =
        disturber_.gusted(commander_.problem().model.wind, result_.fleet[drone].speed_mps);
    const Telemetry telemetry = craft.fly_until(now_s, world_);
    if (disturber_.link_is_up(drone)) {
      commander_.report(disturber_.as_heard(telemetry), now_s);
    }
    std::vector<NodeId>& nodes = result_.flown.tours[drone].nodes;
    nodes.insert(nodes.end(), telemetry.reached.begin(), telemetry.reached.end());
    result_.logs[drone].push_back(telemetry);
    if (craft.flat()) {
      commander_.lose(drone);
    }
  }

  /// A new path is sent until it gets through. Returns whether one is still waiting.
  bool send_paths() {
    bool waiting = false;
    for (std::size_t drone = 0; drone < drones_.size(); ++drone) {
      if (unsent_[drone] && disturber_.link_is_up(drone)) {
        drones_[drone].follow(commander_.path(drone));
        unsent_[drone] = false;
      }
      waiting = waiting || unsent_[drone];
    }
    return waiting;
  }

  void apply(const Event::Lose& event) {
    drones_[event.drone].lose();
    commander_.lose(event.drone);
  }
  void apply(const Event::Recall& event) {
    commander_.recall(event.drone);
    unsent_[event.drone] = true;
  }
  void apply(const Event::BatteryDrop& event) {
    require_between("a battery drop's share", event.share, 0, 1);
    drones_[event.drone].drop_battery(event.share);
  }
  void apply(const Wind& wind) { commander_.set_wind(wind); }
  void apply(const Drone<>& drone) { enrol(commander_.add(drone)); }

  Simulation finish() {
    for (std::size_t drone = 0; drone < drones_.size(); ++drone) {
      const SimulatedDrone& craft = drones_[drone];
      result_.flown.tours[drone].time_s = craft.flown_s();
      result_.ended_s.push_back(craft.last_in_air_s());
      result_.fates.push_back(craft.flat() ? Fate::flat : Fate::landed);
      if (craft.lost() && !craft.flat()) {
        result_.fates.back() = Fate::lost;
      }
    }
    result_.replans = commander_.replans();
    return std::move(result_);
  }

  const SimulationOptions* options_;
  Commander commander_;
  Random random_;
  Disturber disturber_;
  PointProblem world_;  ///< With the wind as it really blows.
  double step_s_;
  std::vector<bool> unsent_;
  std::vector<SimulatedDrone> drones_;
  Simulation result_;
};

}  // namespace detail

/// Flies a plan in simulated time under a `Commander`, which learns only what telemetry tells it.
inline Simulation simulate(const PointProblem& problem, const Plan<>& plan,
                           const SimulationOptions& options = {}) {
  return detail::Simulator(problem, plan, options).run();
}

}  // namespace swarmplan
