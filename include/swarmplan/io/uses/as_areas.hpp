#pragma once

#include "swarmplan/io/uses/area_chances.hpp"
#include "swarmplan/io/uses/picking.hpp"

namespace swarmplan::detail {

/// Every feature of an area file is searched, or named in a warning.
class AreaUse {
 public:
  explicit AreaUse(Ledger& ledger)
      : ledger_(&ledger),
        corridor_m_(ledger.options().corridor_m),
        named_(!ledger.options().names.empty()) {
    require_between("the corridor's width", corridor_m_.value_or(1), 0.01, limits::survey_radius_m);
    picks_ = named_ ? picked_by_name(ledger) : usual_picks();
    any_line_ = any(picks_where(
        ledger, [&](const FileItem& item) { return is_picked(item) && is_line(item); }));
  }

  void run(bool has_layers) {
    if (const std::vector<std::string> layers = layers_of(*ledger_, picks_);
        has_layers && !named_ && layers.size() > 1) {
      refuse(
          "it has several layers, so it is unclear which to search; pick by name (--area) from {}",
          some_of(layers));
    }
    std::vector<const FileItem*> searched;
    ledger_->settle_each([&](const FileItem& item) {
      const Ledger::Settled settled = settle(item);
      searched.resize(ledger_->areas.size(), &item);
      return settled;
    });
    read_area_chances(*ledger_, searched);
    if (ledger_->areas.empty()) {
      refuse("{}", why_nothing());
    }
    if (!named_ && ledger_->areas.size() > 1) {
      require_separate();
      ledger_->warn(
          fmt::format("all {} areas are searched; pick by name or number (--area) from {}",
                      ledger_->areas.size(), listing_of(*ledger_)));
    }
  }

 private:
  using Kind = FileItem::Kind;
  using Purpose = Label::Purpose;

  [[nodiscard]] bool is_picked(const FileItem& item) const {
    return picks_[ledger_->number_of(item) - 1];
  }

  /// The first of these that it has: lines, for a corridor; surveys; drawn outlines; circles; its
  /// fence.
  [[nodiscard]] Picks usual_picks() const {
    const auto where = [&](Purpose purpose, auto holds) {
      return picks_where(*ledger_, [&](const FileItem& item) {
        return item.label.purpose == purpose && holds(item);
      });
    };
    const auto along = [&](const FileItem& item) { return corridor_m_ && is_line(item); };
    const auto always = [](const FileItem&) { return true; };
    for (const Picks& picks : {where(Purpose::unstated, along), where(Purpose::survey, always),
                               where(Purpose::mission, along), drawn_outlines(*ledger_),
                               where(Purpose::unstated, [](const FileItem& item) {
                                 return item.kind == Kind::circle || item.kind == Kind::corridor;
                               })}) {
      if (any(picks)) {
        return picks;
      }
    }
    return where(Purpose::fence, always);
  }

  Ledger::Settled settle(const FileItem& item) {
    const bool picked = is_picked(item);
    if (const auto marked = settle_marked_airspace(*ledger_, item); marked && !picked) {
      return *marked;
    }
    if (item.kind == Kind::damaged && (picked || !named_)) {
      return ledger_->stop(item, item.fault);
    }
    if (item.label.purpose == Purpose::caption) {
      return ledger_->pass_over(item, "it carries its shape's name");
    }
    if (named_ && !picked) {
      return ledger_->leave_out(item, "not picked, and not searched");
    }
    switch (item.kind) {
      case Kind::outline:
      case Kind::open_line:
      case Kind::circle:
      case Kind::corridor:
        return picked ? search(item)
                      : ledger_->leave_out(
                            item, is_line(item) && !corridor_m_ && item.kind != Kind::corridor
                                      ? "not searched, but --corridor WIDTH searches along lines"
                                      : "not searched, unless picked with --area");
      case Kind::point:
        return ledger_->leave_out(
            item, "not searched, but --last-seen with --radius searches round a point");
      case Kind::shapeless:
      case Kind::damaged:
        break;
    }
    return ledger_->leave_out(item, "not searched, as " + item.fault);
  }

