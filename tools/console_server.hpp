#pragma once

// Serves an operation's console on the loopback.

#include <httplib.h>

#include <mutex>
#include <thread>

#include "swarmplan/link/operation.hpp"
#include "swarmplan/model/error.hpp"

namespace swarmplan::cli {

class ConsoleServer {
 public:
  /// On any port for 0. The operation is only touched under the mutex.
  ConsoleServer(int port, link::Operation& operation, std::mutex& mutex) {
    constexpr std::size_t most_bytes = 1 << 20;
    server_.set_payload_max_length(most_bytes);
    server_.set_keep_alive_max_count(1);
    server_.set_keep_alive_timeout(1);
    // Its default lets a second program share the port.
    server_.set_socket_options([](socket_t socket) {
      const int yes = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    server_.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; "
          "img-src data:; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Cache-Control", "no-store"}});
    port_ = port == 0 ? server_.bind_to_any_port(loopback) : port;
    if (port_ < 0 || (port != 0 && !server_.bind_to_port(loopback, port))) {
      throw InputError(fmt::format("--port {} is taken or not allowed; choose another", port));
    }
    start(operation, mutex);
  }
  ConsoleServer(const ConsoleServer&) = delete;
  ConsoleServer(ConsoleServer&&) = delete;
  ConsoleServer& operator=(const ConsoleServer&) = delete;
  ConsoleServer& operator=(ConsoleServer&&) = delete;
  ~ConsoleServer() {
    server_.stop();
    thread_.join();
  }

  [[nodiscard]] std::string address() const { return fmt::format("http://{}:{}", loopback, port_); }

 private:
  static constexpr const char* loopback = "127.0.0.1";

  void start(link::Operation& operation, std::mutex& mutex) {
    const auto serve = [&, this](const httplib::Request& request, httplib::Response& response) {
      const std::scoped_lock lock(mutex);
      const link::Response answer = operation.serve(
          {request.method, request.path, request.body, request.get_header_value("Host"),
           request.get_header_value("Origin"), request.get_header_value("Sec-Fetch-Site")},
          port_);
      response.status = answer.status;
      response.set_content(answer.body, answer.content_type);
    };
    server_.Post(".*", serve);
    // The library would wait for a body that a bare `curl -X POST` never sends.
    server_.set_pre_routing_handler(
        [serve](const httplib::Request& request, httplib::Response& response) {
          if (request.method == "POST" &&
              (request.has_header("Content-Length") || request.has_header("Transfer-Encoding"))) {
            return httplib::Server::HandlerResponse::Unhandled;
          }
          serve(request, response);
          return httplib::Server::HandlerResponse::Handled;
        });
    thread_ = std::thread([this] { server_.listen_after_bind(); });
    while (!server_.is_running()) {
      std::this_thread::yield();
    }
  }

  httplib::Server server_;
  int port_ = 0;
  std::thread thread_;
};

}  // namespace swarmplan::cli
