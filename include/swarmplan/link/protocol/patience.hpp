#pragma once

#include <cstdint>

namespace swarmplan::detail {

/// When to send a request again, and when to give up, with the mission protocol's time-outs. Its
/// five retries are kept for a vehicle that is silent. One that is heard meanwhile is only losing
/// packets, and gets more: with 30% lost each way, five would fail once in 57 items.
class Patience {
 public:
  enum class Next : std::uint8_t { wait, send, give_up };
  static constexpr double usual_s = 1.5;
  static constexpr double item_s = 0.25;

  /// The request is due at once.
  explicit Patience(double timeout_s = usual_s) : timeout_s_(timeout_s) {}

  /// `heard_s` is when the vehicle last sent anything.
  Next next(double now_s, double heard_s) {
    constexpr int retries = 5;
    constexpr int retries_while_heard = 20;
    if (sent_ > 0 && now_s < sent_s_ + timeout_s_) {
      return Next::wait;
    }
    if (sent_ > (now_s - heard_s < 2 * usual_s ? retries_while_heard : retries)) {
      return Next::give_up;
    }
    ++sent_;
    sent_s_ = now_s;
    return Next::send;
  }

  [[nodiscard]] int sent() const { return sent_; }

 private:
  double timeout_s_;
  double sent_s_ = 0;
  int sent_ = 0;
};

}  // namespace swarmplan::detail
