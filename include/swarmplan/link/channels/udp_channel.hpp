#pragma once

#include <algorithm>
#include <asio/io_context.hpp>
#include <asio/ip/udp.hpp>
#include <string>
#include <vector>

#include "swarmplan/link/channel.hpp"
#include "swarmplan/model/error.hpp"

namespace swarmplan::detail {

class UdpChannel final : public link::Channel {
 public:
  UdpChannel(std::string name, const asio::ip::udp::endpoint& address)
      : name_(std::move(name)), socket_(context_, address.protocol()) {
    asio::error_code error;
    socket_.bind(address, error);
    listens_ = !error;
    if (error == asio::error::access_denied) {
      refuse("{} cannot be listened on: {}", name_, error.message());
    }
    if (!listens_) {
      peers_.push_back(address);
      socket_.connect(address, error);  // Then nobody else is heard.
    }
    socket_.non_blocking(true);
  }

  std::string receive() override {
    constexpr int most_datagrams = 10'000;
    std::string received;
    asio::error_code error;
    for (int count = 0; count < most_datagrams && error != asio::error::would_block; ++count) {
      asio::ip::udp::endpoint sender;
      const std::size_t size = socket_.receive_from(asio::buffer(buffer_), sender, 0, error);
      if (!error) {
        received.append(buffer_.data(), size);
        remember(sender);
      }
    }
    return received;
  }

  void send(std::string_view bytes) override {
    for (const asio::ip::udp::endpoint& peer : peers_) {
      asio::error_code lost;
      socket_.send_to(asio::buffer(bytes), peer, 0, lost);
    }
  }

  [[nodiscard]] std::string state() const override {
    return listens_ ? "listening on " + name_
                    : "sending to " + name_ + ", which is taken or not of this machine";
  }

 private:
  /// The one that was heard longest ago makes room.
  void remember(const asio::ip::udp::endpoint& sender) {
    constexpr std::size_t most_peers = 64;
    std::erase(peers_, sender);
    peers_.insert(peers_.begin(), sender);
    peers_.resize(std::min(peers_.size(), most_peers));
  }

  std::string name_;
  asio::io_context context_;
  asio::ip::udp::socket socket_;
  bool listens_ = false;
  std::vector<asio::ip::udp::endpoint> peers_;
  std::vector<char> buffer_ = std::vector<char>(1 << 16);
};

}  // namespace swarmplan::detail
