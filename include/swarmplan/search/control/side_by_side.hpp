#pragma once

#include <exception>
#include <functional>
#include <stop_token>
#include <thread>
#include <vector>

namespace swarmplan::detail {

/// Calls `work` with each number below `threads`, 0 on this thread. The first failure is rethrown;
/// it stops `abandon`, or it would wait for the others' whole budgets.
inline void side_by_side(std::size_t threads, std::stop_source& abandon,
                         const std::function<void(std::size_t)>& work) {
  std::vector<std::exception_ptr> failures(threads);
  const auto guarded = [&](std::size_t thread) {
    try {
      work(thread);
    } catch (...) {
      failures[thread] = std::current_exception();
      abandon.request_stop();
    }
  };
  {
    std::vector<std::jthread> others(threads);
    for (std::size_t thread = 1; thread < threads; ++thread) {
      others[thread] = std::jthread(guarded, thread);
    }
    guarded(0);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

}  // namespace swarmplan::detail
