#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "swarmplan/model/linkage.hpp"

namespace swarmplan::link {

/// Bytes to and from one or more vehicles. Neither call waits, and either may lose bytes.
class Channel {
 public:
  Channel() = default;
  Channel(const Channel&) = delete;
  Channel(Channel&&) = delete;
  Channel& operator=(const Channel&) = delete;
  Channel& operator=(Channel&&) = delete;
  virtual ~Channel() = default;

  /// All that has come since the last call.
  virtual std::string receive() = 0;
  virtual void send(std::string_view bytes) = 0;
  /// What it is connected to, or why it is not.
  [[nodiscard]] virtual std::string state() const = 0;
};

/// Opens `tcp:HOST:PORT`, `udp:HOST:PORT` or `serial:DEVICE:BAUD`. TCP and serial connect again
/// when they break. UDP listens there and answers those that it hears; if the address is another
/// machine's or is taken, it sends to it. Throws InputError if the address is malformed, the host
/// unknown, or the device not to be opened.
SWARMPLAN_INLINE std::shared_ptr<Channel> open_channel(const std::string& address);

}  // namespace swarmplan::link

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_CHANNEL)
#include "swarmplan/link/channels/open.hpp"
#endif
