#pragma once

#include <Eigen/Geometry>

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "swarmplan/io/text/labels.hpp"
#include "swarmplan/io/text/strings.hpp"
#include "swarmplan/model/segment.hpp"

namespace swarmplan::detail {

/// Draws local metres as an SVG map, north up, with a scale bar.
class SvgMap {
 public:
  explicit SvgMap(const Eigen::AlignedBox2d& extent, const Units& units = {})
      : units_(units),
        centre_(extent.center()),
        scale_(std::min(width - 2 * border, tallest - 2 * border) /
               std::max(extent.sizes().maxCoeff(), 1e-6)),
        height_(std::max(300.0, extent.sizes().y() * scale_ + 2 * border)) {}

  [[nodiscard]] Vec2 project(const Vec2& point) const {
    return {width / 2 + (point.x() - centre_.x()) * scale_,
            height_ / 2 - (point.y() - centre_.y()) * scale_};
  }

  /// The metres of a point of the picture.
  [[nodiscard]] Vec2 unproject(const Vec2& at) const {
    return centre_ + Vec2(at.x() - width / 2, height_ / 2 - at.y()) / scale_;
  }

  /// All that the map shows.
  [[nodiscard]] Eigen::AlignedBox2d view() const {
    const Vec2 half = Vec2(width, height_) / 2 / scale_;
    return {centre_ - half, centre_ + half};
  }

  /// A picture of the whole view, under all that follows.
  void picture(std::string_view id, std::string_view address) {
    body_ += fmt::format(
        R"(<image id="{}" width="{}" height="{:.0f}" preserveAspectRatio="none" href="{}"/>)", id,
        width, height_, address);
  }

  void area(std::span<const std::vector<Vec2>> rings, std::string_view style,
            std::string_view title = "") {
    std::string path;
    for (const std::vector<Vec2>& ring : rings) {
      path += fmt::format("M{}Z", points_of(ring));
    }
    body_ += fmt::format("<path class=\"{}\" d=\"{}\"><title>{}</title></path>\n", style, path,
                         escaped(title));
  }

  /// One point makes a dot.
  void line(std::span<const Vec2> points, std::string_view style, std::string_view title = "") {
    body_ +=
        fmt::format("<polyline class=\"{}\" points=\"{}{}\"><title>{}</title></polyline>\n", style,
                    points_of(points), points.size() == 1 ? points_of(points) : "", escaped(title));
  }

  /// A line that is so wide on the ground.
  void strip(std::span<const Vec2> points, std::string_view style, double width_m) {
    body_ += fmt::format("<polyline class=\"{}\" stroke-width=\"{:.1f}\" points=\"{}\"/>\n", style,
                         width_m * scale_, points_of(points));
  }

  /// With arrowheads along it.
  void tour(std::span<const Vec2> points, std::size_t drone, std::string_view title) {
    std::string arrows;
    double since_arrow = arrow_spacing / 2;
    for (std::size_t point = 1; point < points.size(); ++point) {
      const Segment leg{project(points[point - 1]), project(points[point])};
      since_arrow += leg.length();
      if (since_arrow > arrow_spacing && leg.length() > 14) {
        since_arrow = 0;
        const Vec2 tip = leg.at(0.5) + 6 * leg.heading();
        const Vec2 back = tip - 12 * leg.heading();
        const Vec2 side = 4.5 * Vec2(-leg.heading().y(), leg.heading().x());
        arrows += fmt::format("M{} {} {}Z", pair(tip), pair(back + side), pair(back - side));
      }
    }
    body_ += fmt::format(
        "<g class=\"tour\" color=\"#{}\"><title>{}</title><polyline points=\"{}\"/><path "
        "d=\"{}\"/></g>\n",
        colour_of(drone), escaped(title), points_of(points), arrows);
  }

  void dot(const Vec2& point, std::string_view style, double radius) {
    const Vec2 at = project(point);
    body_ += fmt::format("<circle class=\"{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\"/>\n", style,
                         at.x(), at.y(), radius);
  }

  /// A disc in its colour, with its number.
  void drone(const Vec2& point, std::size_t drone, std::string_view title) {
    const Vec2 at = project(point);
    body_ += fmt::format(
        R"svg(<g class="drone" transform="translate({})"><title>{}</title><circle r="11" fill="#{}"/><text class="letter" y="5">{}</text></g>)svg",
        pair(at), escaped(title), colour_of(drone), drone + 1);
  }

  /// A ring with a letter in it.
  void marker(const Vec2& point, char letter) {
    dot(point, "marker", 11);
    const Vec2 at = project(point);
    body_ += fmt::format("<text class=\"letter\" x=\"{:.1f}\" y=\"{:.1f}\">{}</text>\n", at.x(),
                         at.y() + 5, letter);
  }

  /// What has been drawn, without the frame.
  [[nodiscard]] const std::string& body() const { return body_; }

  [[nodiscard]] std::string svg() const {
    const auto [bar_m, bar_text] = scale_bar();
    return fmt::format(
        R"svg(<svg id="map" viewBox="0 0 {0} {1:.0f}" role="img" aria-label="Map of the flights">
<defs><pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="8" height="8" fill="#fbe3e1"/><rect width="2" height="8" fill="#d9685f"/></pattern></defs>
{2}<g id="drones"></g>
<g id="scale"><path class="rule" d="M16 {3:.0f}v6h{4:.1f}v-6"/><text x="{5:.0f}" y="{6:.0f}">{7}</text></g>
<g id="north"><path d="M{8} 10l8 26-8-6-8 6z"/><text x="{9}" y="32">N</text></g></svg>)svg",
        width, height_, body_, height_ - 18, bar_m * scale_, 24 + bar_m * scale_, height_ - 10,
        bar_text, width - 18, width - 46);
  }

 private:
  static constexpr double width = 800;
  static constexpr double tallest = 800;
  static constexpr double border = 44;
  static constexpr double arrow_spacing = 220;

  /// A round length of up to a quarter of the map, in metres and in words.
  [[nodiscard]] std::pair<double, std::string> scale_bar() const {
    using Unit = std::pair<double, const char*>;
    const double wanted_m = width / 4 / scale_;
    const Unit large = units_.imperial ? Unit(1609.344, "mi") : Unit(1000, "km");
    const Unit small = units_.imperial ? Unit(Units::foot_m, "ft") : Unit(1, "m");
    const auto [unit_m, name] = wanted_m >= large.first ? large : small;
    const double decade = std::pow(10, std::floor(std::log10(wanted_m / unit_m)));
    double figure = decade;
    for (const double step : {2.0, 5.0}) {
      figure = step * decade <= wanted_m / unit_m ? step * decade : figure;
    }
    return {figure * unit_m, fmt::format("{:g} {}", figure, name)};
  }

  static std::string pair(const Vec2& at) { return fmt::format("{:.1f},{:.1f}", at.x(), at.y()); }

  [[nodiscard]] std::string points_of(std::span<const Vec2> points) const {
    std::string text;
    for (const Vec2& point : points) {
      text.append(pair(project(point))).append(" ");
    }
    return text;
  }

  Units units_;
  Vec2 centre_;
  double scale_;
  double height_;
  std::string body_;
};

}  // namespace swarmplan::detail
