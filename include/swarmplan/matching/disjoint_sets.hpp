#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace swarmplan::detail {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), std::size_t{0});
  }

  std::size_t find(std::size_t item) {
    while (parent_[item] != item) {
      item = parent_[item] = parent_[parent_[item]];
    }
    return item;
  }

  /// Returns false if the two were in one set already.
  bool unite(std::size_t one, std::size_t other) {
    const std::size_t root = find(one);
    const std::size_t other_root = find(other);
    parent_[other_root] = root;
    return root != other_root;
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace swarmplan::detail
