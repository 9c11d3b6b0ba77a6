#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace swarmplan::detail {

/// A matching and the nested blossoms over it. Ids below the vertex count are single vertices.
class BlossomForest {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = UINT32_MAX;

  /// An edge between two vertices, with a direction.
  struct Link {
    Id from = none;
    Id to = none;

    [[nodiscard]] Link reversed() const { return {to, from}; }
  };

  /// One step round a blossom's odd cycle: a child, and the edge from it to the next. The cycle
  /// begins at the child that holds the base, so the links at odd places are the matched ones.
  struct Step {
    Id child;
    Link link;
  };

  explicit BlossomForest(Id vertex_count)
      : mate(vertex_count, none),
        top(vertex_count),
        parent(2 * std::size_t{vertex_count}, none),
        base(parent.size()),
        cycles_(vertex_count),
        vertex_count_(vertex_count),
        next_id_(vertex_count) {
    std::iota(top.begin(), top.end(), 0U);
    std::iota(base.begin(), base.end(), 0U);
  }

  std::vector<Id> mate;    ///< By vertex.
  std::vector<Id> top;     ///< By vertex: the outermost blossom that holds it.
  std::vector<Id> parent;  ///< By blossom.
  std::vector<Id> base;    ///< By blossom: the one vertex that is not matched inside it.

  [[nodiscard]] bool is_vertex(Id blossom) const { return blossom < vertex_count_; }

  template <class Visit>
  void for_each_vertex(Id blossom, const Visit& visit) const {
    if (is_vertex(blossom)) {
      visit(blossom);
      return;
    }
    for (const Step& step : cycles_[blossom - vertex_count_]) {
      for_each_vertex(step.child, visit);
    }
  }

  Id shrink(std::vector<Step> cycle) {
    Id blossom = next_id_;
    if (spare_ids_.empty()) {
      ++next_id_;
    } else {
      blossom = spare_ids_.back();
      spare_ids_.pop_back();
    }
    base[blossom] = base[cycle.front().child];
    for (const Step& step : cycle) {
      parent[step.child] = blossom;
    }
    cycles_[blossom - vertex_count_] = std::move(cycle);
    make_outermost(blossom);
    return blossom;
  }

  /// Dissolves an outermost blossom, and returns its cycle.
  std::vector<Step> expand(Id blossom) {
    std::vector<Step> cycle = std::move(cycles_[blossom - vertex_count_]);
    for (const Step& step : cycle) {
      make_outermost(step.child);
    }
    spare_ids_.push_back(blossom);
    return cycle;
  }

  /// Rematches the inside of a blossom so that `vertex` becomes its base.
  void rebase(Id blossom, Id vertex) {
    if (base[blossom] == vertex) {
      return;
    }
    Id holder = vertex;
    while (parent[holder] != blossom) {
      holder = parent[holder];
    }
    rebase(holder, vertex);
    std::vector<Step>& cycle = cycles_[blossom - vertex_count_];
    std::ranges::rotate(cycle, std::ranges::find(cycle, holder, &Step::child));
    for (std::size_t place = 1; place < cycle.size(); place += 2) {
      const Link link = cycle[place].link;
      rebase(cycle[place].child, link.from);
      rebase(cycle[place + 1].child, link.to);
      match(link);
    }
    base[blossom] = vertex;
  }

  void match(Link link) {
    mate[link.from] = link.to;
    mate[link.to] = link.from;
  }

 private:
  void make_outermost(Id blossom) {
    parent[blossom] = none;
    for_each_vertex(blossom, [&](Id vertex) { top[vertex] = blossom; });
  }

  std::vector<std::vector<Step>> cycles_;
  std::vector<Id> spare_ids_;
  Id vertex_count_;
  Id next_id_;
};

}  // namespace swarmplan::detail
