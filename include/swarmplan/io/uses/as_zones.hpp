#pragma once

#include "swarmplan/field/geometry/neighbourhood.hpp"
#include "swarmplan/io/uses/picking.hpp"

namespace swarmplan::detail {

/// Every feature of a no-fly file is obeyed, or the run stops and names it.
class ZoneUse {
 public:
  ZoneUse(Ledger& ledger, const field::Survey& survey)
      : ledger_(&ledger),
        by_layer_(
            any(picks_where(ledger, [&](const FileItem& item) { return in_zone_layer(item); }))) {
    if (ledger.options().near_only) {
      flown_in_ = circle_flown_in(survey);
    }
  }

  void run() {
    if (std::ranges::all_of(ledger_->items(), [](const FileItem& item) {
          return is_part_of_a_mission(item) || item.label.purpose == Label::Purpose::fence;
        })) {
      refuse("it has no polygon, line, point or exclusion fence to keep out of");
    }
    ledger_->settle_each([&](const FileItem& item) { return settle(item); });
    if (!closed_.empty()) {
      ledger_->warn(
          "an open line is closed, and all within it is a no-fly zone, unless you say "
          "--open-lines: " +
          some_of(closed_));
    }
    if (!mirrored_.empty()) {
      const std::string doubt =
          some_of(mirrored_, 5) +
          " is far from the area, but would be near it with latitude and longitude swapped";
      if (far_ == ledger_->items().size() && far_ == mirrored_.size()) {
        refuse("{}; if it is right, say --ignore-zone with its name", doubt);
      }
      ledger_->warn(doubt);
    }
    if (far_ == ledger_->items().size() && !in_the_region_) {
      ledger_->warn("none of its no-fly zones is near the area; is it the right file?");
    }
  }

 private:
  using Kind = FileItem::Kind;
  /// Zones are kept this far beyond any flight of the plan, for the new launch points of its
  /// replans.
  static constexpr double spare_m = 12'000;

  /// It holds the box in which the planner looks for detours.
  static field::Circle circle_flown_in(const field::Survey& survey) {
    const field::LatLon middle = middle_of(survey.areas);
    double radius_m = 0;
    const Projection projection(middle);
    for (const field::Region& area : survey.areas) {
      radius_m = std::max(radius_m, projection.shape_of(area).reach_m());
    }
    for (const field::Aircraft& craft : survey.fleet) {
      radius_m = std::max(
          radius_m, std::min(field::distance_m(middle, craft.launch), limits::survey_radius_m));
    }
    return {middle, std::numbers::sqrt2 * (3 * radius_m + 2000 + 2 * survey.margin_m)};
  }

  [[nodiscard]] bool in_zone_layer(const FileItem& item) const {
    return std::ranges::any_of(ledger_->options().zone_layers, [&](const std::string& name) {
      return same_name(item.label.layer, name);
    });
  }

  /// What is damaged may reach further than the positions that are left of it.
  static double doubt_m(const FileItem& item) {
    constexpr double least_m = 5000;
    constexpr double unknown_radius_m = 60'000;
    if (item.kind != Kind::damaged) {
      return 0;
    }
    std::optional<field::LatLon> first;
    double across_m = 0;
    for_each_position(item.region, [&](field::LatLon position) {
      first = first.value_or(position);
      across_m = std::max(across_m, field::distance_m(first.value_or(position), position));
    });
    return across_m > 0 ? least_m + 2 * across_m : unknown_radius_m;
  }

  std::optional<Ledger::Settled> cut_if_far(const FileItem& item) {
    if (!flown_in_ || may_reach(item.region, {flown_in_->centre,
                                              flown_in_->radius_m + spare_m + doubt_m(item)})) {
      return std::nullopt;
    }
    ++far_;
    in_the_region_ =
        in_the_region_ || (ledger_->items().size() > 1 &&
                           may_reach(item.region, {flown_in_->centre, limits::survey_radius_m}));
    if (may_reach(mirrored(item.region), *flown_in_)) {
      mirrored_.push_back(ledger_->title_of(item));
    }
    return ledger_->cut({flown_in_->centre, flown_in_->radius_m + spare_m});
  }

  Ledger::Settled settle(const FileItem& item) {
    if (const auto marked = settle_marked_airspace(*ledger_, item)) {
      return *marked;
    }
    if (ledger_->is_cleared(item)) {
      return ledger_->clear(item);
    }
    if (by_layer_ && !in_zone_layer(item)) {
      return ledger_->leave_out(item, "not in a layer picked, and so no zone");
    }
    if (is_part_of_a_mission(item)) {
      return ledger_->leave_out(item, "no zone, but part of a mission");
    }
    if (const auto cut = cut_if_far(item)) {
      return *cut;
    }
    if (!item.label.restricts) {
      return ledger_->pass_over(item, "it restricts nothing");
    }
    switch (item.kind) {
      case Kind::open_line:
        if (is_outline(item) && !ledger_->options().lines_stay_open) {
          closed_.push_back(fmt::format("'{}'", excerpt(ledger_->name_of(item))));
          return ledger_->keep_out_of(item, closed(item.region), "closed by a straight edge");
        }
        [[fallthrough]];
      case Kind::outline:
      case Kind::circle:
      case Kind::corridor:
      case Kind::point:
        return ledger_->keep_out_of(item, item.region);
      case Kind::shapeless:
      case Kind::damaged:
        break;
    }
    return ledger_->stop(item, item.fault);
  }

  Ledger* ledger_;
  bool by_layer_;
  std::optional<field::Circle> flown_in_;
  std::size_t far_ = 0;
  bool in_the_region_ = false;
  std::vector<std::string> closed_;
  std::vector<std::string> mirrored_;
};

inline void require_among_sources(const field::Survey& survey, const std::string& name,
                                  field::Source::Fate fate, std::string_view what) {
  const auto matches = [&](const std::string& other) { return same_name(other, name); };
  std::vector<std::string> zones;
  for (const field::Source& source : survey.sources) {
    for (const field::Source::Entry& entry : source.entries) {
      if (entry.fate == fate &&
          (matches(entry.region.name) || std::ranges::any_of(entry.aliases, matches))) {
        return;
      }
      if (entry.fate == field::Source::Fate::kept_out_of) {
        zones.push_back(fmt::format("'{}'", excerpt(entry.region.name)));
      }
    }
  }
  refuse("there is no {} called '{}'; the zones near the area are: {}", what, excerpt(name),
         zones.empty() ? "none" : some_of(zones));
}

}  // namespace swarmplan::detail
