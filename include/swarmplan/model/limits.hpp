#pragma once

#include <cstddef>

/// Input past one of these sizes is refused before any work is done on it.
namespace swarmplan::limits {

inline constexpr std::size_t nodes = 2'000'000;
inline constexpr std::size_t drones = 1'000;
inline constexpr double coordinate_m = 1e12;
inline constexpr std::size_t threads = 256;
/// CV keeps a cost matrix over the odd nodes of a tree.
inline constexpr std::size_t christofides_nodes = 20'000;
/// The paper's subset rows double with each node.
inline constexpr std::size_t subset_form_nodes = 14;
/// Nodes x nodes x drones.
inline constexpr std::size_t milp_arcs = 10'000'000;

inline constexpr std::size_t problem_file_bytes = std::size_t{128} << 20U;
/// Also the most that a KMZ may unpack to.
inline constexpr std::size_t area_file_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t nesting = 64;
/// In one file.
inline constexpr std::size_t vertices = 200'000;
/// For a file of zones that is cut to the neighbourhood as it is read.
inline constexpr std::size_t zone_file_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t zone_file_vertices = 3'000'000;
/// Corners of zones and fences that a detour may turn at.
inline constexpr std::size_t airspace_corners = 1'500;
/// Area / swath^2.
inline constexpr std::size_t swath_cells = 1'000'000;
/// Heights in a terrain, or cells of a probability map.
inline constexpr std::size_t terrain_cells = 4'000'000;
/// From the middle of the area to anything in a survey.
inline constexpr double survey_radius_m = 200'000;

}  // namespace swarmplan::limits
