// A libFuzzer target for the reader named by SWARMPLAN_READER. A finding becomes a row of
// tests/io/readers_test.cpp.

#include <cstdlib>

#include "link_readers.hpp"
#include "readers.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  static const char* const reader =
      std::getenv("SWARMPLAN_READER");  // NOLINT(concurrency-mt-unsafe)
  const std::string_view name = reader != nullptr ? reader : "area";
  const std::string bytes(data, data + size);
  if (name == "mavlink") {
    swarmplan::test::feed_mavlink(bytes);
  } else if (name == "console") {
    swarmplan::test::feed_console(bytes);
  } else if (name == "log") {
    swarmplan::test::feed_log(bytes);
  } else {
    swarmplan::test::feed_reader(name, bytes);
  }
  return 0;
} catch (const swarmplan::InputError&) {
  return 0;
}
