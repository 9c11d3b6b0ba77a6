#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/link/protocol/firmware.hpp"
#include "swarmplan/link/protocol/patience.hpp"

namespace swarmplan::detail {

/// The mission protocol, for one list of items: it is uploaded, read back and compared.
class Transfer {
 public:
  enum class Outcome : std::uint8_t {
    confirmed,
    no_answer,
    no_space,
    unsupported,
    refused,
    differs
  };

  /// Only the items from `first` on are compared. Without `upload`, the vehicle should have them.
  Transfer(Firmware firmware, MAV_MISSION_TYPE type, std::vector<MissionItem> items,
           std::size_t first, bool upload = true)
      : firmware_(firmware),
        type_(static_cast<std::uint8_t>(type)),
        items_(std::move(items)),
        first_(first),
        uploads_(upload),
        phase_(upload ? Phase::announce : Phase::ask_count) {}

  [[nodiscard]] const std::optional<Outcome>& outcome() const { return outcome_; }
  [[nodiscard]] const std::vector<MissionItem>& items() const { return items_; }

  [[nodiscard]] std::string failure() const {
    switch (outcome_.value_or(Outcome::confirmed)) {
      case Outcome::no_answer:
        return "it did not answer";
      case Outcome::no_space:
        return "it has no room";
      case Outcome::unsupported:
        return "it does not support that";
      case Outcome::refused:
        return fmt::format("it refused, with MAV_MISSION_RESULT {}", refusal_);
      case Outcome::differs:
        return "what was read back differs";
      case Outcome::confirmed:
        break;
    }
    return "";
  }

  void hear(const Frame& frame) {
    if (outcome_) {
      return;
    }
    if (phase_ == Phase::announce || phase_ == Phase::send_item) {
      on<mavlink_mission_request_int_t>(frame,
                                        [&](const auto& request) { take_request(request.seq); });
      on<mavlink_mission_request_t>(frame, [&](const auto& request) { take_request(request.seq); });
      on<mavlink_mission_ack_t>(frame, [&](const auto& ack) { take_verdict(ack.type); });
    } else if (phase_ == Phase::ask_count) {
      on<mavlink_mission_count_t>(frame, [&](const auto& count) { take_count(count.count); });
    } else {
      on<mavlink_mission_item_int_t>(frame, [&](const auto& item) { take_item(item); });
    }
  }

  void speak(FrameWriter& writer, Station vehicle, double now_s, double heard_s) {
    const Patience::Next next = outcome_ ? Patience::Next::wait : patience_.next(now_s, heard_s);
    const auto send = [&](auto message) {
      message.mission_type = type_;
      writer.write(message, vehicle);
    };
    if (next == Patience::Next::send) {
      request(send);
    }
    if (next == Patience::Next::give_up || (outcome_ && std::exchange(owes_ack_, false))) {
      mavlink_mission_ack_t ack{};
      ack.type =
          outcome_ == Outcome::confirmed ? MAV_MISSION_ACCEPTED : MAV_MISSION_OPERATION_CANCELLED;
      send(ack);
      outcome_ = outcome_.value_or(Outcome::no_answer);
      owes_ack_ = false;
    }
  }

 private:
  enum class Phase : std::uint8_t { announce, send_item, ask_count, ask_item };

  template <class Message, class Take>
  void on(const Frame& frame, Take take) {
    if (const auto message = decoded_for<Message>(our_station, frame);
        message && message->mission_type == type_) {
      take(*message);
    }
  }

  void enter(Phase phase, std::size_t item = 0) {
    phase_ = phase;
    item_ = item;
    patience_ = Patience(phase == Phase::ask_count ? Patience::usual_s : Patience::item_s);
  }

  template <class Send>
  void request(Send send) const {
    const auto number = static_cast<std::uint16_t>(item_);
    if (phase_ == Phase::announce) {
      mavlink_mission_count_t count{};
      count.count = static_cast<std::uint16_t>(items_.size());
      send(count);
    } else if (phase_ == Phase::send_item) {
      mavlink_mission_item_int_t item = firmware_.packed(items_[item_]);
      item.seq = number;
      send(item);
    } else if (phase_ == Phase::ask_count) {
      send(mavlink_mission_request_list_t{});
    } else {
      mavlink_mission_request_int_t wanted{};
      wanted.seq = number;
      send(wanted);
    }
  }

  /// A vehicle that asks for the same items for ever must not keep us.
  void take_request(std::size_t item) {
    if (item < items_.size() && ++requests_ < 20 * (items_.size() + 1)) {
      enter(Phase::send_item, item);
    }
  }

  void take_verdict(std::uint8_t result) {
    if (result == MAV_MISSION_INVALID_SEQUENCE) {
      return;
    }  // ArduPilot's answer to a repeated item.
    const bool all_sent = phase_ == Phase::send_item && item_ + 1 == items_.size();
    // If its acceptance was lost, it takes our last item's repeat for an error. Reading tells.
    if (all_sent && (result == MAV_MISSION_ACCEPTED || result == MAV_MISSION_ERROR)) {
      enter(Phase::ask_count);
    } else if (result == MAV_MISSION_NO_SPACE || result == MAV_MISSION_UNSUPPORTED) {
      outcome_ = result == MAV_MISSION_NO_SPACE ? Outcome::no_space : Outcome::unsupported;
    } else if (result != MAV_MISSION_ACCEPTED) {
      refusal_ = result;
      outcome_ = Outcome::refused;
    }
  }

  void take_count(std::size_t count) {
    owes_ack_ = true;
    if (count < items_.size() || (uploads_ && count > items_.size())) {
      outcome_ = Outcome::differs;
    } else {
      enter(Phase::ask_item,
            firmware_.px4() ? 0 : std::min(first_, items_.size() - 1));  // PX4 reads in order.
    }
  }

  void take_item(const mavlink_mission_item_int_t& item) {
    if (item.seq != item_) {
      return;
    }
    if (item_ >= first_ && !flies_alike(items_[item_], unpacked(item))) {
      outcome_ = Outcome::differs;
    } else if (item_ + 1 == items_.size()) {
      outcome_ = Outcome::confirmed;
    } else {
      enter(Phase::ask_item, item_ + 1);
    }
  }

  Firmware firmware_;
  std::uint8_t type_;
  std::vector<MissionItem> items_;
  std::size_t first_;
  bool uploads_;
  Phase phase_;
  std::size_t item_ = 0;
  std::size_t requests_ = 0;
  Patience patience_;
  int refusal_ = 0;
  bool owes_ack_ = false;
  std::optional<Outcome> outcome_;
};

}  // namespace swarmplan::detail
