#pragma once

#include <fmt/ranges.h>

#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/area_file.hpp"
#include "swarmplan/io/text/strings.hpp"

// Which of a file's outlines are areas, which are zones, and which are fences.

namespace swarmplan::detail {

using Role = io::Feature::Role;

inline std::vector<field::Region> with_role(const io::Features& features, Role role) {
  std::vector<field::Region> regions;
  for (const io::Feature& feature : features) {
    if (feature.role == role) {
      regions.push_back(feature.region);
    }
  }
  return regions;
}

inline std::string listing_of(const io::Features& features) {
  constexpr std::size_t most_listed = 30;
  std::vector<std::string> entries;
  for (std::size_t index = 0; index < std::min(features.size(), most_listed); ++index) {
    const io::Feature& feature = features[index];
    entries.push_back(fmt::format("{}: '{}' ({:.2f} ha{})", index + 1, excerpt(feature.region.name),
                                  field::area_m2(feature.region) / 1e4,
                                  feature.role == Role::open_line ? ", an open line" : ""));
  }
  return fmt::format("{}{}", fmt::join(entries, ", "),
                     features.size() > most_listed ? ", ..." : "");
}

/// Each name picks all outlines of that name in any letter case or, failing that, one by number.
inline std::vector<field::Region> picked(const io::Features& features,
                                         const std::vector<std::string>& names) {
  std::vector<field::Region> regions;
  for (const std::string& name : names) {
    const std::size_t before = regions.size();
    for (const io::Feature& feature : features) {
      if (lower_case(trimmed(feature.region.name)) == lower_case(trimmed(name))) {
        regions.push_back(feature.region);
      }
    }
    for (std::size_t index = 0; index < features.size() && regions.size() == before; ++index) {
      if (name == std::to_string(index + 1)) {
        regions.push_back(features[index].region);
      }
    }
    if (regions.size() == before) {
      refuse("it has no outline called '{}'; it has {}", excerpt(name), listing_of(features));
    }
  }
  return regions;
}

/// The drawn outlines; if the file has nothing but open lines, those, closed.
inline std::vector<field::Region> drawn_in(const io::Features& features, io::Warnings& warnings) {
  if (features.empty()) {
    refuse("it has no polygon, closed line, survey or fence");
  }
  std::vector<field::Region> open = with_role(features, Role::open_line);
  if (open.size() < features.size()) {
    return with_role(features, Role::drawn);
  }
  warnings.push_back(fmt::format("the line '{}' is open; it is closed by a straight edge",
                                 excerpt(open.front().name)));
  return open;
}

/// Separate outlines are all meant. One inside another may be a zone, a boundary or a sector.
inline void require_separate(const std::vector<field::Region>& areas,
                             const io::Features& features) {
  const Projection projection(middle_of(areas));
  std::vector<Shape> shapes;
  double sum_m2 = 0;
  for (const field::Region& area : areas) {
    sum_m2 += shapes.emplace_back(projection.shape_of(area)).area();
  }
  const double shared_m2 = sum_m2 - projection.nothing.union_of(shapes).area();
  for (std::size_t one = 0; one < shapes.size(); ++one) {
    const double half_m2 = shapes[one].area() / 2;
    for (std::size_t other = 0; other < shapes.size() && shared_m2 > half_m2; ++other) {
      if (other != one && half_m2 > 0 && (shapes[one] & shapes[other]).area() > half_m2) {
        refuse(
            "its outlines lie within one another, so it is unclear which to search; pick by "
            "name or number (--area) from {}",
            listing_of(features));
      }
    }
  }
}

inline void append(std::vector<field::Region>& regions, const std::vector<field::Region>& more) {
  regions.insert(regions.end(), more.begin(), more.end());
}

/// A fence in a ground station's file holds whichever way the file was given.
inline void add_marked_airspace(field::Survey& survey, const io::Features& features) {
  append(survey.fences, with_role(features, Role::fence));
  append(survey.no_fly, with_role(features, Role::exclusion));
}

template <class Use>
void use_features(const std::filesystem::path& path, io::Warnings* warnings, Use use) {
  io::Warnings unwanted;
  const io::Features features = io::read_features(path, warnings);
  at_place(path.string(), [&] { use(features, warnings != nullptr ? *warnings : unwanted); });
}

}  // namespace swarmplan::detail
