#pragma once

#include <algorithm>
#include <charconv>
#include <istream>
#include <iterator>
#include <map>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <vector>

#include "swarmplan/model/error.hpp"

namespace swarmplan::detail {

/// What a solver wrote, whichever solver it was.
class SolutionFile {
 public:
  explicit SolutionFile(std::istream& in) {
    std::string text(std::istreambuf_iterator<char>(in), {});
    std::ranges::replace(text, '\r', '\n');
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line.starts_with("\xEF\xBB\xBF") ? line.substr(3) : line);
      if (Words split{std::istream_iterator<std::string>(words), {}}; !split.empty()) {
        lines_.push_back(std::move(split));
      }
    }
    const Words first = lines_.empty() ? Words{""} : lines_.front();
    if (first.front() == "Model") {
      read_highs();
    } else if (first.front() == "Problem:") {
      read_glpk_report();
    } else if (first.front() == "c" || first.front() == "s") {
      read_glpk_raw();
    } else if (has(first, "objective")) {
      read_cbc();
    } else {
      refuse("it begins with '{}', which is not how CBC, GLPK or HiGHS begin a solution",
             first.front().substr(0, 40));
    }
  }

  bool infeasible = false;
  std::map<std::string, double> by_name;
  std::map<std::size_t, double> by_number;  ///< GLPK's raw form has numbers, from 1, for names.
  std::optional<double> objective;

 private:
  using Words = std::vector<std::string>;

  static bool has(const Words& words, std::string_view word) {
    return std::ranges::find(words, word) != words.end();
  }

  static double number(const Words& words, std::size_t place) {
    const std::string text = place < words.size() ? words[place] : "";
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) {
      refuse("the line of '{}' has '{}' where a number belongs", words.front(), text);
    }
    return value;
  }

  [[noreturn]] static void refuse_unsolved() {
    refuse("the solver stopped before it had an integer solution, or a proof that there is none");
  }

  void read_cbc() {
    const Words& status = lines_.front();
    infeasible = has(status, "Infeasible") || has(status, "infeasible");
    if (infeasible) {
      return;
    }
    if (has(status, "(no") || has(status, "Unbounded")) {
      refuse_unsolved();
    }
    if (status.size() < 2 || status[status.size() - 2] != "value") {
      refuse("its first line does not end in an objective value");
    }
    objective = number(status, status.size() - 1);
    for (const Words& line : std::span(lines_).subspan(1)) {
      const std::size_t name = line.front() == "**" ? 2 : 1;
      const double value = number(line, name + 1);
      by_name[line[name]] = value;
    }
  }

  void read_highs() {
    infeasible = lines_.size() > 1 && has(lines_[1], "Infeasible");
    bool feasible = false;
    bool in_columns = false;
    for (const Words& line : lines_) {
      if (line.front() == "#" && in_columns) {
        break;
      }
      if (in_columns) {
        by_name[line.front()] = number(line, 1);
      } else if (line.front() == "Objective") {
        objective = number(line, 1);
      }
      feasible = feasible || line.front() == "Feasible";
      in_columns = in_columns || (feasible && has(line, "Columns"));
    }
    if (!infeasible && !in_columns) {
      refuse_unsolved();
    }
  }

  /// From `glpsol -o`. A long name stands on a line of its own; a star marks an integer column.
  void read_glpk_report() {
    bool in_columns = false;
    Words entry;
    for (const Words& line : lines_) {
      if (line.front() == "Status:") {
        infeasible = has(line, "EMPTY");
        if (!infeasible && (!has(line, "INTEGER") || has(line, "UNDEFINED"))) {
          refuse_unsolved();
        }
      } else if (line.front() == "Objective:") {
        objective = number(line, 3);
      } else if (line.front() == "Integer") {
        break;
      } else if (in_columns && !line.front().starts_with("--")) {
        std::ranges::remove_copy(line, std::back_inserter(entry), "*");
        if (entry.size() > 2) {
          by_name[entry[1]] = number(entry, 2);
          entry.clear();
        }
      }
      in_columns = in_columns || has(line, "Column");
    }
  }

  /// From `glpsol -w`.
  void read_glpk_raw() {
    for (const Words& line : lines_) {
      if (line.front() == "s") {
        infeasible = has(line, "n");
        if (!has(line, "mip") || has(line, "u")) {
          refuse_unsolved();
        }
        objective = number(line, 5);
      } else if (line.front() == "j") {
        by_number[static_cast<std::size_t>(std::clamp(number(line, 1), 0.0, 1e15))] =
            number(line, 2);
      }
    }
  }

  std::vector<Words> lines_;
};

}  // namespace swarmplan::detail
