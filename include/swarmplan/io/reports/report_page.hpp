#pragma once

#include <string>
#include <vector>

#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/io/reports/svg_map.hpp"

// The frame that all reports share: one HTML file that loads nothing.

namespace swarmplan::detail {

inline constexpr std::string_view report_style = R"css(
*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}
body{font:15px/1.45 system-ui,sans-serif;color:#1c2126;background:#fff;max-width:76rem;margin:0 auto;padding:1rem}
h1{font-size:1.5rem;margin:0 0 .6rem;overflow-wrap:anywhere}h2{font-size:1.05rem;margin:1.1rem 0 .3rem}
main{display:grid;gap:0 1.5rem;grid-template-columns:minmax(0,1fr)}
@media screen and (min-width:62rem){main{grid-template-columns:minmax(0,5fr) minmax(0,4fr)}}
.figures{display:flex;flex-wrap:wrap;gap:.3rem 2rem;margin:0 0 .8rem;padding:0;list-style:none}
.figures b{display:block;font-size:1.4rem}
#warnings{background:#fff4d6;border-left:4px solid #b97800;margin:0 0 .8rem;padding:.5rem .6rem .5rem 1.6rem;overflow-wrap:anywhere}
figure{margin:0;break-inside:avoid}#map{display:block;width:100%;border:1px solid #c5ccd3}
#map text{font-size:18px}#map .letter{font-size:14px;font-weight:700;text-anchor:middle}
#map path{fill-rule:evenodd}#map polyline,#map .rule{fill:none;stroke-linejoin:round}
.area{fill:#e9f1e4;stroke:#6f8f62}.zone{fill:url(#hatch);stroke:#b3261e}.unseen{fill:#f2b233}
.fence{fill:none;stroke:#b3261e;stroke-width:2;stroke-dasharray:9 5}.flown{stroke:#a9b1b8;stroke-width:2}
.unused{fill:none;stroke:#6f7b85;stroke-width:1.5;stroke-dasharray:3 4}.cleared{fill:none;stroke:#6a3d9a;stroke-width:2;stroke-dasharray:3 4}
polyline.zone{stroke-width:4}.point{stroke-width:9!important;stroke-linecap:round;stroke-dasharray:none}
#sources{overflow-wrap:anywhere}#sources h3{font-size:.95rem;margin:.6rem 0 0}#sources td{text-align:left}
.tour polyline{stroke:currentColor;stroke-width:1.8}.tour path{fill:currentColor}
.marker{fill:#fff;stroke:#1c2126;stroke-width:2}.rule{stroke:#1c2126;stroke-width:2}.node{fill:#8a939b}
figcaption{display:flex;flex-wrap:wrap;gap:0 1rem;font-size:.85rem;margin:.3rem 0}
i{display:inline-block;width:.8em;height:.8em;margin-right:.35em;border:1px solid #0005}
#player{display:flex;gap:.6rem;align-items:center}#player input{flex:1;min-width:0}#player button{padding:.4rem 1rem}
table{border-collapse:collapse;width:100%;font-size:.9rem;font-variant-numeric:tabular-nums}
th,td{text-align:right;padding:.25rem .3rem;border-bottom:1px solid #dde2e6;vertical-align:top}
th:first-child,td:first-child{text-align:left;overflow-wrap:anywhere}tr{break-inside:avoid}
small{display:block;color:#56606a}.bar{height:5px;background:#dde2e6}.bar div{height:5px;background:#3d7a46}
.stranded{color:#b3261e;font-weight:700}.notes{padding-left:1.1rem;margin:0;font-size:.9rem}
.profile{display:block;width:100%;margin-top:.5rem;font-size:14px}.profile polygon{fill:#cfc6b4}.profile polyline{fill:none;stroke-width:2}.hidden{fill:#fbe3e1}
#relief~.area{fill-opacity:.3;fill:#9ccb85}#heat{mix-blend-mode:multiply}#heat~.area{fill:none}
.swap{color:#56606a}.pilot{border-top:2px solid #1c2126;margin-top:1.5rem;max-width:46rem;break-before:page;overflow-wrap:anywhere}
.pilot h2{font-size:1.3rem}.pilot h3{font-size:1rem;margin:.8rem 0 .2rem}.pilot th{width:30%}.pilot td{text-align:left}
@media (max-width:30rem){#map text{font-size:28px}#map .letter{font-size:14px}table{font-size:.8rem}}
@media print{#player,#drones{display:none}#map{max-height:16cm}body{font-size:11pt;padding:0}}
)css";

/// Each track is a colour and a list of [seconds, x, y] on the map.
inline constexpr std::string_view player_script = R"js(
const tracks = JSON.parse(document.getElementById("tracks").textContent);
const [button, slider, clock] = document.getElementById("player").children;
const layer = document.getElementById("drones");
slider.max = Math.ceil(Math.max(0, ...tracks.map(track => track.points.at(-1)[0])));
for (const track of tracks) {
  track.dot = layer.appendChild(document.createElementNS(layer.namespaceURI, "circle"));
  Object.entries({r: 9, fill: track.colour, stroke: "#fff", "stroke-width": 3})
    .forEach(([name, value]) => track.dot.setAttribute(name, value));
}
function show() {
  const now = Number(slider.value);
  clock.value = Math.floor(now / 60) + ":" + String(Math.floor(now % 60)).padStart(2, "0");
  for (const {points, dot} of tracks) {
    const next = points.findIndex(point => point[0] > now);
    dot.style.display = next > 0 && now > 0 ? "" : "none";
    if (next > 0) {
      const [from, to] = [points[next - 1], points[next]];
      const share = (now - from[0]) / (to[0] - from[0]);
      dot.setAttribute("cx", from[1] + share * (to[1] - from[1]));
      dot.setAttribute("cy", from[2] + share * (to[2] - from[2]));
    }
  }
}
let timer = 0;
function toggle() {
  if (!timer && Number(slider.value) >= Number(slider.max)) slider.value = 0;
  timer = timer ? clearInterval(timer) : setInterval(() => {
    slider.value = Number(slider.value) + slider.max / 500;
    show();
    if (Number(slider.value) >= Number(slider.max)) toggle();
  }, 40);
  button.textContent = timer ? "Pause" : "Play";
}
button.onclick = toggle;
slider.oninput = show;
show();
)js";

struct ReportPage {
  std::string title{};
  std::string figures{};
  std::vector<std::string> warnings{};
  std::string legend{};
  std::string details{};   ///< HTML beside the map.
  std::string appendix{};  ///< HTML below both.
  Json tracks = Json::array();

  void add_figure(std::string_view value, std::string_view meaning) {
    figures += fmt::format("<li><b>{}</b>{}</li>", value, meaning);
  }

  static std::string swatch(std::string_view colour) {
    return fmt::format("<i style=\"background:#{}\"></i>", colour);
  }

  static std::string legend_entry(std::string_view symbol, std::string_view meaning) {
    return fmt::format("<span>{}{}</span>", symbol, meaning);
  }
  void add_legend(std::string_view symbol, std::string_view meaning) {
    legend += legend_entry(symbol, meaning);
  }

  void begin_track(std::size_t drone) {
    tracks.push_back({{"colour", fmt::format("#{}", colour_of(drone))}, {"points", Json::array()}});
  }

  void extend_track(double seconds, const Vec2& on_map) {
    const auto tenths = [](double value) { return std::round(10 * value) / 10; };
    tracks.back()["points"].push_back({tenths(seconds), tenths(on_map.x()), tenths(on_map.y())});
  }

  /// A table cell with a percentage and a bar.
  static std::string battery_cell(double share) {
    return fmt::format(
        R"(<td>{:.0f}%<div class="bar"><div style="width:{:.0f}%"></div></div></td>)", 100 * share,
        100 * std::clamp(share, 0.0, 1.0));
  }

  [[nodiscard]] std::string html(const SvgMap& map) const {
    std::string list;
    for (const std::string& warning : warnings) {
      list += fmt::format("<li>{}</li>", escaped(warning));
    }
    return fmt::format(R"html(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1><ul class="figures">{2}</ul>{3}
<main><figure>{4}<figcaption>{5}</figcaption>
<div id="player"><button type="button">Play</button><input type="range" min="0" step="any" value="0" aria-label="Time"><output></output></div>
</figure><section>{6}</section></main>{9}
<script type="application/json" id="tracks">{7}</script><script>{8}</script></body></html>
)html",
                       escaped(title), report_style, figures,
                       list.empty() ? "" : fmt::format("<ul id=\"warnings\">{}</ul>", list),
                       map.svg(), legend, details, tracks.dump(), player_script, appendix);
  }
};

}  // namespace swarmplan::detail
