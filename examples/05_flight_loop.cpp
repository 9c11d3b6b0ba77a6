// The loop of a UAV stack: telemetry in, paths out. Simulated drones stand in for the radio link.

#include <swarmplan/mission/commander.hpp>
#include <swarmplan/mission/simulated_drone.hpp>

int main() {
  using namespace swarmplan;
  std::vector<Eigen::Vector2d> grid;
  for (int row = 0; row < 8; ++row) {
    for (int column = 0; column < 10; ++column) {
      grid.emplace_back(60 * column, 60 * row);
    }
  }
  const PointProblem problem{.graph = PointGraph(grid),
                             .fleet = Fleet<>(3, {.flight_time_s = 900, .altitude_m = 40}),
                             .model = FlightModel::multirotor(Wind::from_direction(3, 270))};
  Commander commander(problem, search(problem, {.time_limit_s = 0.1}));

  std::vector<SimulatedDrone> drones;
  for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
    drones.emplace_back(problem, drone, 1.2);  // The batteries are worse than the model.
    drones.back().follow(commander.path(drone));
  }

  for (int now_s = 0; std::ranges::any_of(drones, &SimulatedDrone::busy); ++now_s) {
    if (now_s == 90) {
      drones[1].lose();
      commander.lose(1);
    }
    for (SimulatedDrone& drone : drones) {
      if (drone.lost()) {
        continue;
      }
      if (const auto reason = commander.report(drone.fly_until(now_s, problem), now_s)) {
        fmt::print("ignored: {}\n", *reason);
      }
    }
    for (const std::size_t drone : commander.update(now_s)) {
      fmt::print("{} s: a new path for drone {}\n", now_s, drone);
      drones[drone].follow(commander.path(drone));
    }
  }
  fmt::print("{} of {} nodes searched\n", commander.state().searched.size(), grid.size());
}
