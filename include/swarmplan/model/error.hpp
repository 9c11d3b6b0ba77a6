#pragma once

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace swarmplan {

/// Malformed input. The message names the field, its index and the value.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void throw_input_error(fmt::string_view message,
                                                                     fmt::format_args args) {
  throw InputError(fmt::vformat(message, args));
}

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<const Args&...> message, const Args&... args) {
  throw_input_error(message, fmt::make_format_args(args...));
}

inline void require_positive(std::string_view field, double value) {
  if (!std::isfinite(value) || value <= 0) {
    refuse("{} is {}; it must be a finite number above 0", field, value);
  }
}

inline void require_non_negative(std::string_view field, double value) {
  if (!std::isfinite(value) || value < 0) {
    refuse("{} is {}; it must be a finite number, 0 or more", field, value);
  }
}

inline void require_between(std::string_view field, double value, double least, double most) {
  if (std::isnan(value) || value < least || value > most) {
    refuse("{} is {}; it must be from {} to {}", field, value, least, most);
  }
}

/// Runs `work`, and puts `place` before the message of any InputError from it.
template <class Work>
auto at_place(std::string_view place, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    refuse("{}: {}", place, error.what());
  }
}

}  // namespace detail
}  // namespace swarmplan
