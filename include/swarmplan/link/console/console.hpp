#pragma once

#include <string>

#include "swarmplan/io/reports/survey_map.hpp"
#include "swarmplan/link/console/page.hpp"
#include "swarmplan/link/console/status.hpp"

namespace swarmplan::detail {

/// The console's routes, apart from any server.
class Console {
 public:
  Console(field::SurveyPlan first, Dispatcher& dispatcher)
      : first_(std::move(first)), dispatcher_(&dispatcher), blank_(first_, first_, {}) {}

  link::Response serve(const link::Request& request, int port) {
    if (!is_local(request, port)) {
      return failure(403, "the console answers only its own page, on this machine");
    }
    try {
      if (request.method == "GET") {
        return get(request.path);
      }
      return request.method == "POST" ? post(request.path, request.body)
                                      : failure(405, "the console takes GET and POST");
    } catch (const InputError& error) {
      return failure(400, error.what());
    }
  }

 private:
  static link::Response answer(const Json& json, int status = 200) {
    return {status, "application/json", json_text(json)};
  }
  static link::Response failure(int status, const std::string& why) {
    return answer({{"error", why}}, status);
  }

  /// Another site's page can make a browser send here, and can have its own name resolve here.
  static bool is_local(const link::Request& request, int port) {
    const std::string host = lower_case(request.host);
    const std::string suffix =
        port == 80 && host.find(':') == std::string::npos ? "" : fmt::format(":{}", port);
    const bool opens_page = request.method == "GET" && request.path == "/";
    return (host == "127.0.0.1" + suffix || host == "localhost" + suffix) &&
           (request.origin.empty() || request.origin == "http://" + host) &&
           (opens_page || request.fetch_site.empty() || request.fetch_site == "same-origin" ||
            request.fetch_site == "none");
  }

  /// What lies between a prefix and a suffix, if the path has both.
  static std::optional<std::string_view> between(std::string_view path, std::string_view prefix,
                                                 std::string_view suffix) {
    const bool matches = path.size() > prefix.size() + suffix.size() && path.starts_with(prefix) &&
                         path.ends_with(suffix);
    return matches ? std::optional(
                         path.substr(prefix.size(), path.size() - prefix.size() - suffix.size()))
                   : std::nullopt;
  }

  [[nodiscard]] link::Response get(const std::string& path) const {
    if (path == "/") {
      return {200, "text/html; charset=utf-8", console_page(report_style)};
    }
    if (path == "/console.js") {
      return {200, "text/javascript; charset=utf-8", std::string(console_script)};
    }
    if (path == "/status") {
      return answer(status_json(*dispatcher_));
    }
    if (path == "/map") {
      return answer(ground_map());
    }
    if (path == "/tracks") {
      return answer({{"svg", tracks_svg()}});
    }
    if (const auto pair = between(path, "/position/", "")) {
      const Json point = parse_json(fmt::format("[{}]", *pair));
      const JsonField at(point);
      require_between("a place on the map",
                      std::abs(at.at(0).number()) + std::abs(at.at(1).number()), 0, 1e4);
      return answer(json_of(blank_.projection.frame.to_lat_lon(
          blank_.svg.unproject({at.at(0).number(), at.at(1).number()}))));
    }
    return failure(404, "there is no such page");
  }

  link::Response post(const std::string& path, const std::string& body) {
    const std::vector<field::Aircraft>& fleet = dispatcher_->commander().survey().fleet;
    for (const char* action : {"lose", "recall"}) {
      if (const auto name = between(path, "/drones/", fmt::format("/{}", action))) {
        const auto craft = std::ranges::find(fleet, *name, &field::Aircraft::name);
        return craft == fleet.end()
                   ? failure(404, fmt::format("the plan has no drone '{}'", excerpt(*name)))
                   : enter({{"drone", craft - fleet.begin()}, {action, true}});
      }
    }
    for (const auto& [route, key] :
         {std::pair("/zones", "zone"), std::pair("/sightings", "sighting"),
          std::pair("/wind", "wind")}) {
      if (path == route) {
        Json value = parse_json(body, limits::vertices);
        if (!value.is_object()) {
          JsonField(value).must_be("an object");
        }
        resolve_typed_positions(value, nullptr);
        return enter({{key, value}});
      }
    }
    if (const auto number = between(path, "/proposals/", "/accept")) {
      if (!dispatcher_->pending || std::to_string(dispatcher_->pending->number) != *number) {
        return failure(409, "that proposal is no longer the present one");
      }
      dispatcher_->accept();
      return dispatcher_->fault.empty() ? answer(status_json(*dispatcher_))
                                        : failure(500, dispatcher_->fault);
    }
    return failure(404, "there is no such route");
  }

  link::Response enter(const Json& event) {
    dispatcher_->enter(event);
    return answer(status_json(*dispatcher_));
  }

  [[nodiscard]] Json ground_map() const {
    const field::SurveyPlan& latest = dispatcher_->journal.plan();
    const field::SurveyPlan shown{.survey = dispatcher_->commander().survey(),
                                  .unseen = latest.unseen,
                                  .outlook = latest.outlook ? latest.outlook : first_.outlook};
    SurveyMap map(shown, first_, {});
    std::optional<HeightGrid> ground;
    if (const std::optional<field::Terrain>& terrain = shown.survey.terrain) {
      ground.emplace(*terrain, map.projection.frame);
    }
    map.draw_pictures(ground);
    map.draw_ground();
    map.draw_places();
    map.add_legend(ReportPage::swatch("b5d4a5"), "ground seen");
    return {{"svg", map.svg.svg()}, {"legend", map.legend}};
  }

  [[nodiscard]] std::string tracks_svg() const {
    SvgMap svg = blank_.svg;
    const std::vector<field::Line> seen = dispatcher_->commander().ground_seen();
    for (const field::Line& line : seen) {
      svg.strip(blank_.local(line.points), "seen", line.width_m);
    }
    const std::string strips = svg.body();
    svg = blank_.svg;
    for (const field::Line& line : seen) {
      svg.line(blank_.local(line.points), "flown");
    }
    const std::vector<field::AircraftSituation>& drones = dispatcher_->situation.drones;
    for (std::size_t drone = 0; drone < drones.size(); ++drone) {
      for (const field::Track& track : drones[drone].ahead) {
        svg.tour(blank_.local(track), drone, first_.survey.fleet[drone].name);
      }
    }
    if (const std::optional<Dispatcher::Pending>& pending = dispatcher_->pending) {
      for (const field::Flight& flight : pending->proposal.plan.flights) {
        svg.line(blank_.local(track_of(flight)), "proposed");
      }
    }
    for (std::size_t drone = 0; drone < drones.size(); ++drone) {
      svg.drone(blank_.projection.frame.to_metres(drones[drone].position), drone,
                first_.survey.fleet[drone].name);
    }
    return fmt::format("<g id=\"seen\">{}</g>{}", strips, svg.body());
  }

  field::SurveyPlan first_;
  Dispatcher* dispatcher_;
  SurveyMap blank_;  ///< Every layer is drawn in its frame.
};

}  // namespace swarmplan::detail