  Ledger::Settled search(const FileItem& item) {
    if (corridor_m_ && item.kind != Kind::circle && (is_line(item) || !any_line_)) {
      return ledger_->search(item, corridor_along(item, *corridor_m_),
                             fmt::format("as a corridor of {:g} m", *corridor_m_));
    }
    if (item.kind != Kind::open_line) {
      if (corridor_m_) {
        ledger_->warn(ledger_->title_of(item) + " is searched whole, not as a corridor");
      }
      return ledger_->search(item, item.region);
    }
    field::Region region = closed(item.region);
    if (region.polygons.empty()) {
      return ledger_->leave_out(item, "not searched, but --corridor WIDTH searches along lines");
    }
    ledger_->warn(fmt::format(
        "the line '{}' is open; it is closed by a straight edge{}. To search along it, give "
        "--corridor WIDTH",
        excerpt(ledger_->name_of(item)),
        std::exchange(region.lines, {}).empty() ? ""
                                                : ", and its straight parts are not searched"));
    return ledger_->search(item, region, "closed by a straight edge");
  }

  /// Along its lines, or else round its outlines, as along a lake's shore.
  static field::Region corridor_along(const FileItem& item, double width_m) {
    field::Region corridor{.name = item.region.name,
                           .lines = item.as_drawn.empty() ? item.region.lines : item.as_drawn};
    for (const field::Polygon& polygon :
         item.as_drawn.empty() ? item.region.polygons : std::vector<field::Polygon>{}) {
      corridor.lines.push_back({polygon.outer});
      std::ranges::transform(polygon.holes, std::back_inserter(corridor.lines),
                             [](const field::Ring& hole) { return field::Line{hole}; });
    }
    for (field::Line& line : corridor.lines) {
      line.width_m = width_m;
      if (!is_line(item) && !line.points.empty()) {
        line.points.push_back(line.points.front());
      }
    }
    return corridor;
  }

  [[nodiscard]] std::string why_nothing() const {
    std::vector<std::string> titles;
    for (const FileItem& item : ledger_->items()) {
      if (!named_ || is_picked(item)) {
        titles.push_back(ledger_->title_of(item) +
                         (item.fault.empty() ? "" : " (" + item.fault + ")"));
      }
    }
    if (!ledger_->no_fly.empty() && !named_) {
      return "it has only exclusion zones, and nothing to search";
    }
    return titles.empty() ? "it has no polygon, closed line, survey or fence"
                          : fmt::format(
                                "it has no outline to search, only {}; --corridor WIDTH searches "
                                "along a line, and --last-seen with --radius round a point",
                                some_of(titles, 5));
  }

  /// Separate outlines are all meant. One inside another may be a zone, a boundary or a sector.
  void require_separate() const {
    const Projection projection(middle_of(ledger_->areas));
    std::vector<Shape> shapes;
    double sum_m2 = 0;
    for (const field::Region& area : ledger_->areas) {
      sum_m2 += shapes.emplace_back(projection.shape_of({.polygons = area.polygons})).area();
    }
    const double shared_m2 = sum_m2 - projection.nothing.union_of(shapes).area();
    for (std::size_t one = 0; one < shapes.size(); ++one) {
      const double half_m2 = shapes[one].area() / 2;
      for (std::size_t other = 0; other < shapes.size() && shared_m2 > half_m2; ++other) {
        if (other != one && half_m2 > 0 && (shapes[one] & shapes[other]).area() > half_m2) {
          refuse(
              "its outlines lie within one another, so it is unclear which to search; pick by name "
              "or number (--area) from {}",
              listing_of(*ledger_));
        }
      }
    }
  }

  Ledger* ledger_;
  std::optional<double> corridor_m_;
  bool named_;
  Picks picks_;
  bool any_line_ = false;
};

}  // namespace swarmplan::detail
