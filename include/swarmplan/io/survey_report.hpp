#pragma once

#include <string>

#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/survey.hpp"
#include "swarmplan/io/export_options.hpp"
#include "swarmplan/io/text.hpp"
#include "swarmplan/model/linkage.hpp"

namespace swarmplan::io {

/// One HTML file that works offline, on a phone and on paper, with a page for each flight's pilot.
SWARMPLAN_INLINE std::string report_html(const field::SurveyPlan& plan,
                                         const ExportOptions& options);

SWARMPLAN_INLINE std::string report_html(const field::SurveyPlan& plan);

/// The timetable and the headline figures, for a terminal.
SWARMPLAN_INLINE std::string summary_text(const field::SurveyPlan& plan,
                                          const ExportOptions& options);

SWARMPLAN_INLINE std::string summary_text(const field::SurveyPlan& plan);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/reports/summary.hpp"
#include "swarmplan/io/reports/survey_page.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE std::string report_html(const field::SurveyPlan& plan,
                                         const ExportOptions& options) {
  return detail::SurveyReport(plan, options).html();
}

SWARMPLAN_INLINE std::string report_html(const field::SurveyPlan& plan) {
  return report_html(plan, ExportOptions{});
}

SWARMPLAN_INLINE std::string summary_text(const field::SurveyPlan& plan,
                                          const ExportOptions& options) {
  return detail::summary_of(plan, {options.imperial});
}

SWARMPLAN_INLINE std::string summary_text(const field::SurveyPlan& plan) {
  return summary_text(plan, ExportOptions{});
}

}  // namespace swarmplan::io
#endif
