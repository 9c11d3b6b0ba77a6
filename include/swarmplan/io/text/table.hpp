#pragma once

#include <array>
#include <string>
#include <vector>

#include "swarmplan/io/text/strings.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

struct TableRow {
  std::size_t line = 0;
  std::vector<std::string> cells{};

  /// Empty past the end.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

/// Reads delimited text as spreadsheets save it. A blank as the delimiter stands for any run of
/// blanks. Empty rows and `#` comments are left out.
class TableReader {
 public:
  TableReader(std::string_view text, char delimiter, std::size_t most_rows)
      : rest_(text), delimiter_(delimiter) {
    while (!rest_.empty() && rows.size() < most_rows) {
      TableRow row = read_row();
      while (!row.cells.empty() && row.cells.back().empty()) {
        row.cells.pop_back();
      }
      // A header may begin with a column called "#".
      const bool comment = row.cell(0).starts_with('#') && (row.cell(0) != "#" || delimiter == ' ');
      if (!row.cells.empty() && !comment) {
        rows.push_back(std::move(row));
      }
    }
  }

  std::vector<TableRow> rows;

 private:
  static constexpr std::size_t most_columns = 1000;

  [[nodiscard]] bool parts(char byte) const {
    return byte == delimiter_ || (delimiter_ == ' ' && byte == '\t');
  }

  TableRow read_row() {
    TableRow row{.line = line_};
    for (bool more = true; more;) {
      while (!rest_.empty() &&
             (rest_.front() == ' ' || (delimiter_ == ' ' && parts(rest_.front())))) {
        rest_.remove_prefix(1);
      }
      if (std::string cell = read_cell(); row.cells.size() < most_columns) {
        row.cells.push_back(std::move(cell));
      }
      more = !rest_.empty() && parts(rest_.front());
      rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
    }
    ++line_;
    return row;
  }

  /// A quote opens only at the start of a cell, so that 12°30'15"N needs none.
  std::string read_cell() {
    std::string cell;
    bool quoted = rest_.starts_with('"');
    for (rest_.remove_prefix(quoted ? 1 : 0); !rest_.empty(); rest_.remove_prefix(1)) {
      const char byte = rest_.front();
      if (quoted && rest_.starts_with("\"\"")) {
        rest_.remove_prefix(1);
      } else if (quoted && byte == '"') {
        quoted = false;
        continue;
      } else if (!quoted && (parts(byte) || byte == '\n' || byte == '\r')) {
        break;
      }
      line_ += byte == '\n' ? 1 : 0;
      cell += byte;
    }
    return std::string(trimmed(cell));
  }

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
};

/// Reads a table with whichever delimiter gives most rows for which `makes_sense` holds.
template <class Predicate>
std::vector<TableRow> read_table(std::string_view text, std::size_t most_rows,
                                 Predicate makes_sense) {
  char best = ',';
  std::ptrdiff_t most = 0;
  for (const char delimiter : {';', '\t', '|', ',', ' '}) {
    const auto count = std::ranges::count_if(
        TableReader(text.substr(0, 1U << 16U), delimiter, 60).rows, makes_sense);
    if (count > most) {
      most = count;
      best = delimiter;
    }
  }
  std::vector<TableRow> rows = TableReader(text, best, most_rows + 1).rows;
  if (rows.size() > most_rows) {
    refuse("it has more rows than the limit of {}", most_rows);
  }
  return rows;
}

}  // namespace swarmplan::detail
