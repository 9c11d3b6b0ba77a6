#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geo.hpp"

namespace swarmplan::detail {

/// What a file says of a feature, beside its shape.
struct Label {
  enum class Purpose : std::uint8_t {
    unstated,
    survey,
    fence,
    exclusion,
    mission,  ///< A ground station's route, return point or rally point.
    caption   ///< A point that only carries the name of the shape round it.
  };

  std::string name{};
  Purpose purpose = Purpose::unstated;
  std::string identifier{};
  std::string layer{};
  std::string band{};   ///< Its heights, in the file's words.
  std::string times{};  ///< When it is valid. They are shown, and decide nothing.
  std::optional<field::Floor> floor{};
  bool restricts = true;
  std::string probability{};  ///< In the file's words, as is its priority.
  std::string priority{};
};

/// One kind of shape of one feature. Whatever a file holds becomes one of these, even if it cannot
/// be read.
struct FileItem {
  enum class Kind : std::uint8_t {
    outline,
    open_line,
    circle,  ///< A point with a radius.
    corridor,
    point,
    shapeless,  ///< It has no shape that we read.
    damaged     ///< Its region has only the positions that could be read.
  };

  Kind kind{};
  Label label{};
  field::Region region{};
  std::vector<field::Line> as_drawn{};  ///< Of an outline that was drawn as a line.
  std::string fault{};
};

/// Items are picked by their place in the list, and outlines come first.
struct Contents {
  std::string format{};
  std::vector<FileItem> items{};
  bool has_layers = false;  ///< That are separate sets of data, unlike folders.
};

/// Without repeated vertices, the closing one included.
inline field::Ring tidy(field::Ring ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) {
    ring.pop_back();
  }
  return ring;
}

inline bool can_be_closed(const field::Line& line) { return tidy(line.points).size() >= 3; }

/// With a straight edge from each line's end to its start. Lines too short for that stay lines.
inline field::Region closed(field::Region region) {
  for (const field::Line& line : region.lines) {
    if (can_be_closed(line)) {
      region.polygons.push_back({tidy(line.points)});
    }
  }
  std::erase_if(region.lines, can_be_closed);
  return region;
}

/// Whether it encloses ground, as it is or once it is closed.
inline bool is_outline(const FileItem& item) {
  return item.label.purpose != Label::Purpose::mission &&
         (item.kind == FileItem::Kind::outline ||
          (item.kind == FileItem::Kind::open_line &&
           std::ranges::any_of(item.region.lines, can_be_closed)));
}

}  // namespace swarmplan::detail
