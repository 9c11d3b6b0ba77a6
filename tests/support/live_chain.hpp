#pragma once

// A random survey, flown through random events and restarts, and judged by where the drones were.

#include <fmt/ranges.h>
#include <unistd.h>

#include <set>

#include "support/random_hills.hpp"
#include "support/rehearsal.hpp"
#include "swarmplan/field/plan_survey.hpp"

namespace swarmplan::test {

class LiveChain {
 public:
  LiveChain(std::uint64_t seed, bool hills)
      : random_(seed),
        hills_(hills),
        log_(std::filesystem::temp_directory_path() /
             fmt::format("swarmplan-{}-{}.jsonl", ::getpid(), seed)) {}

  bool refused = false;
  bool stranded = false;  ///< Some drone was, and was said to be.
  std::size_t events = 0;
  std::set<std::string> failures;
  std::vector<std::string> story;

  void run() {
    field::Survey survey = random_survey(random_);
    survey = hills_ ? over_random_hills(random_, survey) : survey;
    survey.swap_s = 30;
    std::optional<Rehearsal> rehearsal;
    try {
      rehearsal.emplace(field::plan_survey(survey, {.iterations = 50}), log_);
    } catch (const InputError&) {
      refused = true;
      return;
    }
    fly(*rehearsal);
    std::filesystem::remove(log_);
  }

 private:
  using Status = field::AircraftSituation::Status;

  void fly(Rehearsal& flight) {
    const double makespan_s = flight.plan.makespan_s();
    double event_s = random_.between(5, makespan_s / 2);
    double heard_s = 0;
    double unanswered_s = 0;
    while (!flight.situation().finished && failures.empty() &&
           flight.now_s() < 8 * makespan_s + 3000) {
      flight.fly_for(0.5);
      for (const std::string& news : flight.operation->take_news()) {
        story.push_back(news);
      }
      const std::vector<std::string>& reasons = flight.situation().reasons;
      unanswered_s = reasons.empty() ? 0 : unanswered_s + 0.5;
      fail_if(unanswered_s > 60, fmt::format("no replan answers: {}", fmt::join(reasons, "; ")));
      fail_if(std::ranges::any_of(story,
                                  [](const std::string& line) {
                                    return line.find(" replan 25:") != std::string::npos;
                                  }),
              "it keeps replanning");
      if (flight.now_s() > heard_s) {
        judge(flight);
      }
      if (flight.now_s() > event_s && events < 4 && !flight.situation().finished) {
        ++events;
        disturb(flight);
        heard_s = flight.now_s() + 1;
        event_s =
            flight.now_s() + one_of(random_, {1.0, 4.0, 15.0, makespan_s / 5, makespan_s / 3});
      }
    }
    fail_if(!flight.situation().finished && failures.empty(), "it never finished");
    const field::SurveyPlan record = flight.operation->commander().record();
    const bool sighted = !record.survey.sightings.empty();
    fail_if(!sighted && std::abs(record.coverage - flight.situation().coverage) > 0.02,
            "the coverage that is shown is not that of the tracks");
    fail_if(!sighted && zones_.empty() && record.open_lanes.empty() &&
                record.coverage < flight.plan.coverage - 0.03,
            "ground was lost");
  }

  void disturb(Rehearsal& flight) {
    const std::string name =
        flight.plan.survey.fleet[random_.below(flight.plan.survey.fleet.size())].name;
    const Eigen::Vector2d point = point_within(random_, 300);
    const field::Circle circle{at_metres(point.x(), point.y()), random_.between(15, 80)};
    const auto post = [&](const std::string& path, const std::string& body) {
      story.push_back(path + " " + body);
      fail_if(flight.post(path, body).status != 200, path + " was refused");
    };
    const std::uint32_t kind = random_.below(10);
    if (kind < 3) {
      post("/drones/" + name + (kind < 2 ? "/recall" : "/lose"), "");
    } else if (kind < 6 && is_clear(flight, circle)) {
      post("/zones", circle_json(circle.centre, circle.radius_m));
      zones_.push_back(circle);
      zoned_s_ = flight.now_s();
    } else if (kind == 6) {
      post("/wind", fmt::format(R"({{"speed_mps":{},"from_degrees":{}}})", random_.below(6),
                                random_.below(360)));
    } else if (kind == 7) {
      post("/sightings",
           fmt::format(R"({{"position":[{},{}]}})", circle.centre.lat, circle.centre.lon));
    } else if (kind > 7 && (zones_.empty() || flight.now_s() > zoned_s_ + 60)) {
      story.emplace_back("restart");
      const double before = flight.situation().coverage;
      flight.restart(random_.between(0, 12));
      fail_if(flight.situation().coverage < before, "a restart lost ground");
    }
  }

  /// Of the spots, and of the drones by the few seconds that it takes them to stop.
  static bool is_clear(const Rehearsal& flight, const field::Circle& zone) {
    const field::Survey& survey = flight.operation->commander().survey();
    for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
      const double clear_m = zone.radius_m + survey.margin_m + 3 * survey.fleet[drone].speed_mps;
      if (field::distance_m(zone.centre, flight.situation().drones[drone].position) < clear_m ||
          field::distance_m(zone.centre, survey.fleet[drone].launch) < clear_m) {
        return false;
      }
    }
    return true;
  }

  void judge(const Rehearsal& flight) {
    const field::Survey& survey = flight.plan.survey;
    const std::vector<field::AircraftSituation>& drones = flight.situation().drones;
    for (const std::string& alarm : flight.situation().alarms) {
      stranded = stranded || alarm.find("STRANDED") != std::string::npos;
    }
    for (const std::string& alarm : flight.situation().alarms) {
      fail_if(!stranded && alarm.find("land it by hand") != std::string::npos,
              "a false alarm: " + alarm);
    }
    const auto height_m = [&](std::size_t drone) {
      return drones[drone].height_m + detail::spot_m_of(survey, drone);
    };
    for (std::size_t one = 0; one < drones.size(); ++one) {
      const field::AircraftSituation& drone = drones[one];
      fail_if(!stranded && drone.status != Status::lost &&
                  drone.battery < survey.reserve_of(one) - 0.02,
              "a reserve was used");
      for (const field::Circle& zone : zones_) {
        fail_if(drone.status != Status::lost &&
                    field::distance_m(zone.centre, drone.position) < zone.radius_m,
                "a zone was entered");
      }
      for (std::size_t other = 0; other < one; ++other) {
        fail_if(!stranded && drone.height_m > 0.1 && drones[other].height_m > 0.1 &&
                    std::abs(height_m(one) - height_m(other)) < 3.9 &&
                    field::distance_m(drone.position, drones[other].position) < 14.9,
                "two drones came too close");
      }
    }
  }

  void fail_if(bool failed, const std::string& what) {
    if (failed && failures.insert(what).second) {
      story.push_back("FAILED: " + what);
    }
  }

  Random random_;
  bool hills_;
  std::filesystem::path log_;
  std::vector<field::Circle> zones_;
  double zoned_s_ = 0;
};

}  // namespace swarmplan::test
