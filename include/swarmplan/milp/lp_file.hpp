#pragma once

#include <array>
#include <iterator>
#include <ostream>
#include <set>
#include <vector>

#include "swarmplan/milp/formulation.hpp"

namespace swarmplan {
namespace detail {

/// Writes CPLEX LP text through a small buffer, in lines short enough for every reader.
class LpWriter {
 public:
  explicit LpWriter(std::ostream& out) : out_(&out) {}

  void line(std::string_view text) {
    buffer_.append(text);
    buffer_ += '\n';
    if (buffer_.size() > (1U << 16U)) {
      flush();
    }
  }

  void objective(const milp::Row& row) {
    expression(row);
    line("");
  }

  void constraint(const milp::Row& row) {
    constexpr std::array senses{"<=", "=", ">="};
    expression(row);
    line(fmt::format(" {} {}", senses.at(static_cast<std::size_t>(row.sense)), row.bound));
  }

  void flush() {
    *out_ << buffer_;
    buffer_.clear();
  }

 private:
  void expression(const milp::Row& row) {
    fmt::format_to(std::back_inserter(buffer_), " {}:", row.name);
    if (row.terms.empty()) {
      buffer_ += " 0 y_k0";  // The format has no empty rows.
    }
    std::size_t written = 0;
    for (const milp::Term& term : row.terms) {
      if (++written % 5 == 0) {
        line("");
      }
      buffer_ += term.coefficient < 0 ? " - " : " + ";
      if (const double size = std::abs(term.coefficient); size != 1) {
        fmt::format_to(std::back_inserter(buffer_), "{} ", size);
      }
      buffer_ += term.column.name();
    }
  }

  std::ostream* out_;
  std::string buffer_;
};

/// The columns as a solver numbers them: in the order that the LP file first names them.
template <Graph G>
std::vector<milp::Column> columns_in_file_order(const milp::Formulation<G>& formulation) {
  std::vector<milp::Column> columns;
  std::set<milp::Column> seen;
  const auto note = [&](const milp::Column& column) {
    if (seen.insert(column).second) {
      columns.push_back(column);
    }
  };
  const auto note_row = [&](const milp::Row& row) {
    if (row.terms.empty()) {
      note({milp::Column::Kind::flies});
    }
    for (const milp::Term& term : row.terms) {
      note(term.column);
    }
  };
  note_row(formulation.objective());
  formulation.for_each_row(note_row);
  return columns;
}

}  // namespace detail

namespace milp {

/// Streams the model as a CPLEX LP file, which CBC, GLPK, HiGHS and the commercial solvers read.
template <Graph G>
void write_lp(std::ostream& out, const Formulation<G>& formulation) {
  detail::LpWriter writer(out);
  writer.line("\\ swarmplan: x_kK_I_J counts drone K's flights from node I to node J");
  writer.line(formulation.maximises() ? "Maximize" : "Minimize");
  writer.objective(formulation.objective());
  writer.line("Subject To");
  formulation.for_each_row([&](const Row& row) { writer.constraint(row); });
  writer.line("Bounds");
  formulation.for_each_column([&](const Column& column, const Domain& domain) {
    if (domain.upper < detail::infinity) {
      writer.line(fmt::format(" 0 <= {} <= {}", column.name(), domain.upper));
    }
  });
  writer.line("Generals");
  formulation.for_each_column([&](const Column& column, const Domain& domain) {
    if (domain.integer) {
      writer.line(" " + column.name());
    }
  });
  writer.line("End");
  writer.flush();
}

}  // namespace milp
}  // namespace swarmplan
