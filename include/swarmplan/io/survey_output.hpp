#pragma once

#include <filesystem>

#include "swarmplan/io/mission_files.hpp"
#include "swarmplan/io/survey_file.hpp"
#include "swarmplan/io/survey_report.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// Writes `plan.json`, `report.html`, `missions/` and, with an outlook, the belief after the plan.
/// Earlier output is replaced whole or not at
/// all, and other files in the folder are kept. `extra` is merged into `plan.json`. Returns the
/// plan's warnings and those of the export. Throws InputError where `mission_files` does.
SWARMPLAN_INLINE Warnings write_survey(const std::filesystem::path& folder, field::SurveyPlan plan,
                                       const ExportOptions& options = {},
                                       const nlohmann::json& extra = nlohmann::json::object());

/// The options that a `plan.json` was written with, so that its replan can be written alike.
SWARMPLAN_INLINE ExportOptions read_export_options(const std::filesystem::path& path);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/missions/mission_set.hpp"
#include "swarmplan/io/reports/belief_files.hpp"
#include "swarmplan/io/storage/survey_folder.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE Warnings write_survey(const std::filesystem::path& folder, field::SurveyPlan plan,
                                       const ExportOptions& options, const nlohmann::json& extra) {
  detail::require_no_foreign_missions(folder);
  check_export_options(options);
  plan = detail::cleared_for_export(plan);
  detail::MissionSet missions(plan, options);
  plan.warnings.insert(plan.warnings.end(), missions.warnings.begin(), missions.warnings.end());
  nlohmann::json json = extra;
  json.update(survey_plan_json(plan));
  json["export"] = {{"dji_model", options.dji_model}};
  if (options.autopilot) {
    json["export"]["autopilot"] = options.autopilot == Autopilot::px4 ? "px4" : "ardupilot";
  }
  if (options.imperial) {
    json["export"]["imperial"] = true;
  }
  std::map<std::string, std::string> files{{"plan.json", detail::json_text(json)},
                                           {"report.html", report_html(plan, options)}};
  if (plan.outlook) {
    files.merge(detail::belief_files(plan.survey, *plan.outlook));
  }
  for (auto& [name, bytes] : missions.contents) {
    files["missions/" + name] = std::move(bytes);
  }
  detail::FolderUpdate(folder, detail::is_survey_output).apply(files);
  for (std::string& warning : plan.warnings) {
    warning = detail::Units{options.imperial}.in_words(warning);
  }
  return plan.warnings;
}

SWARMPLAN_INLINE ExportOptions read_export_options(const std::filesystem::path& path) {
  return detail::read_text_file(
      path, limits::problem_file_bytes, nullptr, [](std::string_view text, Warnings&) {
        const nlohmann::json json = detail::parse_json(text);
        const detail::JsonField root(json);
        return root.has("export")
                   ? ExportOptions{root["export"]["dji_model"].text(),
                                   detail::find_autopilot(root["export"].text("autopilot")),
                                   root["export"].flag("imperial")}
                   : ExportOptions{};
      });
}

}  // namespace swarmplan::io
#endif
