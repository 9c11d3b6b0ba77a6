#pragma once

#include <span>
#include <vector>

#include "swarmplan/search/state/instance.hpp"

namespace swarmplan::detail {

/// One thread's lists of each stop's nearest targets. A list is made when first needed, so that a
/// short time limit is not spent on set-up.
class NeighbourLists {
 public:
  NeighbourLists(const SearchInstance& instance, std::size_t length)
      : instance_(&instance), length_(length), lists_(instance.stop_count()) {
    neighbours_.reserve(length * instance.stop_count());  // So that spans into it stay valid.
  }

  [[nodiscard]] std::size_t length() const { return length_; }

  /// Nearest first.
  [[gnu::always_inline]] std::span<const Stop> of(Stop stop) {
    List& list = lists_[instance_->nodes[stop]];
    if (list.first == nowhere) {
      make(instance_->nodes[stop], list);
    }
    return {neighbours_.data() + list.first, list.length};
  }

 private:
  struct List {
    std::uint32_t first = nowhere;
    std::uint32_t length = 0;
  };

  [[gnu::noinline]] void make(NodeId node, List& list) {
    list.first = static_cast<std::uint32_t>(neighbours_.size());
    neighbours_.resize(list.first + length_);
    list.length = static_cast<std::uint32_t>(
        instance_->find_neighbours(node, std::span(neighbours_).subspan(list.first)));
  }

  const SearchInstance* instance_;
  std::size_t length_;
  std::vector<List> lists_;
  std::vector<Stop> neighbours_;
};

}  // namespace swarmplan::detail
