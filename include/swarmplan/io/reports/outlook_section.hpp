#pragma once

#include <algorithm>
#include <array>
#include <string>

#include "swarmplan/io/reports/bitmap.hpp"
#include "swarmplan/io/reports/report_page.hpp"

namespace swarmplan::detail {

inline constexpr std::array told_minutes{10, 20, 30};

/// Such as "12.0% by 10 min, 20.5% by 20 min, 31.0% by 30 min, 40.2% in all".
inline std::string chances_text(const field::FindingCurve& curve) {
  std::string text;
  for (const int minutes : told_minutes) {
    text += fmt::format("{} by {} min, ", percent_text(curve.by(60.0 * minutes)), minutes);
  }
  return text + percent_text(curve.in_all()) + " in all";
}

/// White where the person cannot be, and deeper orange with the chance. The box is in the map's own
/// frame.
inline std::string heat_map(const field::ProbabilityMap& map, const Eigen::AlignedBox2d& box) {
  const double most = std::max<double>(std::ranges::max(map.chances), 1e-30);
  return bitmap_of(
      box,
      [&](const Vec2& point, double) {
        return static_cast<int>(std::ceil(255 * std::pow(map.at(point) / most, 0.8)));
      },
      [](std::uint32_t shade) {
        return 0xffffffU - (shade / 16 << 16U) - (shade * 2 / 5 << 8U) - shade * 3 / 4;
      });
}

inline std::string finding_curves_svg(const field::Outlook& outlook) {
  constexpr double left = 64;
  constexpr double width = 420;
  constexpr double bottom = 190;
  constexpr double height = 176;
  double until_s = 1;
  double most = 0.01;
  for (const field::FindingCurve* curve : {&outlook.found, &outlook.found_by_coverage}) {
    until_s = std::max(until_s, curve->step_s * (static_cast<double>(curve->chances.size()) - 1));
    most = std::max(most, std::ceil(20 * curve->in_all()) / 20);
  }
  const auto points_of = [&](const field::FindingCurve& curve) {
    constexpr int steps = 200;
    std::string text;
    for (int step = 0; step <= steps && !curve.chances.empty(); ++step) {
      text += fmt::format("{:.1f},{:.1f} ", left + width * step / steps,
                          bottom - height * curve.by(until_s * step / steps) / most);
    }
    return text;
  };
  return fmt::format(
      R"svg(<svg id="curves" class="profile" viewBox="0 0 500 214" role="img" aria-label="Chance of having found the person, against time">
<path d="M{0} {1}V{2}h{3}" fill="none" stroke="#8a939b"/><polyline stroke="#6f7b85" stroke-dasharray="6 4" points="{4}"/><polyline stroke="#c2410c" points="{5}"/>
<g text-anchor="end"><text x="{6}" y="20">{7:.0f}%</text><text x="{6}" y="{2}">0%</text><text x="{8}" y="208">{9}</text></g><text x="{0}" y="208">0:00</text></svg>)svg",
      left, bottom - height, bottom, width, points_of(outlook.found_by_coverage),
      points_of(outlook.found), left - 6, 100 * most, left + width, clock_text(until_s));
}

inline std::string outlook_html(const field::Survey& survey, const field::Outlook& outlook) {
  const auto row = [](std::string_view colour, std::string_view name,
                      const field::FindingCurve& curve) {
    std::string cells;
    for (const int minutes : told_minutes) {
      cells += fmt::format("<td>{}</td>", percent_text(curve.by(60.0 * minutes)));
    }
    return fmt::format("<tr><td>{}{}</td>{}<td>{}</td></tr>\n", ReportPage::swatch(colour), name,
                       cells, percent_text(curve.in_all()));
  };
  std::string titles;
  for (const int minutes : told_minutes) {
    titles += fmt::format("<th>{} min</th>", minutes);
  }
  std::string areas;
  for (std::size_t index = 0; index < outlook.areas.size(); ++index) {
    const field::AreaOutlook& area = outlook.areas[index];
    const std::string& name = survey.areas.at(index).name;
    areas += fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
                         name.empty() ? fmt::format("area {}", index + 1) : escaped(name),
                         percent_text(area.probability), percent_text(area.detection),
                         percent_text(area.probability_after));
  }
  return fmt::format(
      R"html(<h2>Chance of having found the person</h2>{}
<table id="chances"><thead><tr><th>By</th>{}<th>The end</th></tr></thead>{}{}</table>
<table id="detection"><thead><tr><th>Area</th><th>They are there</th><th>Found, if so</th><th>There, if not found</th></tr></thead>{}</table>
<small>By the belief given, for someone who stays put, whom one pass finds with a chance of {:g}%.</small>)html",
      finding_curves_svg(outlook), titles, row("c2410c", "This plan", outlook.found),
      outlook.soonest ? row("6f7b85", "Plain coverage", outlook.found_by_coverage) : "", areas,
      100 * survey.detection);
}

}  // namespace swarmplan::detail
