#pragma once

#include <memory>
#include <string>
#include <vector>

#include "swarmplan/field/survey_commander.hpp"
#include "swarmplan/field/verdict/plan_id.hpp"
#include "swarmplan/link/operation/fleet_clock.hpp"
#include "swarmplan/link/operation/log_file.hpp"
#include "swarmplan/link/operation/log_json.hpp"

namespace swarmplan::detail {

/// All that must outlive a crash. Each change is a line of the log before anything is sent because
/// of it, and a restart applies the lines again.
class Journal {
 public:
  Journal(const field::SurveyPlan& plan, const field::SurveyCommanderOptions& options)
      : clock(plan.survey.fleet.size()),
        commander_(plan, options),
        plan_(plan),
        plan_id_(id_of(plan)),
        aboard_(plan.survey.fleet.size()) {}

  FleetClock clock;
  std::vector<std::string> faults;  ///< Of the log's disk.

  [[nodiscard]] const field::SurveyCommander& commander() const { return commander_; }
  [[nodiscard]] const Stowage& aboard(std::size_t drone) const { return aboard_[drone]; }
  /// The last that was accepted.
  [[nodiscard]] const field::SurveyPlan& plan() const { return plan_; }
  /// It grows with every change but a report.
  [[nodiscard]] std::size_t version() const { return version_; }

  /// Goes on from the file, if it has anything; returns whether it had.
  bool keep_in(const fs::path& path) {
    auto file = std::make_unique<LogFile>(path);
    const Json heading{{"format", "swarmplan.flight-log"}, {"version", 1}, {"plan", plan_id_}};
    std::string text = file->read();
    // A line that a crash cut short was never acted on. Nothing is cut from a file that is refused.
    const std::size_t whole = text.rfind('\n') + 1;
    if (whole == 0 && !json_text(heading).starts_with(text)) {
      refuse("{}: it is no flight log, or its line ends have been changed", path.string());
    }
    text.resize(whole);
    at_place(path.string(), [&] { replay(text); });
    file->cut_to(text.size());
    if (text.empty()) {
      file->append(heading, true);
    }
    file_ = std::move(file);
    return !text.empty();
  }

  void replay(std::string_view text) {
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(text.size(), line.size() + 1));
      if (number > 1 && line.find_first_not_of(" \t\r") == std::string_view::npos) {
        continue;
      }
      at_place(fmt::format("line {}", number), [&] {
        const Json entry = parse_json(line);
        number == 1 ? check_heading(JsonField(entry)) : apply(JsonField(entry));
      });
    }
  }

  /// Returns why the commander turns it away, if it does. Such a report is logged too, as it may
  /// help to outvote a wrong position.
  std::optional<std::string> report(const field::AircraftReport& report, double boot_s) {
    log({{"drone", report.drone}, {"report", report_json(report)}, {"boot_s", boot_s}}, false);
    return commander_.report(report, report.time_s);
  }

  /// An entry with `lose` or `recall` and a `drone`, or with a `zone`, `wind` or `sighting`. Throws
  /// InputError, and changes nothing, if it is malformed.
  void enter(const Json& entry) {
    apply(JsonField(entry));
    log(entry, true);
  }

  void accept(const field::Proposal& proposal) {
    commander_.accept(proposal);
    plan_ = proposal.plan;
    ++version_;
    log({{"accept", proposal_json(proposal)}}, true);
  }

  /// With what `entry` says has become of the drone's order: `loaded`, `begun` or `withdrawn`.
  void stow(std::size_t drone, const Stowage& aboard, Json entry = Json::object()) {
    entry["drone"] = drone;
    entry["aboard"] = stowage_json(aboard);
    enter(entry);
  }

 private:
  void check_heading(const JsonField& heading) const {
    if (!heading.has("format")) {
      refuse("it is no flight log");
    }
    require_format(heading, "swarmplan.flight-log");
    if (heading["plan"].text() != plan_id_) {
      refuse("it is the log of plan {}, not of {}; move it, or choose another folder",
             excerpt(heading["plan"].text()), plan_id_);
    }
  }

  void apply(const JsonField& entry) {
    entry.allow_only({"drone", "report", "boot_s", "lose", "recall", "zone", "wind", "sighting",
                      "accept", "aboard", "loaded", "begun", "withdrawn"});
    if (entry.has("drone")) {
      apply_to_drone(entry);
    } else if (entry.has("zone")) {
      commander_.add_zone(region_from(entry["zone"]));
    } else if (entry.has("wind")) {
      commander_.set_wind(wind_from(entry["wind"]));
    } else if (entry.has("sighting")) {
      commander_.add_sighting(sighting_from(entry["sighting"]));
    } else {
      accept(proposal_from(entry["accept"]));
    }
    version_ += entry.has("report") ? 0U : 1U;
  }

  void apply_to_drone(const JsonField& entry) {
    const std::size_t drone = entry["drone"].whole();
    if (drone >= aboard_.size()) {
      entry["drone"].must_be(fmt::format("below {}", aboard_.size()));
    }
    if (entry.has("report")) {
      const field::AircraftReport report = report_from(drone, entry["report"]);
      require_between("a report's time", report.time_s, 0, 1e9);
      clock.resume(drone, entry["boot_s"].number(), report.time_s);
      commander_.report(report, report.time_s);
    }
    if (entry.flag("lose")) {
      commander_.lose(drone);
    }
    if (entry.flag("recall")) {
      commander_.recall(drone);
    }
    if (entry.flag("loaded")) {
      commander_.confirm_loaded(drone);
    }
    if (entry.flag("begun")) {
      commander_.confirm_begun(drone);
    }
    if (const std::optional<double> retry_s = entry.number("withdrawn")) {
      commander_.withdraw(drone, *retry_s);
    }
    if (entry.has("aboard")) {
      aboard_[drone] = stowage_from(entry["aboard"]);
    }
  }

  /// A full disk must not end the flight. The log stops, so that it is whole as far as it goes.
  void log(const Json& entry, bool synced) {
    try {
      if (file_ && faults.empty()) {
        file_->append(entry, synced);
      }
    } catch (const fs::filesystem_error& error) {
      faults.push_back(
          fmt::format("the log cannot be written ({}), so a restart would not know of what follows",
                      error.code().message()));
    }
  }

  field::SurveyCommander commander_;
  field::SurveyPlan plan_;
  std::string plan_id_;
  std::vector<Stowage> aboard_;
  std::size_t version_ = 0;
  std::unique_ptr<LogFile> file_;
};

}  // namespace swarmplan::detail
