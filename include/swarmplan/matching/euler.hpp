#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace swarmplan::detail {

/// A multigraph in which every vertex ends up with even degree.
class EulerGraph {
 public:
  explicit EulerGraph(std::size_t vertex_count)
      : first_arc_(vertex_count, none), seen_(vertex_count) {
    arcs_.reserve(4 * vertex_count);
  }

  void add_edge(std::size_t one, std::size_t other) {
    add_arc(one, other);
    add_arc(other, one);
  }

  /// Walks an Euler circuit of `start`'s component (Hierholzer), and returns the vertices in the
  /// order first met. It uses the component up: a second call on it returns nothing.
  std::vector<std::size_t> shortcut_circuit(std::size_t start) {
    std::vector<std::size_t> order;
    stack_.assign(1, start);
    while (!stack_.empty()) {
      const std::size_t vertex = stack_.back();
      std::size_t& arc = first_arc_[vertex];
      while (arc != none && arcs_[arc].used) {
        arc = arcs_[arc].next;
      }
      if (arc != none) {
        arcs_[arc].used = arcs_[arc ^ 1U].used = true;
        stack_.push_back(arcs_[arc].to);
        continue;
      }
      stack_.pop_back();
      if (!seen_[vertex]) {
        seen_[vertex] = true;
        order.push_back(vertex);
      }
    }
    return order;
  }

 private:
  static constexpr std::size_t none = SIZE_MAX;

  struct Arc {
    std::size_t to;
    std::size_t next;
    bool used;
  };

  void add_arc(std::size_t from, std::size_t to) {
    arcs_.push_back({to, first_arc_[from], false});
    first_arc_[from] = arcs_.size() - 1;
  }

  std::vector<std::size_t> first_arc_;
  std::vector<Arc> arcs_;
  std::vector<bool> seen_;
  std::vector<std::size_t> stack_;
};

}  // namespace swarmplan::detail
