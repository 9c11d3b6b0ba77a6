#pragma once

#include "swarmplan/io/storage/output_folder.hpp"
#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

/// Whether a file has a name that `write_survey` gives.
inline bool is_survey_output(const fs::path& relative) {
  const std::string name = relative.filename().string();
  if (relative.parent_path() != "missions") {
    return relative == "plan.json" || relative == "report.html" ||
           relative == "areas-after.geojson" || relative == "belief-after.asc" ||
           relative == "belief-after.prj";
  }
  const std::string stem = replaced(relative.stem().string() + ".", "-fence.", ".");
  const std::string_view numberless =
      std::string_view(stem).substr(0, stem.find_last_not_of("0123456789", stem.size() - 2) + 1);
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

}  // namespace swarmplan::detail
