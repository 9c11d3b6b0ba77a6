#pragma once

#include <optional>
#include <string>

#include "swarmplan/io/missions/wpl_writer.hpp"
#include "swarmplan/link/operation/journal.hpp"
#include "swarmplan/link/protocol/remote_vehicle.hpp"
#include "swarmplan/link/protocol/transfer.hpp"

namespace swarmplan::detail {

/// Puts missions and fences aboard one vehicle, one at a time, and records what is there.
class Loader {
 public:
  enum class Cargo : std::uint8_t { beside, alone, fence, inspection };

  struct Result {
    Cargo cargo;
    Transfer::Outcome outcome;
    std::string failure;
    std::size_t order;
  };

  Loader(std::size_t drone, Journal& journal, RemoteVehicle& vehicle)
      : drone_(drone), journal_(&journal), vehicle_(&vehicle) {}

  [[nodiscard]] bool busy() const { return transfer_.has_value(); }
  [[nodiscard]] bool carries(Cargo cargo) const { return busy() && cargo_ == cargo; }
  /// On the mission's clock, as the last load went.
  [[nodiscard]] double seconds_per_item() const { return seconds_per_item_; }

  void load_beside(const Stowage::Slot& live, std::size_t item, const field::Order& order) {
    next_ = journal_->aboard(drone_).beside(live, item, survey(), order, vehicle_->firmware);
    Stowage meanwhile = journal_->aboard(drone_);
    meanwhile.staged.reset();
    meanwhile.live = next_.live;
    journal_->stow(drone_, meanwhile);
    begin(Cargo::beside, order.number, MAV_MISSION_TYPE_MISSION, next_.items,
          vehicle_->firmware.first_item());
  }

  void load_alone(const field::Order& order) {
    next_ = Stowage::alone(survey(), order, vehicle_->firmware);
    Stowage meanwhile = journal_->aboard(drone_);
    meanwhile.staged.reset();
    meanwhile.overwritten = true;
    journal_->stow(drone_, meanwhile);
    begin(Cargo::alone, order.number, MAV_MISSION_TYPE_MISSION, next_.items,
          vehicle_->firmware.first_item());
  }

  /// Fitted to a track. With no outline near it, any fence of the pilot's own is left in place.
  void load_fence(const field::Track& track) {
    field::Flight flight;
    for (const field::LatLon position : track) {
      flight.waypoints.push_back({position});
    }
    const std::vector<MissionItem> items = fence_items(GeofenceFitter(survey()).fit(flight));
    if (!items.empty()) {
      begin(Cargo::fence, 0, MAV_MISSION_TYPE_FENCE, items, 0);
    }
  }

  /// Reads back what the vehicle should have, from an item on.
  void inspect(const Stowage::Slot& live, std::size_t item) {
    std::vector<MissionItem> items = journal_->aboard(drone_).items;
    items.resize(live.end());
    begin(Cargo::inspection, live.order, MAV_MISSION_TYPE_MISSION, items,
          live.holds(item) ? item : live.first);
  }

  void hear(const Frame& frame) {
    if (transfer_) {
      transfer_->hear(frame);
    }
  }

  /// Returns how a transfer has ended, once.
  std::optional<Result> step() {
    if (!transfer_) {
      return std::nullopt;
    }
    transfer_->speak(vehicle_->writer(), vehicle_->station, journal_->clock.link_s(),
                     vehicle_->heard_s);
    const std::optional<Transfer::Outcome> outcome = transfer_->outcome();
    if (!outcome) {
      return std::nullopt;
    }
    Result result{cargo_, *outcome, transfer_->failure(), order_};
    transfer_.reset();
    if (*outcome == Transfer::Outcome::confirmed &&
        (cargo_ == Cargo::beside || cargo_ == Cargo::alone)) {
      record_load();
    }
    return result;
  }

 private:
  [[nodiscard]] const field::Survey& survey() const { return journal_->commander().survey(); }

  void begin(Cargo cargo, std::size_t order, MAV_MISSION_TYPE type,
             const std::vector<MissionItem>& items, std::size_t first) {
    cargo_ = cargo;
    order_ = order;
    began_s_ = journal_->clock.now_s();
    transfer_.emplace(vehicle_->firmware, type, items, first, cargo != Cargo::inspection);
  }

  /// An order that was replaced meanwhile is aboard, but never staged.
  void record_load() {
    seconds_per_item_ =
        (journal_->clock.now_s() - began_s_) / static_cast<double>(next_.items.size());
    const field::Order* order = journal_->commander().next_order(drone_);
    const bool wanted = order != nullptr && order->number == order_;
    next_.held = journal_->aboard(drone_).held;
    next_.staged = wanted ? next_.staged : std::nullopt;
    journal_->stow(drone_, next_, {{"loaded", wanted}});
  }

  std::size_t drone_;
  Journal* journal_;
  RemoteVehicle* vehicle_;
  std::optional<Transfer> transfer_;
  Cargo cargo_{};
  std::size_t order_ = 0;
  Stowage next_;
  double began_s_ = 0;
  double seconds_per_item_ = 0.1;
};

}  // namespace swarmplan::detail
