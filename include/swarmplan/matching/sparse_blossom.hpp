#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include "swarmplan/matching/blossom_forest.hpp"

namespace swarmplan::detail {

/// Edmonds' primal-dual algorithm for a minimum-cost perfect matching, on a sparse graph that is
/// known to have one. One alternating tree grows at a time. Its duals all move at unit rate, so
/// they are stored relative to a clock, and a heap holds the times at which something gets tight.
class SparseBlossom {
 public:
  using Id = BlossomForest::Id;
  using Cost = std::int64_t;
  struct Edge {
    Id from;
    Id to;
    Cost cost;  ///< Even, so that every dual stays whole.
  };

  SparseBlossom(Id vertex_count, std::span<const Edge> edges)
      : forest_(vertex_count),
        potential_(vertex_count),
        first_arc_(vertex_count + 1),
        arcs_(2 * edges.size()),
        labels_(forest_.parent.size()) {
    index_arcs(edges);
    match_greedily();
    for (Id vertex = 0; vertex < vertex_count; ++vertex) {
      if (forest_.mate[vertex] == none) {
        augment_from(vertex);
      }
    }
    sum_nested_duals();
  }

  [[nodiscard]] const std::vector<Id>& mates() const { return forest_.mate; }

  /// A vertex's dual plus those of the blossoms round it.
  [[nodiscard]] Cost potential(Id vertex) const { return potential_[vertex]; }

  /// The matching stays optimal when an edge is added whose reduced cost is not negative.
  [[nodiscard]] Cost reduced_cost(const Edge& edge) const {
    const Cost across = edge.cost - potential_[edge.from] - potential_[edge.to];
    if (forest_.top[edge.from] != forest_.top[edge.to]) {
      return across;
    }
    Id left = edge.from;
    Id right = edge.to;
    while (left != right) {
      Id& deeper = nests_[left].depth >= nests_[right].depth ? left : right;
      deeper = forest_.parent[deeper];
    }
    return across + 2 * nests_[left].dual;
  }

 private:
  using Link = BlossomForest::Link;
  using Step = BlossomForest::Step;
  static constexpr Id none = BlossomForest::none;
  /// Rates at which a dual moves.
  static constexpr Cost even = 1;
  static constexpr Cost odd = -1;
  static constexpr Cost unlabelled = 0;

  struct Arc {
    Id to;
    Cost cost;
  };
  struct Label {
    Cost rate = unlabelled;
    Cost dual = 0;  ///< Less rate x clock.
    Link entry{};   ///< From the parent in the tree.
    Id mark = 0;
  };
  struct Nest {
    Id depth = 0;   ///< 0 until known.
    Cost dual = 0;  ///< Summed over this blossom and all round it.
  };
  /// An edge gets tight, or (`to` is none) the dual of the odd blossom `from` reaches zero.
  struct Event {
    Cost time;
    Id from;
    Id to;
    Cost cost;

    bool operator<(const Event& other) const {
      return std::tie(other.time, other.from, other.to) < std::tie(time, from, to);
    }
  };

  void index_arcs(std::span<const Edge> edges) {
    for (const Edge& edge : edges) {
      ++first_arc_[edge.from];
      ++first_arc_[edge.to];
    }
    std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
    for (const Edge& edge : edges) {
      arcs_[--first_arc_[edge.from]] = {edge.to, edge.cost};
      arcs_[--first_arc_[edge.to]] = {edge.from, edge.cost};
    }
  }

  [[nodiscard]] std::span<const Arc> arcs_of(Id vertex) const {
    return std::span(arcs_).subspan(first_arc_[vertex],
                                    first_arc_[vertex + 1] - first_arc_[vertex]);
  }

