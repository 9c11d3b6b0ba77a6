#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/io/text/quantities.hpp"
#include "swarmplan/io/uses/ledger.hpp"

namespace swarmplan::detail {

/// CalTopo's. Each step doubles the chance per square metre.
inline std::optional<double> priority_in(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 3> priorities{
      {{"high", 2}, {"medium", 1}, {"low", 0.5}}};
  for (const auto& [name, factor] : priorities) {
    if (lower_case(text) == name) {
      return factor;
    }
  }
  return std::nullopt;
}

/// Gives the areas the probabilities and priorities of their features, which are `items`. One that
/// cannot be read is a warning: the property may mean something else.
inline void read_area_chances(Ledger& ledger, const std::vector<const FileItem*>& items) {
  const auto bare_number = [](const FileItem& item) {
    return typed_number(item.label.probability);
  };
  const bool in_percent = std::ranges::any_of(
      ledger.items(), [&](const FileItem& item) { return bare_number(item).value_or(0) > 1; });
  double sum = 0;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const FileItem& item = *items[index];
    field::Region& area = ledger.areas[index];
    const std::string_view text = item.label.probability;
    const std::optional<double> number =
        text.ends_with('%') ? typed_number(trimmed(text.substr(0, text.size() - 1)))
                            : bare_number(item);
    if (number && *number >= 0 && *number <= 100) {
      area.probability = *number / (in_percent || text.ends_with('%') ? 100 : 1);
      sum += *area.probability;
    } else if (!text.empty()) {
      ledger.warn(
          fmt::format("the probability of {} is '{}', not such as 0.3 or 30%, and is not used",
                      ledger.title_of(item), excerpt(text)));
    }
    if (const std::optional<double> priority = priority_in(item.label.priority)) {
      area.priority = *priority;
    } else if (!item.label.priority.empty()) {
      ledger.warn(
          fmt::format("the priority of {} is '{}', not high, medium or low, and is not used",
                      ledger.title_of(item), excerpt(item.label.priority)));
    }
  }
  if (sum > 1.005) {
    ledger.warn(fmt::format("the areas' probabilities add up to {:.0f}%; they are scaled to 100%",
                            100 * sum));
  }
  const auto unstated =
      std::ranges::count(ledger.areas, std::optional<double>(), &field::Region::probability);
  if (sum > 0.9999 && unstated > 0) {
    ledger.warn(fmt::format("the probabilities leave none for the {} without one",
                            unstated == 1 ? "area" : "areas"));
  }
}

}  // namespace swarmplan::detail
