#pragma once

#include <fmt/ranges.h>

#include <filesystem>
#include <string>
#include <vector>

#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/areas/item.hpp"
#include "swarmplan/io/input_options.hpp"
#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

inline std::string_view noun_of(const FileItem& item) {
  switch (item.kind) {
    case FileItem::Kind::outline:
      return "outline";
    case FileItem::Kind::open_line:
      return "line";
    case FileItem::Kind::circle:
      return "circle";
    case FileItem::Kind::corridor:
      return "corridor";
    case FileItem::Kind::point:
      return "point";
    case FileItem::Kind::shapeless:
    case FileItem::Kind::damaged:
      break;
  }
  return "feature";
}

inline bool same_name(std::string_view one, std::string_view other) {
  return !trimmed(one).empty() && lower_case(trimmed(one)) == lower_case(trimmed(other));
}

/// The first few, and how many more there are.
inline std::string some_of(const std::vector<std::string>& entries, std::size_t most = 30) {
  return fmt::format(
      "{}{}", fmt::join(std::span(entries).first(std::min(entries.size(), most)), ", "),
      entries.size() > most ? fmt::format(", and {} more", entries.size() - most) : "");
}

/// Takes a file's items into a survey. Whoever decides on an item must return a `Settled`, which
/// only the methods here can make, and each of those obeys the item, records why it binds nobody,
/// or names it to the user. So nothing is dropped in silence.
class Ledger {
 public:
  using Use = field::Source::Use;

  class Settled {
    friend class Ledger;
    explicit Settled() = default;
  };

  Ledger(const Contents& contents, Use use, const std::filesystem::path& path,
         const io::InputOptions& options)
      : contents_(&contents),
        options_(&options),
        source_{path.filename().string(), use, contents.format} {}

  [[nodiscard]] const std::vector<FileItem>& items() const { return contents_->items; }
  [[nodiscard]] const io::InputOptions& options() const { return *options_; }
  [[nodiscard]] std::size_t number_of(const FileItem& item) const {
    return static_cast<std::size_t>(&item - items().data()) + 1;
  }

  /// Its own, or else one that can be typed.
  [[nodiscard]] std::string name_of(const FileItem& item) const {
    return item.label.name.empty() ? fmt::format("{}#{}", source_.file, number_of(item))
                                   : item.label.name;
  }
  [[nodiscard]] std::string title_of(const FileItem& item) const {
    return fmt::format("the {} '{}'", noun_of(item), excerpt(name_of(item)));
  }
  [[nodiscard]] bool answers_to(const FileItem& item, std::string_view name) const {
    return same_name(name_of(item), name) || same_name(item.label.identifier, name) ||
           same_name(item.label.layer, name);
  }
  [[nodiscard]] bool is_cleared(const FileItem& item) const {
    return std::ranges::any_of(options_->cleared,
                               [&](const std::string& name) { return answers_to(item, name); });
  }

  template <class Decide>
  void settle_each(Decide decide) {
    for (const FileItem& item : items()) {
      [[maybe_unused]] const Settled settled = decide(item);
    }
  }

  Settled search(const FileItem& item, field::Region region, const std::string& remark = "") {
    areas.push_back(std::move(region));
    return record(item, Fate::searched, remark);
  }

  Settled keep_out_of(const FileItem& item, field::Region region, const std::string& remark = "") {
    region.name = name_of(item);
    region.floor = item.label.floor;
    no_fly.push_back(std::move(region));
    return record(item, Fate::kept_out_of, remark);
  }

  /// Outlines that are `joined` make one fence together.
  Settled keep_inside(const FileItem& item, const field::Region& region, bool joined) {
    if (joined && joint_fence_) {
      std::ranges::copy(region.polygons, std::back_inserter(fences[*joint_fence_].polygons));
      std::ranges::copy(region.circles, std::back_inserter(fences[*joint_fence_].circles));
      std::ranges::copy(region.lines, std::back_inserter(fences[*joint_fence_].lines));
    } else {
      joint_fence_ = joined ? fences.size() : joint_fence_;
      fences.push_back(region);
    }
    if (!item.label.band.empty()) {
      warn(fmt::format("{} is a fence at all heights; keep to its own, {}, with --ceiling",
                       title_of(item), item.label.band));
    }
    return record(item, Fate::kept_inside, "");
  }

