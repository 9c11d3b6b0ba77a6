// The live loop on simulated drones, as CSV on standard output. bench/live.py sums it up.
// Usage: bench_live events | level FIRST_SEED COUNT | hills FIRST_SEED COUNT

#include <fmt/ranges.h>

#include <chrono>

#include "support/live_chain.hpp"

namespace swarmplan::test {
namespace {

template <class Work>
double seconds_for(Work work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

/// From an event's request to the end of the step in which its missions begin to be sent.
void time_events(std::uint64_t seed, bool hills) {
  Random random(seed);
  field::Survey survey{.areas = {box(-800, -625, 800, 625)},
                       .swath_m = 50,
                       .no_fly = {blob(random, point_within(random, 400), 100)}};
  for (int drone = 0; drone < 5; ++drone) {
    survey.fleet.push_back({fmt::format("d{}", drone), at_metres(-850, 0), 2400});
  }
  if (hills) {
    survey.terrain = terrain_of(1900, 10, [](const Eigen::Vector2d& at) {
      return 1000 + 70 * std::sin(at.x() / 300) * std::cos(at.y() / 260) + at.x() / 10;
    });
  }
  field::SurveyPlan plan;
  const double fresh_s = seconds_for([&] { plan = field::plan_survey(survey); });
  const Eigen::Vector2d point = point_within(random, 500);
  const field::LatLon place = at_metres(point.x(), point.y());
  const std::vector<std::pair<std::string, std::string>> events{
      {"/drones/d1/recall", ""},
      {"/drones/d1/lose", ""},
      {"/zones", circle_json(place, 80)},
      {"/wind", R"({"speed_mps":5,"from_degrees":250})"},
      {"/sightings", fmt::format(R"({{"position":[{},{}]}})", place.lat, place.lon)}};
  for (const auto& event : events) {
    Rehearsal flight(plan);
    flight.fly_for(random.between(0.2, 0.5) * plan.makespan_s());
    const double seconds = seconds_for([&] {
      flight.post(event.first, event.second);
      flight.step();
    });
    fmt::print("{},{},{},{}\n", hills ? "hills" : "level",
               event.first.substr(event.first.rfind('/') + 1), seconds, fresh_s);
  }
}

void fly_chain(std::uint64_t seed, bool hills) {
  LiveChain chain(seed, hills);
  chain.run();
  if (!chain.failures.empty()) {
    fmt::print(stderr, "seed {}:\n  {}\n", seed, fmt::join(chain.story, "\n  "));
  }
  fmt::print("{},{:d},{},{:d},{}\n", seed, chain.refused, chain.events, chain.stranded,
             chain.failures.size());
}

}  // namespace
}  // namespace swarmplan::test

int main(int argc, char** argv) {
  if (argc == 2) {
    fmt::print("ground,event,seconds,fresh_s\n");
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
      swarmplan::test::time_events(seed, seed % 2 == 1);
    }
  } else if (argc == 4) {
    fmt::print("seed,refused,events,stranded,failures\n");
    const std::uint64_t first = std::stoul(argv[2]);
    for (std::uint64_t seed = first; seed < first + std::stoul(argv[3]); ++seed) {
      swarmplan::test::fly_chain(seed, std::string_view(argv[1]) == "hills");
    }
  } else {
    fmt::print(stderr, "run this through bench/live.py\n");
    return 2;
  }
}
