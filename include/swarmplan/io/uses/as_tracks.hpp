#pragma once

#include <fmt/ranges.h>

#include <filesystem>
#include <vector>

#include "swarmplan/field/start/validate_belief.hpp"
#include "swarmplan/io/areas/read_contents.hpp"

namespace swarmplan::detail {

/// A file's lines, open or closed, as the tracks of an earlier search. All else is named in a
/// warning: to credit ground that was not searched would send the drones away from it.
inline std::vector<field::Line> tracks_in(const Contents& contents,
                                          const std::filesystem::path& path, double width_m,
                                          io::Warnings& warnings) {
  constexpr std::size_t most_named = 5;
  std::vector<field::Line> tracks;
  std::vector<std::string> others;
  std::size_t other_count = 0;
  for (const FileItem& item : contents.items) {
    const std::vector<field::Line>& lines =
        item.kind == FileItem::Kind::open_line ? item.region.lines : item.as_drawn;
    for (const field::Line& line : lines) {
      tracks.push_back({line.points, width_m});
    }
    if (lines.empty() && item.label.purpose != Label::Purpose::caption &&
        ++other_count <= most_named) {
      others.push_back(fmt::format("'{}'{}", excerpt(item.label.name),
                                   item.fault.empty() ? "" : " (" + item.fault + ")"));
    }
  }
  if (tracks.empty()) {
    refuse("it has no track or line{}",
           others.empty() ? "" : fmt::format(", only {}", fmt::join(others, ", ")));
  }
  if (other_count > 0) {
    warnings.push_back(fmt::format(
        "{}: only lines count as searched, so {} of its features do not: {}{}", path.string(),
        other_count, fmt::join(others, ", "), other_count > most_named ? " and more" : ""));
  }
  return tracks;
}

}  // namespace swarmplan::detail