  /// Raises each dual as far as it will go, and matches along the edges that this makes tight.
  void match_greedily() {
    for (Id vertex = 0; vertex < potential_.size(); ++vertex) {
      potential_[vertex] = std::ranges::min(arcs_of(vertex), {}, &Arc::cost).cost / 2;
    }
    for (Id vertex = 0; vertex < potential_.size(); ++vertex) {
      if (forest_.mate[vertex] != none) {
        continue;
      }
      const Arc tightest = std::ranges::min(arcs_of(vertex), {}, [&](const Arc& arc) {
        return std::pair(arc.cost - potential_[arc.to], forest_.mate[arc.to] != none);
      });
      potential_[vertex] = tightest.cost - potential_[tightest.to];
      if (forest_.mate[tightest.to] == none) {
        forest_.match({vertex, tightest.to});
      }
    }
  }

  void augment_from(Id root) {
    clock_ = 0;
    label(root, even, {});
    watch_vertices(root);
    while (!handle_next_event()) {
    }
    for (const Id blossom : labelled_) {
      if (forest_.parent[blossom] == none) {
        set_rate(blossom, unlabelled);
      }
    }
    labelled_.clear();
    events_.clear();
    latest_augmentation_ = INT64_MAX;
  }

  /// Returns whether the matching grew.
  bool handle_next_event() {
    std::pop_heap(events_.begin(), events_.end());
    const Event event = events_.back();
    events_.pop_back();
    if (event.to == none) {
      const Label& blossom = labels_[event.from];
      if (blossom.rate == odd && blossom.dual == event.time) {
        clock_ = event.time;
        expand(event.from);
      }
      return false;
    }
    if (tight_time(event.from, event.to, event.cost) != event.time) {
      return false;  // The tree has changed since this was queued.
    }
    clock_ = event.time;
    const Link link{event.from, event.to};
    const Id reached = forest_.top[link.to];
    if (labels_[reached].rate == even) {
      shrink(link);
    } else if (forest_.mate[forest_.base[reached]] == none) {
      augment(link);
      return true;
    } else {
      grow(link);
    }
    return false;
  }

  /// When an edge out of an even vertex gets tight; never, if it is not getting tighter.
  [[nodiscard]] Cost tight_time(Id from, Id to, Cost cost) const {
    const Cost rate = labels_[forest_.top[to]].rate;
    if (rate == odd || forest_.top[from] == forest_.top[to]) {
      return INT64_MAX;
    }
    const Cost slack = cost - potential_[from] - potential_[to];
    return rate == even ? slack / 2 : slack;
  }

  void queue(const Event& event) {
    if (event.time == INT64_MAX || event.time > latest_augmentation_) {
      return;
    }
    if (event.to != none && forest_.mate[event.to] == none &&
        labels_[forest_.top[event.to]].rate == unlabelled) {
      latest_augmentation_ = event.time;
    }
    events_.push_back(event);
    std::push_heap(events_.begin(), events_.end());
  }

  /// Queues the edges out of a blossom that has become even, or into one that has left the tree.
  void watch_vertices(Id blossom) {
    forest_.for_each_vertex(blossom, [&](Id vertex) {
      const bool outwards = labels_[forest_.top[vertex]].rate == even;
      for (const Arc& arc : arcs_of(vertex)) {
        if (outwards) {
          queue({tight_time(vertex, arc.to, arc.cost), vertex, arc.to, arc.cost});
        } else if (labels_[forest_.top[arc.to]].rate == even) {
          queue({tight_time(arc.to, vertex, arc.cost), arc.to, vertex, arc.cost});
        }
      }
    });
  }

  void set_rate(Id blossom, Cost rate) {
    const Cost shift = (labels_[blossom].rate - rate) * clock_;
    labels_[blossom].rate = rate;
    labels_[blossom].dual += shift;
    if (shift != 0) {
      forest_.for_each_vertex(blossom, [&](Id vertex) { potential_[vertex] += shift; });
    }
  }

  void label(Id blossom, Cost rate, Link entry) {
    set_rate(blossom, rate);
    labels_[blossom].entry = entry;
    labelled_.push_back(blossom);
    if (rate == odd && !forest_.is_vertex(blossom)) {
      queue({labels_[blossom].dual, blossom, none, 0});
    }
  }

  void grow(Link link) {
    const Id base = forest_.base[forest_.top[link.to]];
    const Id mate = forest_.mate[base];
    label(forest_.top[link.to], odd, link);
    label(forest_.top[mate], even, {base, mate});
    watch_vertices(forest_.top[mate]);
  }

