#pragma once

#include <memory>
#include <optional>
#include <string>

#include "swarmplan/field/situation.hpp"
#include "swarmplan/model/linkage.hpp"
#include "swarmplan/search/options.hpp"

namespace swarmplan::detail {
struct LiveSurvey;
}  // namespace swarmplan::detail

namespace swarmplan::field {

struct SurveyCommanderOptions {
  SearchOptions search{};  ///< For each replan. Without a limit, a few thousand iterations.
  double max_age_s = 5;    ///< Older telemetry is late, and a drone without newer is silent.
};

/// The command-and-control loop on real ground: telemetry and events in, flights out. It has no
/// clock, thread or socket of its own, and must be called from one thread at a time. The calls that
/// are not const, repeated in their order, rebuild it.
class SurveyCommander {
 public:
  /// The plan must pass `verify`, and begin on the ground. The mission's clock starts at 0.
  SWARMPLAN_INLINE explicit SurveyCommander(const SurveyPlan& plan,
                                            SurveyCommanderOptions options = {});
  SurveyCommander(const SurveyCommander&) = delete;
  SurveyCommander(SurveyCommander&&) = delete;
  SurveyCommander& operator=(const SurveyCommander&) = delete;
  SurveyCommander& operator=(SurveyCommander&&) = delete;
  SWARMPLAN_INLINE ~SurveyCommander();

  /// Takes a report in, or returns the reason why not. A change of battery shows in the reports.
  SWARMPLAN_INLINE std::optional<std::string> report(const AircraftReport& report, double now_s);

  // Events. Each throws InputError, and changes nothing, if it is malformed.
  /// It gets no more orders and its track earns nothing. While it may be flying, it is avoided.
  SWARMPLAN_INLINE void lose(std::size_t drone);
  SWARMPLAN_INLINE void recall(std::size_t drone);
  SWARMPLAN_INLINE void add_zone(const Region& zone);
  SWARMPLAN_INLINE void set_wind(const Wind& wind);
  SWARMPLAN_INLINE void add_sighting(const Sighting& sighting);

  /// Call it about once a second.
  [[nodiscard]] SWARMPLAN_INLINE Situation assess(double now_s) const;

  /// Replans from where the drones will be at `begins_s`, which should leave the time to load the
  /// missions, and be within the situation's leeway.
  [[nodiscard]] SWARMPLAN_INLINE Proposal propose(double now_s, double begins_s) const;

  /// Makes orders of it. Throws InputError if an event has come since it was proposed.
  SWARMPLAN_INLINE void accept(const Proposal& proposal);

  /// The drone's next flight; null if it has none. Valid until the next call that is not const.
  [[nodiscard]] SWARMPLAN_INLINE const Order* next_order(std::size_t drone) const;

  // What becomes of an order.
  /// The next one is aboard.
  SWARMPLAN_INLINE void confirm_loaded(std::size_t drone);
  /// The drone has begun the one that was last loaded.
  SWARMPLAN_INLINE void confirm_begun(std::size_t drone);
  /// A drone in the air could not be given its next one. It is left alone until `retry_s`.
  SWARMPLAN_INLINE void withdraw(std::size_t drone, double retry_s);

  /// With the zones, wind and sightings so far.
  [[nodiscard]] SWARMPLAN_INLINE const Survey& survey() const;

  /// A plan without flights: the tracks flown, their exact coverage, and the lanes that are left.
  [[nodiscard]] SWARMPLAN_INLINE SurveyPlan record() const;

  /// The tracks flown, each as wide as it has seen.
  [[nodiscard]] SWARMPLAN_INLINE std::vector<Line> ground_seen() const;

 private:
  std::unique_ptr<detail::LiveSurvey> live_;
};

}  // namespace swarmplan::field

#if !defined(SWARMPLAN_COMPILED) || defined(SWARMPLAN_SOURCE_COMMAND)
#include "swarmplan/field/command/definitions.hpp"
#endif
