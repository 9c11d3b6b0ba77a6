#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/survey_commander.hpp"
#include "swarmplan/link/channel.hpp"

namespace swarmplan::link {

/// Where one drone of the plan is to be found.
struct Connection {
  std::shared_ptr<Channel>
      channel{};  ///< Several drones may share one. Null for a drone without flights.
  /// Its MAVLink system ID. Without one: the first autopilot that is heard on a channel of its own,
  /// and on a shared one its number in the fleet, from 1.
  std::optional<std::uint8_t> system{};
};

struct OperationOptions {
  bool launches = false;  ///< Arm and take off, in place of the pilots.
  bool accepts = false;   ///< Accept each replan, in place of the operator.
  /// Where all is recorded. If the file has anything, the operation goes on from there.
  std::filesystem::path log{};
  field::SurveyCommanderOptions commander{};
};

/// An HTTP request to the console. A header that is absent is empty.
struct Request {
  std::string method{};
  std::string path{};  ///< Decoded, and without a query.
  std::string body{};
  std::string host{};
  std::string origin{};
  std::string fetch_site{};  ///< `Sec-Fetch-Site`.
};

struct Response {
  int status = 200;
  std::string content_type{};
  std::string body{};
};

/// Flies a plan over MAVLink. It has no thread or clock of its own, and must be called from one
/// thread at a time.
class Operation {
 public:
  /// Throws InputError if the plan cannot be flown, a drone lacks its connection, or the log is in
  /// use or is another plan's.
  SWARMPLAN_INLINE Operation(const field::SurveyPlan& plan,
                             const std::vector<Connection>& connections,
                             const OperationOptions& options = {});
  Operation(const Operation&) = delete;
  Operation(Operation&&) = delete;
  Operation& operator=(const Operation&) = delete;
  Operation& operator=(Operation&&) = delete;
  SWARMPLAN_INLINE ~Operation();

  /// Listens, decides and sends. Call it every few milliseconds, with the time since the last call.
  SWARMPLAN_INLINE void step(double seconds);

  /// The console, and all that an operator can do; docs/operations.md has the routes. It answers
  /// only to `port` on the loopback's names.
  SWARMPLAN_INLINE Response serve(const Request& request, int port);

  [[nodiscard]] SWARMPLAN_INLINE const field::SurveyCommander& commander() const;
  [[nodiscard]] SWARMPLAN_INLINE const field::Situation& situation() const;
  /// Whether to stop now could leave a drone holding.
  [[nodiscard]] SWARMPLAN_INLINE bool changes_missions() const;
  /// What has happened since the last call, a line each.
  SWARMPLAN_INLINE std::vector<std::string> take_news();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace swarmplan::link

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_LINK)
#include "swarmplan/link/operation/definitions.hpp"
#endif
