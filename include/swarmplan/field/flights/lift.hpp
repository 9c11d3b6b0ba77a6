#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "swarmplan/field/terrain/relief.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Gives a line its heights over terrain. They are a string pulled taut through the band that the
/// ground allows, which climbs and descends no more, and no more steeply, than any other line.
/// It bends only at stations far enough apart not to slow the drone, where the ground permits.
class Lift {
 public:
  /// `start_m` is the height of a drone that is in the air; over unknown ground it goes no lower.
  Lift(const Relief& relief, const Sight& sight, const FlightLine& level,
       std::optional<double> start_m)
      : start_m_(start_m) {
    const auto add_sample = [&](const Vec2& point, double along_m, bool searching,
                                HeightBand band) {
      if (std::isnan(relief.filled.at(point))) {
        const double least_m = std::max(band.low_m, start_m.value_or(0));
        band = {least_m, least_m, least_m + unknown_room_m, least_m + unknown_room_m};
      }
      samples_.push_back({point, along_m, band, searching});
    };
    const Vec2 first = ground_under(level.front().at);
    add_sample(first, 0, false, relief.band_at(first, sight));
    stations_.push_back({0, true, samples_[0].band.low_m, samples_[0].band.top_m});
    for (std::size_t point = 1; point < level.size(); ++point) {
      const Segment leg{ground_under(level[point - 1].at), ground_under(level[point].at)};
      const std::size_t parts =
          std::max<std::size_t>(1, static_cast<std::size_t>(leg.length() / station_gap_m));
      const auto each = static_cast<std::size_t>(
          std::ceil(leg.length() / static_cast<double>(parts) / Relief::band_reach_m));
      const double begins_m = samples_.back().along_m;
      const std::vector<HeightBand> bands = relief.bands_along(leg, parts * each, sight);
      for (std::size_t step = 1; step <= parts * each; ++step) {
        const double share = static_cast<double>(step) / static_cast<double>(parts * each);
        add_sample(step == parts * each ? leg.to : leg.at(share), begins_m + share * leg.length(),
                   level[point].searching, bands[step - 1]);
        if (step % each == 0) {
          add_stations_to(samples_.size() - 1);
        }
      }
      stations_.back().corner = true;
    }
  }

  FlightLine line() {
    for (Station& station : stations_) {
      station.high_m =
          std::max(station.low_m, std::min(station.high_m, samples_[station.sample].band.high_m));
    }

    stations_.front().height_m =
        std::clamp(start_m_.value_or(-infinity), stations_.front().low_m, stations_.front().high_m);
    stations_.back().high_m = stations_.back().low_m;
    for (std::size_t from = 0; from + 1 < stations_.size();) {
      from = pull_taut_from(from);
    }
    FlightLine line;
    for (std::size_t kept = 0, next = 0; next < stations_.size(); ++next) {
      if (const Station& station = stations_[next]; station.corner || !can_skip(kept, next + 1)) {
        line.push_back({at_height(samples_[station.sample].point, station.height_m),
                        samples_[station.sample].searching});
        kept = next;
      }
    }
    return line;
  }

 private:
  static constexpr double station_gap_m = 75;
  static constexpr double unknown_room_m = 1000;

  struct Sample {
    Vec2 point;
    double along_m;
    HeightBand band;
    bool searching;
  };

  /// Between heights within the bounds of two stations, a straight leg stays in the band.
  struct Station {
    std::size_t sample;
    bool corner;
    double low_m;
    double high_m;
    double height_m = 0;
  };

  [[nodiscard]] double share_between(std::size_t from, std::size_t to, std::size_t sample) const {
    return (samples_[sample].along_m - samples_[from].along_m) /
           (samples_[to].along_m - samples_[from].along_m);
  }

  void add_stations_to(std::size_t to) {
    constexpr double most_bulge_m = 18;
    const std::size_t from = stations_.back().sample;
    const HeightBand& first = samples_[from].band;
    const HeightBand& last = samples_[to].band;
    double bulge_m = 0;
    double sag_m = 0;
    for (std::size_t sample = from + 1; sample < to; ++sample) {
      const double share = share_between(from, to, sample);
      bulge_m = std::max(bulge_m,
                         samples_[sample].band.low_m - std::lerp(first.low_m, last.low_m, share));
      sag_m =
          std::max(sag_m, std::lerp(first.top_m, last.top_m, share) - samples_[sample].band.top_m);
    }
    const double room_m = std::min(first.top_m - first.low_m, last.top_m - last.low_m);
    if (bulge_m > most_bulge_m || std::max(bulge_m, sag_m) > room_m / 2) {
      add_stations_to((from + to) / 2);
      add_stations_to(to);
      return;
    }
    stations_.back().low_m = std::max(stations_.back().low_m, first.low_m + bulge_m);
    stations_.back().high_m = std::min(stations_.back().high_m, first.top_m - sag_m);
    stations_.push_back({to, false, last.low_m + bulge_m, last.top_m - sag_m});
  }

  /// Goes straight on as far as any slope can, and bends at the station that is in the way. Returns
  /// that one.
  std::size_t pull_taut_from(std::size_t from) {
    const auto run_m = [&](std::size_t to) {
      return samples_[stations_[to].sample].along_m - samples_[stations_[from].sample].along_m;
    };
    const double height_m = stations_[from].height_m;
    std::pair least(-infinity, from);
    std::pair most(infinity, from);
    bool bends_up = false;
    for (std::size_t to = from + 1; to < stations_.size(); ++to) {
      const double low = (stations_[to].low_m - height_m) / run_m(to);
      const double high = (stations_[to].high_m - height_m) / run_m(to);
      bends_up = low > most.first;
      if (bends_up || high < least.first) {
        break;
      }
      least = std::max(least, {low, to});
      most = high <= most.first ? std::pair(high, to) : most;
    }
    const auto [slope, bend] = bends_up ? most : least;
    for (std::size_t station = from + 1; station <= bend; ++station) {
      stations_[station].height_m = height_m + slope * run_m(station);
    }
    return bend;
  }

  /// Whether one leg can stand for all between two stations.
  [[nodiscard]] bool can_skip(std::size_t from, std::size_t to) const {
    constexpr double tolerance_m = 0.7;
    const auto height_m = [&](std::size_t sample) {
      return std::lerp(stations_[from].height_m, stations_[to].height_m,
                       share_between(stations_[from].sample, stations_[to].sample, sample));
    };
    for (std::size_t station = from + 1; station < to; ++station) {
      if (std::abs(height_m(stations_[station].sample) - stations_[station].height_m) >
          tolerance_m) {
        return false;
      }
    }
    for (std::size_t sample = stations_[from].sample + 1; sample < stations_[to].sample; ++sample) {
      if (height_m(sample) < samples_[sample].band.floor_m - 1e-6 ||
          height_m(sample) > samples_[sample].band.top_m + 1e-6) {
        return false;
      }
    }
    return true;
  }

  std::optional<double> start_m_;
  std::vector<Sample> samples_;
  std::vector<Station> stations_;
};

}  // namespace swarmplan::detail
