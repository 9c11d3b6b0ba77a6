#pragma once

#include <span>
#include <utility>
#include <vector>

#include "swarmplan/search/state/instance.hpp"

namespace swarmplan::detail {

/// A value for each stop, with a log that undoes the edits since the last `commit`.
template <class Value>
class Logged {
 public:
  using Entry = std::pair<Stop, Value>;

  explicit Logged(std::size_t size) : values_(size) {}

  [[nodiscard]] const Value& operator[](Stop stop) const { return values_[stop]; }

  [[gnu::always_inline]] Value& edit(Stop stop) {
    if (logged_ == log_.size()) {
      grow();
    }
    log_[logged_++] = {stop, values_[stop]};
    return values_[stop];
  }

  /// The old values. A stop may be listed more than once.
  [[nodiscard]] std::span<const Entry> edits() const { return {log_.data(), logged_}; }

  void commit() { logged_ = 0; }

  void undo() {
    while (logged_ > 0) {
      const auto& [stop, value] = log_[--logged_];
      values_[stop] = value;
    }
  }

 private:
  // Apart, because compilers do not inline a `push_back` here.
  [[gnu::noinline]] void grow() { log_.resize(2 * log_.size() + 64); }

  std::vector<Value> values_;
  std::vector<Entry> log_;
  std::size_t logged_ = 0;
};

}  // namespace swarmplan::detail
