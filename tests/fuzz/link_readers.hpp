#pragma once

// All that an operation parses: packets, requests and its log.

#include "swarmplan/io/survey_file.hpp"
#include "swarmplan/link.hpp"
#include "swarmplan/link/operation/journal.hpp"

namespace swarmplan::test {

inline const field::SurveyPlan& logged_plan() {
  static const field::SurveyPlan plan =
      io::read_survey_plan(SWARMPLAN_TEST_DATA "/flight-log-v1-plan.json");
  return plan;
}

/// Simulated drones, with other bytes mixed in.
class Eavesdropper final : public link::Channel {
 public:
  double clock_s = 0;
  std::string injected;
  int armings = 0;

  std::string receive() override { return std::exchange(injected, {}) + fleet_->receive(); }
  void send(std::string_view bytes) override {
    for (const detail::Frame& frame : reader_.read(bytes)) {
      const auto command = detail::decoded<mavlink_command_long_t>(frame);
      armings += command && command->command == MAV_CMD_COMPONENT_ARM_DISARM ? 1 : 0;
    }
    fleet_->send(bytes);
  }
  [[nodiscard]] std::string state() const override { return ""; }

 private:
  std::shared_ptr<link::Channel> fleet_ =
      link::simulated_fleet(logged_plan(), [this] { return clock_s; });
  detail::FrameReader reader_;
};

/// A message of the first drone, with a good checksum, that a few bytes describe.
inline std::string frame_from(std::string_view bytes) {
  constexpr std::array<std::uint8_t, 13> ids{0, 1, 22, 33, 40, 42, 44, 47, 51, 73, 77, 245, 253};
  const auto id = ids.at(static_cast<std::uint8_t>(bytes.front()) % ids.size());
  const mavlink_msg_entry_t* entry = mavlink_get_msg_entry(id);
  detail::Frame frame{};
  mavlink_status_t status{};
  frame.msgid = id;
  status.current_tx_seq = static_cast<std::uint8_t>(bytes.back());
  bytes.substr(1).copy(_MAV_PAYLOAD_NON_CONST(&frame), entry->max_msg_len);
  mavlink_finalize_message_buffer(&frame, 1, 1, &status, entry->min_msg_len, entry->max_msg_len,
                                  entry->crc_extra);
  std::array<std::uint8_t, MAVLINK_MAX_PACKET_LEN> packed{};
  return {packed.begin(), packed.begin() + mavlink_msg_to_send_buffer(packed.data(), &frame)};
}

/// The bytes come both as they are and as messages. Returns how often a drone was told to arm.
inline int feed_mavlink(std::string_view bytes) {
  constexpr std::size_t piece = 40;
  const auto channel = std::make_shared<Eavesdropper>();
  link::Operation operation(
      logged_plan(), std::vector(logged_plan().survey.fleet.size(), link::Connection{channel}));
  for (; !bytes.empty(); bytes.remove_prefix(std::min(piece, bytes.size()))) {
    channel->injected = std::string(bytes.substr(0, piece)) + frame_from(bytes.substr(0, piece));
    channel->clock_s += 0.05;
    operation.step(0.05);
  }
  operation.take_news();
  return channel->armings;
}

/// The first line is the path, and the rest the body.
inline void feed_console(const std::string& bytes) {
  link::Operation operation(logged_plan(),
                            std::vector(logged_plan().survey.fleet.size(),
                                        link::Connection{std::make_shared<Eavesdropper>()}));
  const std::string path = bytes.substr(0, bytes.find('\n'));
  for (const char* method : {"POST", "GET"}) {
    operation.serve({method, path, bytes.substr(path.size()), "localhost:1"}, 1);
  }
  operation.step(1);
}

inline void feed_log(const std::string& bytes) {
  detail::Journal journal(logged_plan(), {});
  journal.replay(bytes);
  std::ignore = journal.commander().assess(journal.clock.now_s());
}

}  // namespace swarmplan::test