  Settled clear(const FileItem& item) {
    warn(fmt::format("{} is ignored, as the team has clearance", title_of(item)));
    return record(item, Fate::cleared, "");
  }

  /// For what the file or the user has said to be no zone, fence or area.
  Settled pass_over(const FileItem& item, const std::string& why) {
    return record(item, Fate::unused, why);
  }

  /// The same, with a warning.
  Settled leave_out(const FileItem& item, const std::string& why) {
    auto group = std::ranges::find(left_out_, why, &Group::why);
    (group == left_out_.end() ? left_out_.emplace_back(Group{why}) : *group)
        .titles.push_back(title_of(item));
    return pass_over(item, why);
  }

  Settled cut(const field::Circle& neighbourhood) {
    ++source_.far_off;
    source_.neighbourhood = neighbourhood;
    return Settled();
  }

  [[noreturn]] Settled stop(const FileItem& item, std::string_view why) const {
    refuse("{}: {}{}", title_of(item), why,
           source_.use == Use::area
               ? ""
               : "; mend the file or, if it may be ignored, say --ignore-zone with its name");
  }

  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }

  /// Only now does the survey change.
  void post(field::Survey& survey, io::Warnings& warnings) {
    std::ranges::copy(areas, std::back_inserter(survey.areas));
    std::ranges::copy(no_fly, std::back_inserter(survey.no_fly));
    std::ranges::copy(fences, std::back_inserter(survey.fences));
    survey.sources.push_back(source_);
    for (const Group& group : left_out_) {
      warn(fmt::format("{}: {}", group.why, some_of(group.titles, 200)));
    }
    for (const std::string& warning : warnings_) {
      warnings.push_back(fmt::format("{}: {}", source_.file, warning));
    }
  }

  std::vector<field::Region> areas;
  std::vector<field::Region> no_fly;
  std::vector<field::Region> fences;

 private:
  using Fate = field::Source::Fate;

  struct Group {
    std::string why;
    std::vector<std::string> titles{};
  };

  Settled record(const FileItem& item, Fate fate, const std::string& remark) {
    constexpr std::size_t most_drawn = 50'000;
    std::string description(noun_of(item));
    const std::string valid = item.label.times.empty() ? "" : "valid " + item.label.times;
    const std::string layer = item.label.layer.empty() ? "" : "in " + excerpt(item.label.layer);
    for (const std::string& part : {layer, item.label.band, valid, remark}) {
      description += part.empty() ? "" : "; " + part;
    }
    field::Region region;
    if ((fate == Fate::cleared || fate == Fate::unused) && item.kind != FileItem::Kind::damaged) {
      for_each_position(item.region, [&](field::LatLon) { ++drawn_; });
      const bool drawable = std::ranges::all_of(
          item.region.circles,
          [](const field::Circle& circle) { return circle.radius_m <= limits::survey_radius_m; });
      region = drawn_ <= most_drawn && drawable ? item.region : region;
    }
    region.name = name_of(item);
    region.floor = item.label.floor;
    source_.entries.push_back({std::move(region), fate, description});
    for (const std::string& alias : {item.label.identifier, item.label.layer}) {
      if (!alias.empty()) {
        source_.entries.back().aliases.push_back(alias);
      }
    }
    return Settled();
  }

  const Contents* contents_;
  const io::InputOptions* options_;
  field::Source source_;
  std::optional<std::size_t> joint_fence_;
  std::vector<Group> left_out_;
  io::Warnings warnings_;
  std::size_t drawn_ = 0;
};

}  // namespace swarmplan::detail
