// Prints how long the measured model takes to fly a mission. Each line of standard input is a
// waypoint: east, north, height, and the speed asked for on the way to it.

#include <iostream>

#include "swarmplan/field/timing/time_flight.hpp"

int main() {
  using namespace swarmplan::detail;
  FlightLine line;
  for (FlightPoint point;
       std::cin >> point.at.x() >> point.at.y() >> point.at.z() >> point.speed_mps;) {
    line.push_back(point);
  }
  std::cout << time_flight({}, line, true).duration_s << '\n';
}
