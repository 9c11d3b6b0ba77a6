#pragma once

#include <algorithm>
#include <string>

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/timing/time_flight.hpp"
#include "swarmplan/io/text/labels.hpp"

namespace swarmplan::detail {

/// A flight's height and the ground under it, against time, with the times out of sight shaded.
inline std::string height_profile_svg(const field::Survey& survey, const field::Flight& flight,
                                      const HeightGrid& ground, const field::LocalFrame& frame,
                                      const Units& units) {
  constexpr double left = 70;
  constexpr double width = 720;
  constexpr double top = 10;
  constexpr double height = 170;
  const FlightLine line = line_of(frame, survey, flight);
  const double spot_m = spot_m_of(survey, flight.drone);
  std::vector<Vec2> flown{{0, flight.airborne ? line.front().at.z() : spot_m}};
  std::vector<Vec2> under{{0, ground.at(ground_under(line.front().at))}};
  for (std::size_t point = 0; point < line.size(); ++point) {
    const Vec2 start = flown.back();
    const double arrival_s = flight.waypoints[point].time_s;
    const Segment leg{ground_under(line[point - (point > 0 ? 1 : 0)].at),
                      ground_under(line[point].at)};
    const int steps = 1 + static_cast<int>((arrival_s - start.x()) / flight.duration_s * width / 2);
    for (int step = 1; step <= steps; ++step) {
      under.emplace_back(std::lerp(start.x(), arrival_s, 1.0 * step / steps),
                         ground.at(leg.at(1.0 * step / steps)));
    }
    flown.emplace_back(arrival_s, line[point].at.z());
    flown.emplace_back(arrival_s + line[point].hold_s, line[point].at.z());
  }
  flown.emplace_back(flight.duration_s, spot_m);
  under.emplace_back(flight.duration_s, spot_m);
  std::erase_if(under, [](const Vec2& point) { return std::isnan(point.y()); });
  Span heights;
  for (const std::vector<Vec2>* points : {&flown, &under}) {
    std::ranges::for_each(*points, [&](const Vec2& point) { heights.include(point.y()); });
  }
  const auto x_of = [&](double seconds) { return left + width * seconds / flight.duration_s; };
  const auto text_of = [&](const std::vector<Vec2>& points) {
    std::string text;
    for (const Vec2& point : points) {
      text += fmt::format("{:.1f},{:.1f} ", x_of(point.x()),
                          top + (height - 8) * (heights.to - point.y()) / heights.length());
    }
    return text;
  };
  std::string hidden;
  for (const field::Interval& interval : flight.out_of_sight) {
    hidden += fmt::format(R"(<rect class="hidden" x="{:.1f}" y="0" width="{:.1f}" height="{}"/>)",
                          x_of(interval.from_s), x_of(interval.to_s) - x_of(interval.from_s),
                          top + height);
  }
  return fmt::format(
      R"svg(<svg class="profile" viewBox="0 0 800 204" role="img" aria-label="Height against time">{0}
<polygon points="{1},{3} {4}{2},{3}"/><polyline stroke="#{5}" points="{6}"/>
<text x="0" y="18">{7}</text><text x="0" y="{3}">{8}</text><text x="{1}" y="198">{9}</text><text x="{2}" y="198" text-anchor="end">{10}</text></svg>
<small>Its height and the ground under it.{11}</small>)svg",
      hidden, left, left + width, top + height, text_of(under), colour_of(flight.drone),
      text_of(flown), units.length(std::round(heights.to)), units.length(std::round(heights.from)),
      clock_text(flight.begins_s), clock_text(flight.begins_s + flight.duration_s),
      hidden.empty() ? "" : " Where it is shaded, the ground hides the drone from its spot.");
}

}  // namespace swarmplan::detail
