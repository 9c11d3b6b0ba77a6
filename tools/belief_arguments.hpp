#pragma once

// From the options of `plan` that say where the person may be, to a survey's belief.

#include <filesystem>

#include "arguments.hpp"
#include "swarmplan/gis/belief.hpp"
#include "swarmplan/io/survey_file.hpp"

namespace swarmplan::cli {

inline std::array<double, 4> rings_of(std::string_view text) {
  std::array<double, 4> rings_m{};
  if (std::ranges::count(text, ',') + 1 != std::ssize(rings_m)) {
    must_be("--rings", text, "four distances, such as 400,900,1.6km,4km");
  }
  for (double& ring_m : rings_m) {
    const std::string_view word = text.substr(0, text.find(','));
    ring_m = within("a ring of --rings", about("--rings", [&] { return io::parse_length_m(word); }),
                    1, limits::survey_radius_m);
    text.remove_prefix(std::min(text.size(), word.size() + 1));
  }
  return rings_m;
}

/// A plan brings the searches before it along, and each must count once.
inline void add_searched_plan(field::Survey& survey, const std::filesystem::path& file,
                              io::Warnings& warnings) {
  for (field::EarlierSearch& search : field::searches_of(io::read_survey_plan(file))) {
    const auto known = std::ranges::any_of(survey.searched, [&](const field::EarlierSearch& other) {
      return std::ranges::equal(other.tracks, search.tracks, {}, &field::Line::points,
                                &field::Line::points);
    });
    if (known) {
      warnings.push_back(
          fmt::format("{}: '{}' is counted already, and not again", file.string(), search.name));
    } else {
      survey.searched.push_back(std::move(search));
    }
  }
}

inline void add_searched(field::Survey& survey, const BeliefArguments& arguments,
                         io::Warnings& warnings) {
  std::vector<std::filesystem::path> plans;
  std::vector<std::filesystem::path> tracks;
  for (const std::filesystem::path path : arguments.searched) {
    std::error_code absent;
    const std::filesystem::path file =
        std::filesystem::is_directory(path, absent) ? path / "plan.json" : path;
    (file.filename() == "plan.json" ? plans : tracks).push_back(file);
  }
  const auto require_one_or_each = [&](std::string_view option,
                                       const std::vector<std::string>& values) {
    if (values.size() > std::min<std::size_t>(1, tracks.size()) && values.size() != tracks.size()) {
      throw InputError(
          fmt::format("there are {} of {}, for {} files of tracks; give one, or one for each. A "
                      "plan has its own",
                      values.size(), option, tracks.size()));
    }
  };
  require_one_or_each("--searched-width", arguments.searched_widths);
  require_one_or_each("--searched-detection", arguments.searched_detections);
  for (std::size_t index = 0; index < tracks.size(); ++index) {
    if (arguments.searched_widths.empty()) {
      throw InputError(
          fmt::format("{}: --searched-width is required for tracks", tracks[index].string()));
    }
    const auto own = [&](const std::vector<std::string>& values) {
      return values[index % values.size()];
    };
    const double width_m = about(
        "--searched-width", [&] { return io::parse_length_m(own(arguments.searched_widths)); });
    const double percent =
        arguments.searched_detections.empty() ? 100 : about("--searched-detection", [&] {
          return io::parse_number(own(arguments.searched_detections));
        });
    gis::add_searched(survey, tracks[index], within("--searched-width", width_m, 0.1, 1e5),
                      share_of("--searched-detection", percent, 1), &warnings);
  }
  for (const std::filesystem::path& file : plans) {
    add_searched_plan(survey, file, warnings);
  }
}

/// Rings or a raster give a survey without areas its area.
inline void add_belief(field::Survey& survey, const BeliefArguments& arguments,
                       io::Warnings& warnings) {
  if (arguments.detection_percent) {
    survey.detection = share_of("--detection, in percent,", *arguments.detection_percent, 1);
    if (*arguments.detection_percent == 1) {
      warnings.emplace_back(
          "--detection is in percent, so 1 finds one in a hundred; was 100 meant?");
    }
  }
  if (!arguments.rings.empty() && survey.last_seen) {
    survey.rings_m = rings_of(arguments.rings);
    if (survey.areas.empty()) {
      survey.areas.push_back({.name = "within the 95% ring",
                              .circles = {{*survey.last_seen, survey.rings_m->back()}}});
    }
  }
  if (!arguments.probability.empty()) {
    gis::add_probability(survey, arguments.probability, &warnings);
  }
  add_searched(survey, arguments, warnings);
}

}  // namespace swarmplan::cli
