#pragma once

#include <fmt/ranges.h>

#include <array>
#include <string>

#include "swarmplan/io/text/labels.hpp"
#include "swarmplan/link/operation/dispatcher.hpp"

namespace swarmplan::detail {

inline std::string_view name_of(field::AircraftSituation::Status status) {
  constexpr std::array<std::string_view, 8> names{"waiting", "flying", "returning", "holding",
                                                  "piloted", "silent", "landed",    "lost"};
  return names.at(static_cast<std::size_t>(status));
}

/// What the crew should know of a drone just now, beyond its status.
inline std::string next_step_of(const Dispatcher& dispatcher, std::size_t drone) {
  const field::AircraftSituation& now = dispatcher.situation.drones[drone];
  const Steward* steward = dispatcher.board.stewards[drone].get();
  const link::Channel* channel = dispatcher.board.channel_of(drone);
  if (steward == nullptr) {
    return channel == nullptr ? "has no link" : "not heard yet; " + channel->state();
  }
  if (steward->loading()) {
    return "loading a mission";
  }
  if (dispatcher.order_in_the_air(drone) != nullptr) {
    return "changing missions";
  }
  if (now.status != field::AircraftSituation::Status::waiting) {
    return "";
  }
  if (now.needs_battery) {
    return "needs a full battery";
  }
  if (!now.takeoff_in_s) {
    return "not cleared for take-off";
  }
  return *now.takeoff_in_s > 0 ? "waits for its turn to take off" : "cleared for take-off";
}

inline Json drone_json(const Dispatcher& dispatcher, std::size_t drone) {
  const field::Survey& survey = dispatcher.commander().survey();
  const field::AircraftSituation& now = dispatcher.situation.drones[drone];
  const Steward* steward = dispatcher.board.stewards[drone].get();
  return {
      {"name", survey.fleet[drone].name},
      {"status", name_of(now.status)},
      {"next", next_step_of(dispatcher, drone)},
      {"colour", fmt::format("#{}", colour_of(drone))},
      {"position", json_of(now.position)},
      {"height_m", now.height_m},
      {"battery", now.battery},
      {"battery_for_home", now.battery_for_home},
      {"reserve", survey.reserve_of(drone)},
      {"takeoff_in_s", or_null(now.takeoff_in_s)},
      {"advice", steward != nullptr ? steward->launch_control.advice : std::vector<std::string>{}},
      {"autopilot_says", steward != nullptr ? steward->vehicle.warning : ""}};
}

inline Json status_json(const Dispatcher& dispatcher) {
  const field::Survey& survey = dispatcher.commander().survey();
  Json json{{"time_s", dispatcher.now_s()},
            {"coverage", dispatcher.situation.coverage},
            {"finished", dispatcher.situation.finished},
            {"launches", dispatcher.options.launches},
            {"accepts", dispatcher.options.accepts},
            {"replans", dispatcher.replans},
            {"map", survey.no_fly.size() + survey.sightings.size() + dispatcher.replans},
            {"alarms", dispatcher.alarms()},
            {"warnings", dispatcher.journal.plan().warnings},
            {"proposal", nullptr},
            {"drones", Json::array()}};
  for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
    json["drones"].push_back(drone_json(dispatcher, drone));
  }
  if (const std::optional<Dispatcher::Pending>& pending = dispatcher.pending) {
    const field::SurveyPlan& plan = pending->proposal.plan;
    Json changed = Json::array();
    for (const std::size_t drone : pending->proposal.changed) {
      changed.push_back(survey.fleet[drone].name);
    }
    json["proposal"] = {{"number", pending->number},    {"reasons", pending->reasons},
                        {"changed", changed},           {"coverage", plan.coverage},
                        {"takes_s", plan.makespan_s()}, {"warnings", plan.warnings}};
  }
  return json;
}

/// Turns the changes of the status into lines for a terminal.
class Newsreader {
 public:
  std::vector<std::string> read(const Dispatcher& dispatcher) {
    const std::vector<field::Aircraft>& fleet = dispatcher.commander().survey().fleet;
    std::vector<std::string> facts;
    if (dispatcher.resumed) {
      facts.push_back("going on from " + dispatcher.options.log.string());
    }
    for (std::size_t drone = 0; drone < fleet.size(); ++drone) {
      const std::string next = next_step_of(dispatcher, drone);
      facts.push_back(fmt::format("'{}': {}{}{}", fleet[drone].name,
                                  name_of(dispatcher.situation.drones[drone].status),
                                  next.empty() ? "" : ", ", next));
      const Steward* steward = dispatcher.board.stewards[drone].get();
      for (const std::string& advice :
           steward != nullptr ? steward->launch_control.advice : std::vector<std::string>{}) {
        facts.push_back(fmt::format("advice: '{}': {}", fleet[drone].name, advice));
      }
    }
    for (const std::string& alarm : dispatcher.alarms()) {
      facts.push_back("ALARM: " + alarm);
    }
    if (const std::optional<Dispatcher::Pending>& pending = dispatcher.pending) {
      facts.push_back(fmt::format("proposal {} waits in the console: {}", pending->number,
                                  fmt::join(pending->reasons, "; ")));
    }
    if (dispatcher.replans > 0) {
      facts.push_back(fmt::format("replan {}: {}", dispatcher.replans,
                                  fmt::join(dispatcher.replanned_for, "; ")));
    }
    for (const std::string& warning : dispatcher.journal.plan().warnings) {
      facts.push_back("warning: " + warning);
    }
    std::vector<std::string> news;
    for (const std::string& fact : facts) {
      if (std::ranges::count(told_, fact) == 0) {
        news.push_back(fmt::format("{} {}", clock_text(dispatcher.now_s()), fact));
      }
    }
    told_ = std::move(facts);
    return news;
  }

 private:
  std::vector<std::string> told_;
};

}  // namespace swarmplan::detail
