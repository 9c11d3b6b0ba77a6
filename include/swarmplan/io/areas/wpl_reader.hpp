#pragma once

#include <array>

#include "swarmplan/io/areas/feature_builder.hpp"

namespace swarmplan::detail {

/// The fences of a "QGC WPL" file, as Mission Planner saves them.
class WplReader {
 public:
  explicit WplReader(std::string_view text) {
    for_each_line(text, [&](std::size_t number, std::string_view line) {
      line = trimmed(line);
      if (!line.starts_with('#') && !line.starts_with("QGC WPL")) {
        at_place(fmt::format("line {}", number), [&] { read_item(line); });
      }
    });
    require_ring_complete();
  }

  io::Features features;

 private:
  using Role = io::Feature::Role;

  void read_item(std::string_view line) {
    std::array<std::string_view, 12> words{};
    for (std::string_view& word : words) {
      word = next_word(line, " \t,");
    }
    const auto number = [&](std::size_t field) {
      const auto value = number_in(words.at(field));
      if (!value) {
        refuse("field {} is '{}'; it must be a number", field + 1, excerpt(words.at(field)));
      }
      return *value;
    };
    const double command = number(3);
    if (command < 5001 || command > 5004) {
      return;
    }
    // A decimal comma would shift the fields, and so move the fence.
    if (words.back().empty() || trimmed(next_word(line, " \t,")).find_first_of("0123456789") == 0) {
      refuse("a fence item must have 12 fields, with decimal points");
    }
    vertices_.add();
    const field::LatLon position{number(8), number(9)};
    require_position("the fence point", position);
    const Role role = command == 5001 || command == 5003 ? Role::fence : Role::exclusion;
    if (command >= 5003) {
      require_between("the radius", number(4), 0.01, limits::survey_radius_m);
      begin(role).circles.push_back({position, number(4)});
      return;
    }
    if (missing_ == 0 || features.back().role != role || number(4) != ring_size_) {
      require_between("the ring's vertex count", number(4), 3, limits::vertices);
      begin(role).polygons.emplace_back();
      missing_ = ring_size_ = number(4);
    }
    features.back().region.polygons.back().outer.push_back(position);
    --missing_;
  }

  field::Region& begin(Role role) {
    require_ring_complete();
    return add_unnamed(features, role);
  }

  void require_ring_complete() const {
    if (missing_ != 0) {
      refuse("{} states {} vertices, but has {}", features.back().region.name, ring_size_,
             ring_size_ - missing_);
    }
  }

  VertexCount vertices_;
  double ring_size_ = 0;
  double missing_ = 0;
};

}  // namespace swarmplan::detail
