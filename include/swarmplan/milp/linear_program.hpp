#pragma once

#include <fmt/format.h>

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace swarmplan::milp {

/// A variable. Its name is its letter and its indices: `x_k0_3_5`, `u_k0_3`, `y_k0`, `z_3`.
struct Column {
  enum class Kind : char {
    arc = 'x',        ///< How often the drone flies from one node to the other.
    flow = 'f',       ///< What the drone carries on that arc, in the flow form.
    potential = 'u',  ///< The node's rank in the drone's tour, in P1.
    flies = 'y',      ///< Whether the drone takes off.
    visited = 'z'     ///< Whether any drone visits the node, in P3.
  };

  Kind kind = Kind::arc;
  std::uint32_t drone = 0;
  std::uint32_t from = 0;  ///< Or the one node.
  std::uint32_t to = 0;

  auto operator<=>(const Column&) const = default;

  [[nodiscard]] std::string name() const {
    const auto letter = static_cast<char>(kind);
    switch (kind) {
      case Kind::visited:
        return fmt::format("z_{}", from);
      case Kind::flies:
        return fmt::format("y_k{}", drone);
      case Kind::potential:
        return fmt::format("u_k{}_{}", drone, from);
      default:
        return fmt::format("{}_k{}_{}_{}", letter, drone, from, to);
    }
  }
};

/// A column's range is from 0 to `upper`.
struct Domain {
  double upper = 1;
  bool integer = true;
};

struct Term {
  double coefficient = 0;
  Column column{};
};

struct Row {
  enum class Sense : std::uint8_t { at_most, equal, at_least };

  std::string name{};
  std::vector<Term> terms{};
  Sense sense = Sense::equal;
  double bound = 0;
};

enum class Model : std::uint8_t {
  p1,  ///< Least total time that visits every node; tours by Miller, Tucker and Zemlin's rows.
  p2,  ///< The same over any connected walks, with every drone flying.
  p3   ///< Most reward.
};

/// How P2 and P3 keep each walk connected.
enum class Form : std::uint8_t {
  flow,    ///< A flow from the start: O(K n^2) rows.
  subsets  ///< The paper's row for each subset of the nodes.
};

}  // namespace swarmplan::milp
