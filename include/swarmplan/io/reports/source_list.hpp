#pragma once

#include <array>
#include <string>

#include "swarmplan/field/start/zone_floors.hpp"
#include "swarmplan/io/text/labels.hpp"

namespace swarmplan::detail {

inline std::string_view fate_in_words(const field::Source::Entry& entry, bool above_flights) {
  constexpr std::array words{"searched", "kept out of", "kept inside",
                             "<b>ignored: the team has clearance</b>", "not used"};
  return above_flights ? "above the flights" : words.at(static_cast<std::size_t>(entry.fate));
}

/// What was read from each file, and what became of it.
inline std::string source_list_html(const field::Survey& survey, const Units& units) {
  constexpr std::array uses{"area", "no-fly zones", "fence"};
  const ZoneFloors floors(survey);
  std::string html;
  for (const field::Source& source : survey.sources) {
    html += fmt::format("<h3>{}</h3><small>{}, read as {}</small><table>", escaped(source.file),
                        escaped(source.format), uses.at(static_cast<std::size_t>(source.use)));
    for (const field::Source::Entry& entry : source.entries) {
      html += fmt::format("<tr><td>{}<small>{}</small></td><td>{}</td></tr>\n",
                          escaped(entry.region.name), escaped(entry.description),
                          fate_in_words(entry, entry.fate == field::Source::Fate::kept_out_of &&
                                                   !floors.binds(entry.region)));
    }
    html += "</table>";
    if (const std::optional<field::Circle>& kept = source.neighbourhood) {
      html += units.in_words(fmt::format("<small>And {} more, over {:.0f} km away.</small>",
                                         source.far_off, std::floor(kept->radius_m / 1000)));
    }
  }
  return html.empty() ? "" : "<div id=\"sources\"><h2>What was read</h2>" + html + "</div>";
}

}  // namespace swarmplan::detail
