#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geo.hpp"

namespace swarmplan::field {

/// What was read from one file, and what became of it. It is a record for the report.
struct Source {
  enum class Use : std::uint8_t { area, no_fly, fence };
  enum class Fate : std::uint8_t {
    searched,
    kept_out_of,
    kept_inside,
    cleared,  ///< The team has said that it may fly there.
    unused
  };

  struct Entry {
    /// Its name and its floor; and its shape, unless that is among the survey's own.
    Region region{};
    Fate fate{};
    std::string description{};
    std::vector<std::string> aliases{};  ///< Its identifier and its layer.
  };

  std::string file{};
  Use use{};
  std::string format{};
  std::vector<Entry> entries{};
  std::size_t far_off = 0;  ///< Zones that were cut, as they lie outside the neighbourhood.
  std::optional<Circle> neighbourhood{};
};

}  // namespace swarmplan::field