  [[nodiscard]] Id tree_parent(Id blossom) const {
    const Id vertex = labels_[blossom].entry.from;
    return vertex == none ? none : forest_.top[vertex];
  }

  Id common_ancestor(Id left, Id right) {
    ++mark_;
    for (;; std::swap(left, right)) {
      if (left == none) {
        continue;
      }
      if (std::exchange(labels_[left].mark, mark_) == mark_) {
        return left;
      }
      left = tree_parent(left);
    }
  }

  void shrink(Link link) {
    const Id apex = common_ancestor(forest_.top[link.from], forest_.top[link.to]);
    std::vector<Step> cycle{{forest_.top[link.from], link}};
    while (cycle.back().child != apex) {
      const Id child = cycle.back().child;
      cycle.push_back({tree_parent(child), labels_[child].entry});
    }
    std::ranges::reverse(cycle);
    for (Id child = forest_.top[link.to]; child != apex; child = tree_parent(child)) {
      cycle.push_back({child, labels_[child].entry.reversed()});
    }
    were_odd_.clear();
    for (const Step& step : cycle) {
      Label& child = labels_[step.child];
      if (child.rate == odd) {
        were_odd_.push_back(step.child);
        set_rate(step.child, even);
      }
      // The child's own dual stops here; its vertices go on rising with the new blossom.
      child.dual += clock_;
      child.rate = unlabelled;
    }
    const Id blossom = forest_.shrink(std::move(cycle));
    labels_[blossom] = {.rate = even, .dual = -clock_, .entry = labels_[apex].entry};
    labelled_.push_back(blossom);
    for (const Id child : were_odd_) {
      watch_vertices(child);
    }
  }

  /// The even-length way round the cycle, from where the tree enters to the base, stays in the
  /// tree.
  void expand(Id blossom) {
    Link entry = labels_[blossom].entry;
    set_rate(blossom, unlabelled);
    const std::vector<Step> cycle = forest_.expand(blossom);
    auto place = static_cast<std::size_t>(
        std::ranges::find(cycle, forest_.top[entry.to], &Step::child) - cycle.begin());
    const bool forwards = place % 2 == 1;
    for (Cost rate = odd;; rate = -rate) {
      label(cycle[place].child, rate, entry);
      if (place == 0) {
        break;
      }
      entry = forwards ? cycle[place].link : cycle[place - 1].link.reversed();
      place = forwards ? (place + 1) % cycle.size() : place - 1;
    }
    for (const Step& step : cycle) {
      if (labels_[step.child].rate != odd) {
        watch_vertices(step.child);
      }
    }
  }

  void augment(Link link) {
    for (;;) {
      forest_.rebase(forest_.top[link.from], link.from);
      forest_.rebase(forest_.top[link.to], link.to);
      forest_.match(link);
      const Id parent = tree_parent(forest_.top[link.from]);
      if (parent == none) {
        return;
      }
      link = labels_[parent].entry;
    }
  }

  void sum_nested_duals() {
    nests_.resize(labels_.size());
    for (Id vertex = 0; vertex < potential_.size(); ++vertex) {
      nest_of(vertex);
    }
  }

  Nest nest_of(Id blossom) {
    if (blossom == none) {
      return {};
    }
    if (nests_[blossom].depth == 0) {
      const Nest outer = nest_of(forest_.parent[blossom]);
      nests_[blossom] = {outer.depth + 1, outer.dual + labels_[blossom].dual};
    }
    return nests_[blossom];
  }

  BlossomForest forest_;
  std::vector<Cost> potential_;  ///< Less rate x clock.
  std::vector<std::size_t> first_arc_;
  std::vector<Arc> arcs_;
  std::vector<Label> labels_;
  std::vector<Nest> nests_;
  std::vector<Id> labelled_;
  std::vector<Id> were_odd_;
  std::vector<Event> events_;
  Cost clock_ = 0;
  Cost latest_augmentation_ = INT64_MAX;  ///< Nothing after this needs queueing.
  Id mark_ = 0;
};

}  // namespace swarmplan::detail
