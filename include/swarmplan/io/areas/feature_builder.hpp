#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/io/features.hpp"
#include "swarmplan/io/text/strings.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

/// Counts a file's vertices as they are read, so that one with too many is refused early.
class VertexCount {
 public:
  void add() {
    if (++count_ > limits::vertices) {
      refuse("it has more vertices than the limit of {}", limits::vertices);
    }
  }

 private:
  std::size_t count_ = 0;
};

/// Adds an outline that its file gives no name, such as "fence 2".
inline field::Region& add_unnamed(io::Features& features, io::Feature::Role role) {
  constexpr std::array kinds{"outline", "survey", "fence", "exclusion", "line"};
  const char* kind = kinds.at(static_cast<std::size_t>(role));
  features.push_back({{.name = fmt::format("{} {}", kind, features.size() + 1)}, role});
  return features.back().region;
}

/// Without repeated vertices, the closing one included.
inline field::Ring tidy(field::Ring ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) {
    ring.pop_back();
  }
  return ring;
}

/// Gathers the polygons and lines of one named thing in a file.
class FeatureBuilder {
 public:
  explicit FeatureBuilder(std::string name) : area_{{.name = std::move(name)}} {}

  void add_polygon(std::vector<field::Ring> rings) {
    if (rings.empty() || rings.front().empty()) {
      return;
    }
    field::Polygon& polygon = area_.region.polygons.emplace_back();
    polygon.outer = tidy(std::move(rings.front()));
    for (field::Ring& hole : std::span(rings).subspan(1)) {
      polygon.holes.push_back(tidy(std::move(hole)));
    }
  }

  /// People draw areas as lines, too.
  void add_line(const field::Ring& line) {
    if (field::Ring ring = tidy(line); ring.size() >= 3) {
      const bool closed = std::abs(line.front().lat - line.back().lat) < 1e-6 &&
                          std::abs(line.front().lon - line.back().lon) < 1e-6;
      (closed ? area_.region.polygons : open_).push_back({std::move(ring)});
    }
  }

  void finish(io::Features& features) {
    if (!open_.empty()) {
      features.push_back({{area_.region.name, std::move(open_)}, io::Feature::Role::open_line});
    }
    if (!area_.region.polygons.empty()) {
      features.push_back(std::move(area_));
    }
  }

 private:
  io::Feature area_;
  std::vector<field::Polygon> open_;
};

}  // namespace swarmplan::detail
