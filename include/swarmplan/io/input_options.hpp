#pragma once

#include <optional>
#include <string>
#include <vector>

namespace swarmplan::io {

/// How to take a file's features. A name is a feature's name, its identifier, its layer or folder,
/// or its number.
struct InputOptions {
  std::vector<std::string> names{};    ///< The areas or fences to take; all, if there is none.
  std::optional<double> corridor_m{};  ///< Search this width along an area file's lines.

  /// Zones that the team may fly in. They are recorded, and not obeyed.
  std::vector<std::string> cleared{};
  /// If a no-fly file has any of these layers, its others are not zones.
  std::vector<std::string> zone_layers{};
  bool lines_stay_open = false;  ///< In a no-fly file. Otherwise a line with a bend is closed.
  /// Keep only the zones that flights could come near, and take a larger file. The survey must have
  /// its areas and fleet.
  bool near_only = false;
};

}  // namespace swarmplan::io
