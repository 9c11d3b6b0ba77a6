#pragma once

#include "swarmplan/io/mission_files.hpp"
#include "swarmplan/io/storage/output_folder.hpp"
#include "swarmplan/io/survey_file.hpp"
#include "swarmplan/io/survey_report.hpp"

namespace swarmplan {
namespace detail {

/// Whether a file has a name that `write_survey` gives.
inline bool is_survey_output(const fs::path& relative) {
  const std::string name = relative.filename().string();
  if (relative.parent_path() != "missions") {
    return relative == "plan.json" || relative == "report.html";
  }
  const std::string stem = relative.stem().string();
  const std::string_view numberless =
      std::string_view(stem).substr(0, stem.find_last_not_of("0123456789") + 1);
  return name.find_first_of("0123456789") == 0 && numberless.ends_with("-flight-");
}

/// A mission that we did not write is neither deleted nor left among ours.
inline void require_no_foreign_missions(const fs::path& folder) {
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "missions", absent)) {
    const std::string extension = lower_case(entry.path().extension().string());
    if ((extension == ".plan" || extension == ".waypoints" || extension == ".kmz" ||
         extension == ".csv") &&
        !entry.path().filename().string().starts_with('.') &&
        !is_survey_output("missions" / entry.path().filename())) {
      refuse(
          "{}: a pilot could take this for a mission of the new plan; move it, or choose another "
          "folder",
          entry.path().string());
    }
  }
}

}  // namespace detail

namespace io {

/// Writes `plan.json`, `report.html` and `missions/`. Earlier output is replaced whole or not at
/// all, and other files in the folder are kept. `extra` is merged into `plan.json`. Returns the
/// plan's warnings and those of the export.
inline Warnings write_survey(const std::filesystem::path& folder, field::SurveyPlan plan,
                             const ExportOptions& options = {},
                             const nlohmann::json& extra = nlohmann::json::object()) {
  detail::require_no_foreign_missions(folder);
  MissionFiles missions = mission_files(plan, options);
  plan.warnings.insert(plan.warnings.end(), missions.warnings.begin(), missions.warnings.end());
  nlohmann::json json = extra;
  json.update(survey_plan_json(plan));
  std::map<std::string, std::string> files{{"plan.json", detail::json_text(json)},
                                           {"report.html", report_html(plan)}};
  for (auto& [name, bytes] : missions.contents) {
    files["missions/" + name] = std::move(bytes);
  }
  detail::FolderUpdate(folder, detail::is_survey_output).apply(files);
  return plan.warnings;
}

}  // namespace io
}  // namespace swarmplan
