#pragma once

#include <filesystem>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/extension.hpp"
#include "swarmplan/io/features.hpp"
#include "swarmplan/io/fleet_defaults.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::detail {

SWARMPLAN_INLINE std::vector<field::Aircraft> read_fleet(const std::filesystem::path& path,
                                                         const io::FleetDefaults& defaults,
                                                         io::Warnings* warnings, GridReader grid);

}  // namespace swarmplan::detail

namespace swarmplan::io {

/// Reads a fleet from CSV or from a `swarmplan.fleet` JSON file.
inline std::vector<field::Aircraft> read_fleet(const std::filesystem::path& path,
                                               const FleetDefaults& defaults = {},
                                               Warnings* warnings = nullptr) {
  return detail::read_fleet(path, defaults, warnings, nullptr);
}

/// So many like drones, named as a fleet file's are when it does not name them.
SWARMPLAN_INLINE std::vector<field::Aircraft> like_drones(std::size_t count,
                                                          const FleetDefaults& each);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/fleet/fleet_table.hpp"

namespace swarmplan {

SWARMPLAN_INLINE std::vector<field::Aircraft> detail::read_fleet(const std::filesystem::path& path,
                                                                 const io::FleetDefaults& defaults,
                                                                 io::Warnings* warnings,
                                                                 GridReader grid) {
  return read_text_file(path, limits::area_file_bytes, warnings,
                        [&](std::string_view text, io::Warnings& notes) {
                          auto fleet = parse_fleet(text, defaults, notes, grid);
                          require_between("the number of drones", static_cast<double>(fleet.size()),
                                          1, limits::drones);
                          return fleet;
                        });
}

SWARMPLAN_INLINE std::vector<field::Aircraft> io::like_drones(std::size_t count,
                                                              const FleetDefaults& each) {
  detail::require_between("the number of drones", static_cast<double>(count), 1, limits::drones);
  std::vector<field::Aircraft> fleet;
  while (fleet.size() < count) {
    fleet.push_back(detail::aircraft_with({}, fleet.size(), each));
  }
  return fleet;
}

}  // namespace swarmplan
#endif
