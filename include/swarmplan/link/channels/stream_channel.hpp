#pragma once

#include <array>
#include <asio/io_context.hpp>
#include <asio/write.hpp>
#include <chrono>
#include <functional>
#include <string>
#include <utility>

#include "swarmplan/link/channel.hpp"

namespace swarmplan::detail {

/// A TCP connection or a serial port, which is opened again whenever it breaks.
template <class Stream>
class StreamChannel final : public link::Channel {
 public:
  using Opened = std::function<void(const asio::error_code&)>;
  using Open = std::function<void(Stream&, Opened)>;

  StreamChannel(std::string name, Open open) : name_(std::move(name)), open_(std::move(open)) {
    connect();
  }

  [[nodiscard]] const asio::error_code& error() const { return error_; }

  std::string receive() override {
    if (!connected_ && !connecting_ && std::chrono::steady_clock::now() >= retry_at_) {
      connect();
    }
    context_.restart();
    context_.poll();
    return std::exchange(received_, {});
  }

  void send(std::string_view bytes) override {
    constexpr std::size_t most_queued = 4096;  // An old command is worse than none.
    if (connected_ && queued_.size() < most_queued) {
      queued_ += bytes;
      write();
    }
  }

  [[nodiscard]] std::string state() const override {
    return connected_ ? "connected to " + name_
                      : name_ + ": " + (error_ ? error_.message() : "connecting");
  }

 private:
  void connect() {
    connecting_ = true;
    open_(stream_, [this](const asio::error_code& error) {
      connecting_ = false;
      connected_ = !error;
      error ? fail(error) : read();
    });
  }

  void fail(const asio::error_code& error) {
    constexpr std::chrono::milliseconds pause(250);
    if (error != asio::error::operation_aborted) {
      error_ = error;
      connected_ = false;
      queued_.clear();
      asio::error_code ignored;
      stream_.close(ignored);
      retry_at_ = std::chrono::steady_clock::now() + pause;
    }
  }

  /// A sender that never pauses must not keep `receive` from returning.
  void read() {
    stream_.async_read_some(asio::buffer(buffer_),
                            [this](const asio::error_code& error, std::size_t count) {
                              constexpr std::size_t most_at_once = 1 << 20;
                              received_.append(buffer_.data(), count);
                              error ? fail(error) : read();
                              if (received_.size() > most_at_once) {
                                context_.stop();
                              }
                            });
  }

  void write() {
    if (!writing_.empty() || queued_.empty()) {
      return;
    }
    writing_.swap(queued_);
    asio::async_write(stream_, asio::buffer(writing_),
                      [this](const asio::error_code& error, std::size_t /*count*/) {
                        writing_.clear();
                        error ? fail(error) : write();
                      });
  }

  std::string name_;
  Open open_;
  asio::io_context context_;
  Stream stream_{context_};
  bool connecting_ = false;
  bool connected_ = false;
  asio::error_code error_;
  std::chrono::steady_clock::time_point retry_at_;
  std::array<char, 4096> buffer_{};
  std::string received_;
  std::string queued_;
  std::string writing_;
};

}  // namespace swarmplan::detail
