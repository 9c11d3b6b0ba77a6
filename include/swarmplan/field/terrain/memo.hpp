#pragma once

#include <map>
#include <mutex>

namespace swarmplan::detail {

/// The results of a pure function, for any thread. When it is full, it starts again.
template <class Key, class Value>
class Memo {
 public:
  explicit Memo(std::size_t capacity) : capacity_(capacity) {}

  template <class Compute>
  Value get(const Key& key, Compute compute) const {
    {
      const std::scoped_lock lock(mutex_);
      if (const auto found = values_.find(key); found != values_.end()) {
        return found->second;
      }
    }
    Value value = compute();
    const std::scoped_lock lock(mutex_);
    if (values_.size() >= capacity_) {
      values_.clear();
    }
    values_.emplace(key, value);
    return value;
  }

 private:
  std::size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::map<Key, Value> values_;
};

}  // namespace swarmplan::detail
