#pragma once

#include <filesystem>
#include <sstream>

#include "swarmplan/io/text/strings.hpp"
#include "swarmplan/milp/solution.hpp"

namespace swarmplan::io {

/// `milp::read_solution` for a file in any encoding. None if the solver found no solution.
template <Graph G>
auto read_solution(const std::filesystem::path& path, const milp::Formulation<G>& formulation) {
  return detail::at_place(path.string(), [&] {
    Warnings unwanted;
    std::istringstream in(
        detail::decode(detail::read_bytes(path, limits::problem_file_bytes), unwanted));
    return milp::read_solution(in, formulation);
  });
}

}  // namespace swarmplan::io
