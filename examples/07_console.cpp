// A live console for a fleet, on http://127.0.0.1:PORT (0 picks a free port).
// Usage: 07_console PROBLEM.json PORT [SPEED]
// Simulated drones fly at SPEED times real time (10 by default). With SPEED 0 there are none, and
// real ones POST /telemetry and read their paths from GET /status.

#include <atomic>
#include <mutex>
#include <swarmplan/io/problem_file.hpp>
#include <swarmplan/io/telemetry_json.hpp>
#include <swarmplan/mission/simulated_drone.hpp>
#include <thread>

// After Eigen, which cannot be compiled under the macro _res from a header that this includes.
#include <httplib.h>

#include "07_console_page.hpp"

namespace {

using namespace swarmplan;
using httplib::Request;
using httplib::Response;

constexpr const char* loopback = "127.0.0.1";
constexpr std::size_t most_request_bytes = 16384;

class Console {
 public:
  Console(const PointProblem& problem, int port)
      : commander_(problem, search(problem, {.time_limit_s = 0.3})) {
    server_.set_payload_max_length(most_request_bytes);
    server_.set_keep_alive_max_count(1);  // So that a refused body is never read as a next request.
    server_.set_default_headers({{"X-Frame-Options", "DENY"}, {"Cache-Control", "no-store"}});
    server_.set_pre_routing_handler([this](const Request& request, Response& response) {
      using Result = httplib::Server::HandlerResponse;
      const int refusal = refusal_of(request);
      response.status = refusal != 0 ? refusal : response.status;
      return refusal != 0 ? Result::Handled : Result::Unhandled;
    });
    add_routes();
    port_ = port == 0 ? server_.bind_to_any_port(loopback) : port;
    if (port_ < 0 || (port != 0 && !server_.bind_to_port(loopback, port))) {
      throw InputError(fmt::format("cannot listen on port {}", port));
    }
  }

  void run(double speed) {
    fmt::print("http://{}:{}\n", loopback, port_);
    std::fflush(stdout);
    const std::jthread loop([&](const std::stop_token& stop) { command(stop, speed); });
    server_.listen_after_bind();
  }

 private:
  /// Any web page can send requests to loopback, by this address or by a name of its own.
  [[nodiscard]] int refusal_of(const Request& request) const {
    const std::string host = request.get_header_value("Host");
    if ((host != fmt::format("{}:{}", loopback, port_) &&
         host != fmt::format("localhost:{}", port_)) ||
        (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)) {
      return 403;
    }
    // The size limit holds only for a plain body of a stated length.
    const bool unbounded = request.has_header("Transfer-Encoding") ||
                           request.has_header("Content-Encoding") ||
                           (request.method != "GET" && !request.has_header("Content-Length"));
    return unbounded ? 411 : 0;
  }

  void add_routes() {
    server_.Get("/", [](const Request&, Response& response) {
      response.set_content(console_page, "text/html");
    });
    server_.Get("/status", [this](const Request&, Response& response) {
      const std::scoped_lock lock(mutex_);
      nlohmann::json status = io::status_json(commander_);
      status["time_s"] = now_s_.load();
      response.set_content(status.dump(), "application/json");
    });
    post("/telemetry", [this](const Request& request) {
      if (const auto reason = commander_.report(io::parse_telemetry(request.body), now_s_)) {
        throw InputError(*reason);
      }
    });
    post(R"(/drones/(\d{1,4})/lose)",
         [this](const Request& request) { commander_.lose(std::stoul(request.matches[1])); });
    post(R"(/drones/(\d{1,4})/recall)",
         [this](const Request& request) { commander_.recall(std::stoul(request.matches[1])); });
  }

  void post(const char* route, const std::function<void(const Request&)>& act) {
    server_.Post(route, [this, act](const Request& request, Response& response) {
      try {
        const std::scoped_lock lock(mutex_);
        act(request);
        response.status = 204;
      } catch (const InputError& error) {
        response.status = 422;
        response.set_content(error.what(), "text/plain");
      }
    });
  }

  void command(const std::stop_token& stop, double speed) {
    using Clock = std::chrono::steady_clock;
    const PointProblem problem = commander_.problem();
    std::vector<SimulatedDrone> drones;
    while (speed > 0 && drones.size() < problem.fleet.size()) {
      drones.emplace_back(problem, drones.size());
    }
    httplib::Client link(loopback, port_);
    for (const Clock::time_point began = Clock::now(); !stop.stop_requested();) {
      now_s_ = speed > 0 ? now_s_ + 1 : std::chrono::duration<double>(Clock::now() - began).count();
      for (SimulatedDrone& drone : drones) {
        link.Post("/telemetry", io::telemetry_json(drone.fly_until(now_s_, problem)).dump(),
                  "application/json");
      }
      steer(drones);
      std::this_thread::sleep_for(std::chrono::duration<double>(speed > 0 ? 1 / speed : 0.2));
    }
  }

  void steer(std::vector<SimulatedDrone>& drones) {
    const std::scoped_lock lock(mutex_);
    commander_.update(now_s_);
    for (std::size_t drone = 0; drone < drones.size(); ++drone) {
      drones[drone].follow(commander_.path(drone));
      if (commander_.state().drones[drone].status == DroneStatus::out) {
        drones[drone].lose();
      }
    }
  }

  std::mutex mutex_;
  Commander commander_;
  std::atomic<double> now_s_ = 0;
  httplib::Server server_;
  int port_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3 && argc != 4) {
    throw InputError("usage: 07_console PROBLEM.json PORT [SPEED]");
  }
  Console(io::read_point_problem(argv[1]), std::stoi(argv[2]))
      .run(argc == 4 ? std::stod(argv[3]) : 10);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
