#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/projection.hpp"
#include "swarmplan/io/uses/ledger.hpp"

namespace swarmplan::detail {

/// By item.
using Picks = std::vector<bool>;

template <class Predicate>
Picks picks_where(const Ledger& ledger, Predicate holds) {
  Picks picks;
  for (const FileItem& item : ledger.items()) {
    picks.push_back(holds(item));
  }
  return picks;
}

inline bool any(const Picks& picks) {
  return std::find(picks.begin(), picks.end(), true) != picks.end();
}

inline bool is_line(const FileItem& item) {
  return item.kind == FileItem::Kind::open_line || item.kind == FileItem::Kind::corridor ||
         !item.as_drawn.empty();
}

/// What there is to pick from.
inline std::string listing_of(const Ledger& ledger) {
  constexpr std::size_t most_listed = 30;
  std::vector<std::string> entries;
  for (const FileItem& item : ledger.items()) {
    if (is_outline(item) || is_line(item) || item.kind == FileItem::Kind::circle) {
      entries.push_back(
          entries.size() >= most_listed
              ? ""
              : fmt::format("{}: '{}' ({:.2f} ha{})", ledger.number_of(item),
                            excerpt(item.label.name), field::area_m2(closed(item.region)) / 1e4,
                            item.kind == FileItem::Kind::open_line ? ", an open line" : ""));
    }
  }
  return entries.empty() ? "none" : some_of(entries, most_listed);
}

inline std::vector<std::string> layers_of(const Ledger& ledger, const Picks& picks) {
  std::vector<std::string> layers;
  for (const FileItem& item : ledger.items()) {
    const std::string quoted = fmt::format("'{}'", excerpt(item.label.layer));
    if (picks[ledger.number_of(item) - 1] && !item.label.layer.empty() && layers.size() < 100 &&
        std::ranges::count(layers, quoted) == 0) {
      layers.push_back(quoted);
    }
  }
  return layers;
}

/// Each name picks all that are called so, in any letter case; failing that a layer, or else one by
/// number.
inline Picks picked_by_name(const Ledger& ledger) {
  Picks all(ledger.items().size());
  for (const std::string& name : ledger.options().names) {
    Picks picks =
        picks_where(ledger, [&](const FileItem& item) { return same_name(item.label.name, name); });
    picks = any(picks) ? picks : picks_where(ledger, [&](const FileItem& item) {
      return ledger.answers_to(item, name);
    });
    picks = any(picks) ? picks : picks_where(ledger, [&](const FileItem& item) {
      return name == std::to_string(ledger.number_of(item));
    });
    if (!any(picks)) {
      const std::vector<std::string> layers = layers_of(ledger, Picks(all.size(), true));
      refuse("it has no outline called '{}'; it has {}{}", excerpt(name), listing_of(ledger),
             layers.empty() ? "" : "; in " + some_of(layers));
    }
    std::transform(all.begin(), all.end(), picks.begin(), all.begin(), std::logical_or{});
  }
  return all;
}

/// The outlines that the file gives no purpose; if it has no other kind, its open lines, to be
/// closed.
inline Picks drawn_outlines(const Ledger& ledger) {
  const bool any_closed = any(picks_where(ledger, [](const FileItem& item) {
    return is_outline(item) && item.kind == FileItem::Kind::outline;
  }));
  return picks_where(ledger, [&](const FileItem& item) {
    return item.label.purpose == Label::Purpose::unstated && is_outline(item) &&
           (item.kind == FileItem::Kind::outline || !any_closed);
  });
}

/// A fence or an exclusion in a ground station's file holds whichever way the file was given.
inline std::optional<Ledger::Settled> settle_marked_airspace(Ledger& ledger, const FileItem& item) {
  const Label::Purpose purpose = item.label.purpose;
  if (purpose != Label::Purpose::fence && purpose != Label::Purpose::exclusion) {
    return std::nullopt;
  }
  if (ledger.is_cleared(item)) {
    return ledger.clear(item);
  }
  if (!item.fault.empty() || (purpose == Label::Purpose::fence && !is_outline(item) &&
                              item.kind != FileItem::Kind::circle)) {
    return ledger.stop(item, item.fault.empty() ? "it encloses no ground" : item.fault);
  }
  return purpose == Label::Purpose::fence ? ledger.keep_inside(item, item.region, false)
                                          : ledger.keep_out_of(item, item.region);
}

/// What a ground station's file says is to be flown forbids nothing.
inline bool is_part_of_a_mission(const FileItem& item) {
  return item.label.purpose == Label::Purpose::mission ||
         item.label.purpose == Label::Purpose::survey;
}

}  // namespace swarmplan::detail
