#pragma once

#include <asio/ip/tcp.hpp>
#include <asio/serial_port.hpp>

#include "swarmplan/link/channels/address.hpp"
#include "swarmplan/link/channels/stream_channel.hpp"
#include "swarmplan/link/channels/udp_channel.hpp"

namespace swarmplan::detail {

/// IPv4 if the host has both, as simulators and radios listen on that.
template <class Protocol>
typename Protocol::endpoint resolve(const LinkAddress& address) {
  asio::io_context context;
  const auto found =
      typename Protocol::resolver(context).resolve(address.place, std::to_string(address.number));
  const auto four = std::find_if(found.begin(), found.end(), [](const auto& entry) {
    return entry.endpoint().address().is_v4();
  });
  return (four != found.end() ? four : found.begin())->endpoint();
}

inline std::shared_ptr<link::Channel> open_tcp(const std::string& name,
                                               const LinkAddress& address) {
  using Tcp = asio::ip::tcp;
  using Stream = StreamChannel<Tcp::socket>;
  return std::make_shared<Stream>(
      name, [endpoint = resolve<Tcp>(address)](Tcp::socket& socket, Stream::Opened opened) {
        socket.async_connect(endpoint,
                             [&socket, opened = std::move(opened)](const asio::error_code& error) {
                               asio::error_code ignored;
                               socket.set_option(Tcp::no_delay(true), ignored);
                               socket.set_option(Tcp::socket::keep_alive(true), ignored);
                               opened(error);
                             });
      });
}

inline std::shared_ptr<link::Channel> open_serial(const std::string& name,
                                                  const LinkAddress& address) {
  using Stream = StreamChannel<asio::serial_port>;
  auto channel = std::make_shared<Stream>(
      name, [address](asio::serial_port& port, const Stream::Opened& opened) {
        asio::error_code error;
        port.open(address.place, error);
        if (!error) {
          port.set_option(asio::serial_port::baud_rate(address.number), error);
        }
        opened(error);
      });
  if (channel->error()) {
    refuse("{} cannot be opened: {}", name, channel->error().message());
  }
  return channel;
}

}  // namespace swarmplan::detail

namespace swarmplan::link {

SWARMPLAN_INLINE std::shared_ptr<Channel> open_channel(const std::string& address) try {
  const detail::LinkAddress parts = detail::parse_link_address(address);
  if (parts.kind == "udp") {
    return std::make_shared<detail::UdpChannel>(address, detail::resolve<asio::ip::udp>(parts));
  }
  return parts.kind == "tcp" ? detail::open_tcp(address, parts)
                             : detail::open_serial(address, parts);
} catch (const asio::system_error& error) {
  detail::refuse("{} cannot be opened: {}", address, error.code().message());
}

}  // namespace swarmplan::link
