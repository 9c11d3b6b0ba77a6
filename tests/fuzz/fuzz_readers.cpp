// A libFuzzer target for the reader named by SWARMPLAN_READER. A finding becomes a row of
// tests/io/readers_test.cpp.

#include <cstdlib>

#include "readers.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name for it
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  static const char* const reader =
      std::getenv("SWARMPLAN_READER");  // NOLINT(concurrency-mt-unsafe)
  swarmplan::test::feed_reader(reader != nullptr ? reader : "area", std::string(data, data + size));
  return 0;
} catch (const swarmplan::InputError&) {
  return 0;
}
