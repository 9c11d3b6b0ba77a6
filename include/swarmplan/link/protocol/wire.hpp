#pragma once

#include <common/mavlink.h>
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace swarmplan::detail {

// A generated message's struct is its payload, on such a machine.
static_assert(std::endian::native == std::endian::little);

using Frame = mavlink_message_t;

template <class Message>
inline constexpr std::uint32_t message_id = UINT32_MAX;
template <>
inline constexpr std::uint32_t message_id<mavlink_heartbeat_t> = MAVLINK_MSG_ID_HEARTBEAT;
template <>
inline constexpr std::uint32_t message_id<mavlink_sys_status_t> = MAVLINK_MSG_ID_SYS_STATUS;
template <>
inline constexpr std::uint32_t message_id<mavlink_global_position_int_t> =
    MAVLINK_MSG_ID_GLOBAL_POSITION_INT;
template <>
inline constexpr std::uint32_t message_id<mavlink_extended_sys_state_t> =
    MAVLINK_MSG_ID_EXTENDED_SYS_STATE;
template <>
inline constexpr std::uint32_t message_id<mavlink_statustext_t> = MAVLINK_MSG_ID_STATUSTEXT;
template <>
inline constexpr std::uint32_t message_id<mavlink_command_long_t> = MAVLINK_MSG_ID_COMMAND_LONG;
template <>
inline constexpr std::uint32_t message_id<mavlink_command_ack_t> = MAVLINK_MSG_ID_COMMAND_ACK;
template <>
inline constexpr std::uint32_t message_id<mavlink_param_request_read_t> =
    MAVLINK_MSG_ID_PARAM_REQUEST_READ;
template <>
inline constexpr std::uint32_t message_id<mavlink_param_value_t> = MAVLINK_MSG_ID_PARAM_VALUE;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_count_t> = MAVLINK_MSG_ID_MISSION_COUNT;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_request_t> =
    MAVLINK_MSG_ID_MISSION_REQUEST;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_request_int_t> =
    MAVLINK_MSG_ID_MISSION_REQUEST_INT;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_request_list_t> =
    MAVLINK_MSG_ID_MISSION_REQUEST_LIST;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_item_int_t> =
    MAVLINK_MSG_ID_MISSION_ITEM_INT;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_ack_t> = MAVLINK_MSG_ID_MISSION_ACK;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_current_t> =
    MAVLINK_MSG_ID_MISSION_CURRENT;
template <>
inline constexpr std::uint32_t message_id<mavlink_mission_set_current_t> =
    MAVLINK_MSG_ID_MISSION_SET_CURRENT;

/// A system and one of its components.
struct Station {
  std::uint8_t system = 0;
  std::uint8_t component = 0;

  bool operator==(const Station&) const = default;
};

template <class Message>
std::optional<Message> decoded(const Frame& frame) {
  static_assert(message_id<Message> != UINT32_MAX);
  if (frame.msgid != message_id<Message>) {
    return std::nullopt;
  }
  Message message{};  // Trailing zeros are not sent.
  std::memcpy(&message, _MAV_PAYLOAD(&frame), std::min<std::size_t>(frame.len, sizeof message));
  return message;
}

/// The same, unless it is addressed to someone else.
template <class Message>
std::optional<Message> decoded_for(Station station, const Frame& frame) {
  const std::optional<Message> message = decoded<Message>(frame);
  const bool ours =
      message && (message->target_system == 0 || message->target_system == station.system) &&
      (message->target_component == 0 || message->target_component == station.component);
  return ours ? message : std::nullopt;
}

/// A text field, which has no terminator if it is full.
inline std::string text_of(std::span<const char> field) {
  return {field.begin(), std::ranges::find(field, '\0')};
}

/// Finds the MAVLink 2 frames in a stream. The generated parser alone would lose those that follow
/// a false start within its length, so each start is tried by itself.
class FrameReader {
 public:
  std::vector<Frame> read(std::string_view bytes) {
    pending_.insert(pending_.end(), bytes.begin(), bytes.end());
    std::vector<Frame> frames;
    std::size_t start = 0;
    while (pending_.size() - start >= MAVLINK_NUM_HEADER_BYTES) {
      const std::span<const std::uint8_t> rest = std::span(pending_).subspan(start);
      const std::size_t size = claimed_size(rest);
      if (size > rest.size()) {
        break;
      }
      const std::optional<Frame> frame = parse(rest.first(size));
      if (frame) {
        frames.push_back(*frame);
      }
      start += frame ? size : 1;
    }
    pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(start));
    return frames;
  }

 private:
  /// 0 unless the header is that of a known message.
  static std::size_t claimed_size(std::span<const std::uint8_t> header) {
    const auto id = static_cast<std::uint32_t>(header[7] | header[8] << 8 | header[9] << 16);
    if (header[0] != MAVLINK_STX || (header[2] & ~MAVLINK_IFLAG_SIGNED) != 0 ||
        mavlink_get_msg_entry(id) == nullptr) {
      return 0;
    }
    return std::size_t{MAVLINK_NUM_NON_PAYLOAD_BYTES} + header[1] +
           (header[2] != 0 ? MAVLINK_SIGNATURE_BLOCK_LEN : 0);
  }

  static std::optional<Frame> parse(std::span<const std::uint8_t> bytes) {
    if (bytes.empty()) {
      return std::nullopt;
    }
    Frame partial{};
    Frame frame{};
    mavlink_status_t status{};
    mavlink_status_t ignored{};
    for (const std::uint8_t byte : bytes) {
      if (const std::uint8_t result =
              mavlink_frame_char_buffer(&partial, &status, byte, &frame, &ignored);
          result != MAVLINK_FRAMING_INCOMPLETE) {
        return result == MAVLINK_FRAMING_OK ? std::optional(frame) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  std::vector<std::uint8_t> pending_;
};

/// Numbers and packs one station's messages, without the generated code's global state.
class FrameWriter {
 public:
  explicit FrameWriter(Station own) : own_(own) {}

  template <class Message>
  void write(Message message, Station target = {}) {
    static_assert(message_id<Message> != UINT32_MAX);
    if constexpr (requires { message.target_system; }) {
      message.target_system = target.system;
      message.target_component = target.component;
    }
    const mavlink_msg_entry_t* entry = mavlink_get_msg_entry(message_id<Message>);
    Frame frame{};
    frame.msgid = message_id<Message>;
    std::memcpy(_MAV_PAYLOAD_NON_CONST(&frame), &message, entry->max_msg_len);
    mavlink_finalize_message_buffer(&frame, own_.system, own_.component, &status_,
                                    entry->min_msg_len, entry->max_msg_len, entry->crc_extra);
    std::array<std::uint8_t, MAVLINK_MAX_PACKET_LEN> bytes{};
    written_.emplace_back(bytes.begin(),
                          bytes.begin() + mavlink_msg_to_send_buffer(bytes.data(), &frame));
  }

  /// The frames since the last call.
  std::vector<std::string> take() { return std::exchange(written_, {}); }

 private:
  Station own_;
  mavlink_status_t status_{};
  std::vector<std::string> written_;
};

}  // namespace swarmplan::detail
