// fly: a plan in the air.

#include <atomic>
#include <csignal>
#include <map>

#include "arguments.hpp"
#include "commands.hpp"
#include "console_server.hpp"
#include "swarmplan/io/survey_file.hpp"
#include "swarmplan/io/survey_output.hpp"
#include "swarmplan/link.hpp"

namespace swarmplan::cli {
namespace {

std::atomic<int> interruptions = 0;

extern "C" void note_interruption(int /*signal*/) { ++interruptions; }

/// Drones with the same address share a channel.
std::vector<link::Connection> connections_of(const FlyArguments& arguments,
                                             const std::vector<field::Aircraft>& fleet) {
  std::vector<link::Connection> connections(fleet.size());
  std::map<std::string, std::shared_ptr<link::Channel>> channels;
  for (const std::string& text : arguments.links) {
    const std::size_t equals = text.rfind('=');
    const auto craft = std::ranges::find(fleet, text.substr(0, equals), &field::Aircraft::name);
    if (equals == std::string::npos || craft == fleet.end()) {
      must_be(
          "--link", text,
          fmt::format("NAME=ADDRESS, with a drone of the plan, such as '{}'", fleet.front().name));
    }
    link::Connection& connection = connections[static_cast<std::size_t>(craft - fleet.begin())];
    if (connection.channel) {
      throw InputError(fmt::format("--link is given twice for '{}'", craft->name));
    }
    std::string address = text.substr(equals + 1);
    if (const std::size_t at = address.rfind('@'); at != std::string::npos) {
      constexpr std::string_view what = "--link's system ID";
      connection.system = static_cast<std::uint8_t>(
          within(what, static_cast<double>(whole_number(what, address.substr(at + 1))), 1, 255));
      address.resize(at);
    }
    if (!channels.contains(address)) {
      channels[address] = about("--link", [&] { return link::open_channel(address); });
    }
    connection.channel = channels[address];
  }
  return connections;
}

std::vector<link::Connection> simulated_connections(const field::SurveyPlan& plan,
                                                    double speed_up) {
  within("--speed-up", speed_up, 0.1, 200);
  const auto clock_s = [speed_up, began = Clock::now()] { return speed_up * seconds_since(began); };
  return std::vector(plan.survey.fleet.size(),
                     link::Connection{link::simulated_fleet(plan, clock_s)});
}

/// Until all have landed, if it `ends_itself`, or until it is interrupted. A first interruption
/// waits for drones that are changing missions.
void keep_flying(link::Operation& operation, std::mutex& mutex, bool ends_itself) {
  constexpr std::chrono::milliseconds pause(1);
  constexpr double news_s = 0.05;
  Clock::time_point stepped = Clock::now();
  Clock::time_point told = stepped;
  bool warned = false;
  for (bool done = false; !done; std::this_thread::sleep_for(pause)) {
    const std::scoped_lock lock(mutex);
    const Clock::time_point before = std::exchange(stepped, Clock::now());
    operation.step(std::chrono::duration<double>(stepped - before).count());
    done = (ends_itself && operation.situation().finished) ||
           interruptions > (operation.changes_missions() ? 1 : 0);
    if (done || seconds_since(told) > news_s) {
      std::ranges::for_each(operation.take_news(), say);
      told = stepped;
    }
    if (!done && interruptions > 0 && !std::exchange(warned, true)) {
      say("Stopping once no drone is holding or changing missions; interrupt again to stop now.");
    }
  }
}

}  // namespace

void run(const FlyArguments& arguments) {
  const std::filesystem::path folder = arguments.folder;
  const field::SurveyPlan plan = io::read_survey_plan(folder / "plan.json");
  const io::ExportOptions exports = io::read_export_options(folder / "plan.json");
  const std::filesystem::path out =
      arguments.out.empty() ? folder / "flown" : std::filesystem::path(arguments.out);
  const std::filesystem::path log = out / "flight-log.jsonl";
  if (!arguments.simulate && arguments.links.empty()) {
    throw InputError("give a --link for each drone, or --simulate");
  }
  // The record of a simulation must never pass for that of a search.
  const bool records = !arguments.simulate || !arguments.out.empty();
  const bool taken = std::filesystem::exists(log) ? arguments.simulate
                                                  : std::filesystem::exists(out / "plan.json");
  if (records && taken) {
    throw InputError(
        fmt::format("{} has a plan or a flight already; choose another --out", out.string()));
  }
  link::Operation operation(plan,
                            arguments.simulate ? simulated_connections(plan, arguments.speed_up)
                                               : connections_of(arguments, plan.survey.fleet),
                            {.launches = arguments.automatic || arguments.simulate,
                             .accepts = arguments.automatic,
                             .log = arguments.simulate ? "" : log});
  {
    std::mutex mutex;
    const ConsoleServer server(arguments.port, operation, mutex);
    for (const int signal : {SIGINT, SIGTERM}) {
      std::signal(signal, note_interruption);
    }
    std::signal(SIGPIPE, SIG_IGN);
    std::cout << "Console: " << server.address() << '\n' << std::flush;
    if (arguments.automatic) {
      say("--auto: drones are armed, take off and are replanned without asking. It is for "
          "simulators.");
    }
    keep_flying(operation, mutex, arguments.automatic);
  }
  const field::SurveyPlan flown = operation.commander().record();
  std::cout << fmt::format("{:.1f}% of the ground was seen.\n",
                           std::floor(1000 * flown.coverage) / 10);
  if (records) {
    print_warnings(io::write_survey(out, flown, exports));
    std::cout << fmt::format("Report: {}\n", (out / "report.html").string());
  }
  if (!operation.situation().finished && !arguments.simulate) {
    say("The drones fly the missions that they have. The same command goes on from the log.");
  }
}

}  // namespace swarmplan::cli
