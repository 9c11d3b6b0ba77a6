#pragma once

#include <filesystem>
#include <variant>

#include "swarmplan/io/text.hpp"
#include "swarmplan/model/linkage.hpp"
#include "swarmplan/model/validate.hpp"

namespace swarmplan::io {

/// A problem file holds points in the plane, points in space, or a matrix.
using AnyProblem =
    std::variant<PointProblem, Problem<PointGraph<double, 3>>, Problem<MatrixGraph<>>>;

/// Reads and validates a `swarmplan.problem` file.
SWARMPLAN_INLINE AnyProblem read_problem(const std::filesystem::path& path,
                                         Warnings* warnings = nullptr);

/// The same, for a caller that needs points in the plane.
SWARMPLAN_INLINE PointProblem read_point_problem(const std::filesystem::path& path,
                                                 Warnings* warnings = nullptr);

}  // namespace swarmplan::io

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_IO)
#include "swarmplan/io/json/problem_json.hpp"

namespace swarmplan::io {

SWARMPLAN_INLINE AnyProblem read_problem(const std::filesystem::path& path, Warnings* warnings) {
  return detail::read_text_file(path, limits::problem_file_bytes, warnings, detail::parse_problem);
}

SWARMPLAN_INLINE PointProblem read_point_problem(const std::filesystem::path& path,
                                                 Warnings* warnings) {
  AnyProblem problem = read_problem(path, warnings);
  if (!std::holds_alternative<PointProblem>(problem)) {
    detail::refuse("{}: this needs nodes with two coordinates each", path.string());
  }
  return std::get<PointProblem>(std::move(problem));
}

}  // namespace swarmplan::io
#endif
