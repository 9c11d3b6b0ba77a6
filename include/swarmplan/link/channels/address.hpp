#pragma once

#include <charconv>
#include <string>
#include <string_view>

#include "swarmplan/model/error.hpp"

namespace swarmplan::detail {

struct LinkAddress {
  std::string kind;
  std::string place;    ///< A host or a device.
  unsigned number = 0;  ///< A port or a baud rate.
};

inline LinkAddress parse_link_address(std::string_view text) {
  const std::size_t first = text.find(':');
  const std::size_t last = text.rfind(':');
  LinkAddress address{std::string(text.substr(0, first)), ""};
  const bool serial = address.kind == "serial";
  if (first == last || first + 1 == last ||
      (!serial && address.kind != "tcp" && address.kind != "udp")) {
    refuse("'{:.60}' must be tcp:HOST:PORT, udp:HOST:PORT or serial:DEVICE:BAUD", text);
  }
  std::string_view place = text.substr(first + 1, last - first - 1);
  if (place.starts_with('[') && place.ends_with(']')) {
    place = place.substr(1, place.size() - 2);
  }
  address.place = place;
  const std::string_view digits = text.substr(last + 1);
  const auto [end, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), address.number);
  const unsigned most = serial ? 4'000'000 : 65'535;
  if (error != std::errc{} || end != digits.data() + digits.size() || address.number == 0 ||
      address.number > most) {
    refuse("the {} is '{:.20}'; it must be from 1 to {}", serial ? "baud rate" : "port", digits,
           most);
  }
  return address;
}

}  // namespace swarmplan::detail
