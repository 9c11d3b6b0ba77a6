#include <fstream>

#include "fuzz/link_readers.hpp"
#include "support/catch.hpp"
#include "support/live_chain.hpp"
#include "support/strip_plan.hpp"
#include "swarmplan/link/operation/fleet_clock.hpp"

namespace swarmplan::test {
namespace {

TEST_CASE("Every frame is found among garbage, however the stream is cut") {
  Random random(5);
  detail::FrameWriter writer({7, 1});
  std::string stream;
  for (std::uint16_t number = 0; number < 300; ++number) {
    mavlink_mission_current_t message{};
    message.seq = number;
    writer.write(message);
    const std::string frame = writer.take().front();
    for (std::size_t noise = random.below(30); noise > 0; --noise) {
      stream += static_cast<char>(random.chance(0.2) ? MAVLINK_STX : random.below(256));
    }
    stream += frame.substr(0, random.below(frame.size() - 2)) + frame;
  }
  stream.append(MAVLINK_MAX_PACKET_LEN, '\0');
  detail::FrameReader reader;
  int expected = 0;
  for (std::size_t at = 0, size = 0; at < stream.size(); at += size) {
    size = 1 + random.below(50);
    for (const detail::Frame& frame : reader.read(stream.substr(at, size))) {
      REQUIRE(mavlink_msg_mission_current_get_seq(&frame) == expected++);
    }
  }
  CHECK(expected == 300);
}

TEST_CASE("The clock follows a fast autopilot, and is not moved by a wrong time or a reboot") {
  detail::FleetClock clock(1);
  double boot_s = 500;
  const auto run = [&](int fixes) {
    int reboots = 0;
    for (int fix = 0; fix < fixes; ++fix) {
      reboots +=
          clock.stamp(0, boot_s += 0.25).value_or(detail::FleetClock::Stamp{}).rebooted ? 1 : 0;
      clock.tick(0.025);
    }
    return reboots;
  };
  CHECK(run(400) == 0);
  CHECK(clock.now_s() == Approx(100).margin(0.3));
  CHECK(clock.rate() == Approx(10).epsilon(0.05));
  CHECK(!clock.stamp(0, 4e6));
  CHECK(!clock.stamp(0, 3));
  CHECK(run(1) == 0);
  boot_s = 0;
  CHECK(run(40) == 1);
  CHECK(clock.now_s() == Approx(110).margin(1));
}

TEST_CASE("A stored flight log opens whole, and a damaged one is refused by its line") {
  const std::string log =
      detail::read_bytes(SWARMPLAN_TEST_DATA "/flight-log-v1.jsonl", limits::area_file_bytes);
  const field::SurveyPlan plan =
      io::read_survey_plan(SWARMPLAN_TEST_DATA "/flight-log-v1-plan.json");
  detail::Journal journal(plan, {});
  journal.replay(log);
  const field::Situation end = journal.commander().assess(journal.clock.now_s());
  CHECK(end.finished);
  CHECK(end.coverage > 0.98);
  CHECK(journal.commander().survey().no_fly.size() == 1);
  CHECK(journal.commander().survey().sightings.size() == 1);
  CHECK(journal.commander().survey().model.wind.speed_mps() == Approx(2));
  CHECK_THAT(refusal([&] {
               detail::Journal(plan, {}).replay(detail::replaced(log, "\"boot_s\"", "\"boot\""));
               return 0;
             }),
             says("line 3: boot is not a known key"));
}

TEST_CASE("A log loses its torn last line, and a file that is refused loses nothing") {
  const field::SurveyPlan plan =
      io::read_survey_plan(SWARMPLAN_TEST_DATA "/flight-log-v1-plan.json");
  const std::string log =
      detail::read_bytes(SWARMPLAN_TEST_DATA "/flight-log-v1.jsonl", limits::area_file_bytes);
  const std::string heading = log.substr(0, log.find('\n') + 1);
  const auto path =
      std::filesystem::temp_directory_path() / fmt::format("swarmplan-{}.jsonl", ::getpid());
  const auto opened = [&](const std::string& text) {
    std::ofstream(path) << text;
    bool refused = false;
    try {
      detail::Journal(plan, {}).keep_in(path);
    } catch (const InputError&) {
      refused = true;
    }
    const std::string left = detail::read_bytes(path, limits::area_file_bytes);
    std::filesystem::remove(path);
    return std::pair(refused, left);
  };
  CHECK(opened(heading + "\n{\"drone\":0,\"rec") == std::pair(false, heading + "\n"));
  CHECK(opened(heading.substr(0, 20)) == std::pair(false, heading));
  for (const std::string& other : {detail::replaced(log, "\n", "\r"), std::string("{}\nnotes")}) {
    CHECK(opened(other) == std::pair(true, other));
  }
}

bool has_alarm(const Rehearsal& flight, std::string_view words) {
  return flight.operation->serve({"GET", "/status", "", "localhost:1"}, 1).body.find(words) !=
         std::string::npos;
}

TEST_CASE("A drone that is armed as its mission goes out of date is pointed out, and flies later") {
  bool alarmed = false;
  for (int steps = 0; steps < 6 && !alarmed; ++steps) {
    Rehearsal flight(strip_plan(), {}, {.iterations = 20});
    while (flight.situation().drones[0].takeoff_in_s != 0.0) {
      flight.step();
    }
    flight.fly_for(steps * Rehearsal::step_s);
    flight.post("/drones/east/lose");
    flight.fly_for(5);
    alarmed = has_alarm(flight, "'west': it is armed, and its mission is out of date");
    flight.fly_for(30);
    CHECK(flight.situation().drones[0].height_m > 1);
  }
  CHECK(alarmed);
}

TEST_CASE("A drone that is marked lost while we hold it short of a zone is pointed out") {
  Rehearsal flight(strip_plan(), {}, {.iterations = 20});
  flight.fly_for(70);
  flight.post("/zones", circle_json(flight.situation().drones[0].position, 5));
  flight.fly_for(1);
  flight.post("/drones/west/lose");
  flight.fly_for(20);
  CHECK(has_alarm(flight, "'west': it is marked lost, and holds"));
}

TEST_CASE("Random operations keep every rule, through events and restarts") {
  for (const auto& [seed, hills] :
       {std::pair(10U, false), std::pair(3U, false), std::pair(100'088U, true)}) {
    LiveChain chain(seed, hills);
    chain.run();
    CAPTURE(chain.story);
    CHECK(chain.events > 0);
    CHECK(chain.failures.empty());
  }
}

TEST_CASE("Random packets neither crash an operation nor launch it") {
  Random random(9);
  for (int trial = 0; trial < 10; ++trial) {
    std::string bytes(3000, '\0');
    std::ranges::generate(bytes, [&] {
      return static_cast<char>(random.chance(0.6) ? random.below(3) : random.below(256));
    });
    CHECK(feed_mavlink(bytes) == 0);
  }
}

}  // namespace
}  // namespace swarmplan::test
