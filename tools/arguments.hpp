#pragma once

// From options as they were typed to values.

#include <algorithm>
#include <charconv>
#include <chrono>
#include <iostream>
#include <string>

#include "commands.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/io/typed_values.hpp"

namespace swarmplan::cli {

/// Runs `work`, and puts an option's or a file's name before any complaint from it.
template <class Work>
auto about(std::string_view name, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

[[noreturn]] inline void must_be(std::string_view option, std::string_view text,
                                 std::string_view form) {
  throw InputError(fmt::format("{} is '{:.60}'; it must be {}", option, text, form));
}

inline double within(std::string_view option, double value, double least, double most) {
  if (std::isnan(value) || value < least || value > most) {
    throw InputError(fmt::format("{} is {}; it must be from {} to {}", option, value, least, most));
  }
  return value;
}

inline double share_of(std::string_view option, double percent, double least = 0,
                       double most = 100) {
  return within(option, percent, least, most) / 100;
}

inline std::uint64_t whole_number(std::string_view option, std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    must_be(option, text, "a whole number, 0 or more");
  }
  return value;
}

/// Two numbers, neither negative, round a separator.
inline std::pair<double, double> number_pair(std::string_view option, std::string_view text,
                                             char separator, std::string_view form) {
  const std::size_t at = text.find(separator);
  std::pair pair(-1.0, -1.0);
  try {
    pair = {io::parse_number(text.substr(0, at)),
            io::parse_number(at == std::string_view::npos ? "" : text.substr(at + 1))};
  } catch (const InputError&) {
    must_be(option, text, form);
  }
  if (pair.first < 0 || pair.second < 0) {
    must_be(option, text, form);
  }
  return pair;
}

/// One line, to standard error.
inline void say(std::string line) {
  std::ranges::replace_if(
      line, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  std::cerr << line + '\n';
}

inline void print_warnings(const io::Warnings& warnings) {
  for (const std::string& warning : warnings) {
    say("swarmplan: warning: " + warning);
  }
}

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace swarmplan::cli
