#pragma once

#include <algorithm>
#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

namespace swarmplan::detail {

/// A stable sort that works out each key once, since ours can be dear.
template <class T, class Key>
void sort_by(std::vector<T>& items, Key key) {
  std::vector<std::pair<std::remove_cvref_t<std::invoke_result_t<Key, const T&>>, std::size_t>>
      order;
  order.reserve(items.size());
  for (const T& item : items) {
    order.emplace_back(std::invoke(key, item), order.size());
  }
  std::sort(order.begin(), order.end());
  std::vector<T> sorted;
  sorted.reserve(items.size());
  for (const auto& entry : order) {
    sorted.push_back(std::move(items[entry.second]));
  }
  items = std::move(sorted);
}

}  // namespace swarmplan::detail
