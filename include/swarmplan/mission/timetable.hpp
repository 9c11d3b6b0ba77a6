#pragma once

#include <algorithm>
#include <vector>

namespace swarmplan::detail {

/// The times at which one launch spot is in use, so that no two drones use it at once.
class PadDiary {
 public:
  static constexpr double gap_s = 5;  ///< Between two uses.

  struct Use {
    double from_s;
    double until_s;
  };

  /// The least wait after which all the uses are free. They are then booked, shifted by it.
  double book(std::initializer_list<Use> uses) {
    double wait_s = 0;
    for (bool clash = true; clash;) {
      clash = false;
      for (const Use& wanted : uses) {
        for (const Use& booked : booked_) {
          const double clear_s = booked.until_s + gap_s - wanted.from_s;
          if (wait_s < clear_s && wanted.until_s + wait_s + gap_s > booked.from_s) {
            wait_s = clear_s;
            clash = true;
          }
        }
      }
    }
    for (const Use& use : uses) {
      booked_.push_back({use.from_s + wait_s, use.until_s + wait_s});
    }
    return wait_s;
  }

  /// Books a use that cannot wait, in place of the last one booked.
  void insist(const Use& use) { booked_.back() = use; }

 private:
  std::vector<Use> booked_;
};

}  // namespace swarmplan::detail
