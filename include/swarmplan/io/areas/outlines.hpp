#pragma once

#include "swarmplan/io/areas/item.hpp"
#include "swarmplan/io/features.hpp"
#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

inline io::Feature::Role role_of(const FileItem& item) {
  using Role = io::Feature::Role;
  switch (item.label.purpose) {
    case Label::Purpose::survey:
      return Role::survey;
    case Label::Purpose::fence:
      return Role::fence;
    case Label::Purpose::exclusion:
      return Role::exclusion;
    default:
      return item.kind == FileItem::Kind::open_line ? Role::open_line : Role::drawn;
  }
}

/// The items that enclose ground. The others are counted in a warning.
inline io::Features outlines_of(const Contents& contents, io::Warnings& warnings) {
  io::Features features;
  std::size_t others = 0;
  for (const FileItem& item : contents.items) {
    if (item.kind == FileItem::Kind::damaged) {
      refuse("{}{}", item.label.name.empty() ? "" : fmt::format("'{}': ", excerpt(item.label.name)),
             item.fault);
    }
    if (is_outline(item) || item.kind == FileItem::Kind::circle) {
      features.push_back({closed(item.region), role_of(item)});
    } else {
      others += item.label.purpose == Label::Purpose::caption ? 0 : 1;
    }
  }
  if (others > 0) {
    warnings.push_back(
        fmt::format("{} of a file's features are no outlines (points, lines, missions or network "
                    "links), and are left out",
                    others));
  }
  return features;
}

}  // namespace swarmplan::detail
