#pragma once

#include "swarmplan/io/uses/picking.hpp"

namespace swarmplan::detail {

inline Ledger::Settled settle_as_fence(Ledger& ledger, const FileItem& item, bool picked) {
  const field::Region region =
      item.kind == FileItem::Kind::open_line ? closed(item.region) : item.region;
  const bool encloses = item.kind == FileItem::Kind::circle ||
                        item.kind == FileItem::Kind::corridor ||
                        item.kind == FileItem::Kind::outline ||
                        (item.kind == FileItem::Kind::open_line && picked && region.lines.empty());
  if (!encloses) {
    return ledger.stop(item, item.fault.empty()
                                 ? "it encloses nothing to stay inside; pick the fence with "
                                   "--fence-name, and give obstacles with --no-fly"
                                 : item.fault);
  }
  if (item.kind == FileItem::Kind::open_line) {
    ledger.warn(fmt::format("the line '{}' is open; it is closed by a straight edge",
                            excerpt(ledger.name_of(item))));
  }
  return ledger.keep_inside(item, region, true);
}

/// Every feature of a fence file is obeyed, or the run stops and names it.
inline void use_as_fence(Ledger& ledger) {
  const bool named = !ledger.options().names.empty();
  const Picks picks = named ? picked_by_name(ledger) : drawn_outlines(ledger);
  ledger.settle_each([&](const FileItem& item) {
    const bool picked = picks[ledger.number_of(item) - 1];
    if (const auto marked = settle_marked_airspace(ledger, item)) {
      return *marked;
    }
    if (item.label.purpose == Label::Purpose::caption) {
      return ledger.pass_over(item, "it carries its shape's name");
    }
    if (!picked && (named || is_part_of_a_mission(item))) {
      return ledger.leave_out(
          item, named ? "not picked, and no part of the fence" : "no fence, but part of a mission");
    }
    if (ledger.is_cleared(item)) {
      return ledger.clear(item);
    }
    return settle_as_fence(ledger, item, picked);
  });
  if (ledger.fences.empty() && ledger.no_fly.empty()) {
    refuse("it has no fence");
  }
}

}  // namespace swarmplan::detail
