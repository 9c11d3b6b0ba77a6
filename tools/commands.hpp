#pragma once

// What each subcommand is given, as it was typed. Empty text means that an option was left out.

#include <optional>
#include <string>
#include <vector>

namespace swarmplan::cli {

struct PlannerArguments {
  std::string planner = "search";
  std::string objective;
  std::string horizon;
  std::string time_limit;
  std::string iterations;
  std::string seed = "1";
  std::string threads = "1";
  std::string low_battery;
};

struct SolveArguments {
  std::string problem;
  PlannerArguments planning;
};

struct LpArguments {
  std::string problem;
  std::string model;
  std::string form = "flow";
  std::string solution;
  std::string mip_start;
  std::string solver = "cbc";
};

struct SimulateArguments {
  std::string problem;
  PlannerArguments planning;
  std::vector<std::string> losses;
  bool no_replan = false;
  double battery_error_percent = 0;
  std::string report;
};

struct OutputArguments {
  std::string folder;
  std::string dji_model;
  std::string autopilot;
  bool imperial = false;
};

struct BeliefArguments {
  std::string rings;
  std::string probability;
  std::optional<double> detection_percent;
  std::vector<std::string> searched;
  std::vector<std::string> searched_widths;
  std::vector<std::string> searched_detections;

  [[nodiscard]] bool any() const {
    return !rings.empty() || !probability.empty() || detection_percent || !searched.empty();
  }
};

struct PlanArguments {
  std::string area_file;
  std::vector<std::string> areas;
  std::string launch;
  std::size_t drones = 1;
  std::string flight_time;
  double speed_mps = 10;
  std::string fleet;
  std::optional<double> swath_m;
  std::optional<double> field_of_view_degrees;
  std::optional<double> overlap_percent;
  double altitude_m = 60;
  double height_step_m = 5;
  std::optional<double> ceiling_m;
  double spot_spacing_m = 6;
  std::string camera;
  std::optional<double> photo_spacing_m;
  std::optional<std::size_t> most_waypoints;
  double reserve_percent = 20;
  std::vector<std::string> no_fly;
  std::vector<std::string> fences;
  std::vector<std::string> fence_names;
  double margin_m = 10;
  std::string wind;
  std::string sorties = "1";
  std::string swap_time = "3min";
  std::string last_seen;
  double coverage_percent = 99.7;
  std::optional<double> radius_m;
  std::optional<double> corridor_m;
  bool stay_inside = false;
  std::vector<std::string> ignored_zones;
  std::vector<std::string> no_fly_layers;
  bool open_lines = false;
  std::optional<double> elevation_m;
  std::vector<std::string> terrain;
  std::string terrain_unit;
  std::optional<double> missing_height_m;
  std::optional<double> clearance_m;
  bool ceiling_straight_down = false;
  BeliefArguments belief;
  PlannerArguments planning;
  OutputArguments output;
};

struct ReplanArguments {
  std::string folder;
  std::string state;
  PlannerArguments planning;
  OutputArguments output;
};

struct TerrainArguments {
  std::string area_file;
  std::vector<std::string> areas;
  std::string last_seen;
  std::optional<double> radius_m;
  std::optional<double> around_m;
  std::string address;
  std::string file;
};

struct FlyArguments {
  std::string folder;
  std::vector<std::string> links;
  int port = 8080;
  bool automatic = false;
  bool simulate = false;
  double speed_up = 5;
  std::string out;
};

/// Each throws InputError on bad input.
void run(const SolveArguments& arguments);
void run(const LpArguments& arguments);
void run(const SimulateArguments& arguments);
void run(const PlanArguments& arguments);
void run(const ReplanArguments& arguments);
void run(const TerrainArguments& arguments);
void run(const FlyArguments& arguments);

}  // namespace swarmplan::cli
