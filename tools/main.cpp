// The command line's grammar and its exit codes.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "commands.hpp"
#include "swarmplan/io/typed_values.hpp"
#include "swarmplan/model/error.hpp"

namespace swarmplan::cli {
namespace {

constexpr int internal_failure = 1;
constexpr int bad_input = 2;

/// Adds options to one subcommand, under one heading of its help at a time.
class Options {
 public:
  template <class Arguments>
  Options(CLI::App& app, Arguments& arguments, const char* name, const char* summary,
          const std::string& example)
      : command_(app.add_subcommand(name, summary)) {
    command_->footer("Example:\n  " + example)->callback([&arguments] { run(arguments); });
  }

  void heading(std::string text) { heading_ = std::move(text); }

  template <class Value>
  CLI::Option* add(const char* name, Value& value, const char* form, const char* help) {
    CLI::Option* option = command_->add_option(name, value, help)->type_name(form)->group(heading_);
    if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
      return option->allow_extra_args(false);
    } else {
      return option->capture_default_str()->check(
          [](const std::string& text) { return text.empty() ? "the value is empty" : ""; });
    }
  }

  /// One that may be typed with a unit.
  template <class Value>
  CLI::Option* measure(const char* name, Value& value, const char* form,
                       double (*parse)(std::string_view), const char* help) {
    return add(name, value, form, help)->transform([parse](const std::string& text) {
      try {
        return fmt::format("{}", parse(text));
      } catch (const InputError& error) {
        throw CLI::ValidationError(error.what());
      }
    });
  }

  template <class Value>
  CLI::Option* length(const char* name, Value& value, const char* help) {
    return measure(name, value, "LENGTH", io::parse_length_m, help);
  }

  CLI::Option* choice(const char* name, std::string& value, const std::vector<std::string>& allowed,
                      const char* help) {
    return add(name, value, "", help)->check(CLI::IsMember(allowed));
  }

  CLI::Option* flag(const char* name, bool& value, const char* help) {
    return command_->add_flag(name, value, help)->group(heading_);
  }

 private:
  CLI::App* command_;
  std::string heading_ = "Options";
};

void add_search(Options& options, PlannerArguments& to) {
  options.heading("Planner");
  options.choice("--objective", to.objective, {"makespan", "total-time", "soonest"},
                 "The last landing (default), the flight time, or the time to find");
  options.add("--horizon", to.horizon, "DURATION",
              "For soonest: a later find counts for nothing; by default, the last landing that the "
              "batteries allow");
  CLI::Option* limit = options.add("--time-limit", to.time_limit, "SECONDS",
                                   "For the search; without it, plan and replan are reproducible");
  options.add("--iterations", to.iterations, "N", "In place of a time limit: reproducible")
      ->excludes(limit);
  options.add("--seed", to.seed, "N", "For the random choices");
  options.add("--threads", to.threads, "N", "For the search");
}

void add_planner(Options& options, PlannerArguments& to) {
  add_search(options, to);
  options.choice("--planner", to.planner, {"search", "gb", "dp", "cv-opt", "cv-ax"},
                 "Ours, or one of the paper's");
  options.add("--low-battery", to.low_battery, "PERCENT:METRES",
              "Under this much battery, stay this near home");
}

void add_output(Options& options, OutputArguments& to) {
  options.heading("Output");
  options.add("--out", to.folder, "DIR", "For plan.json, report.html and missions/")->required();
  options.add("--dji-model", to.dji_model, "NAME",
              "m3e, m3t (default), m3m, m30, m30t, m3d, m3td, m4t, m300 or m350");
  options.choice("--autopilot", to.autopilot, {"px4", "ardupilot"},
                 "Whom .plan and .waypoints files are for");
  options.flag("--imperial", to.imperial, "Print feet, acres and miles");
}

void add_solve(CLI::App& app, SolveArguments& to) {
  Options options(app, to, "solve", "Plan tours for a problem in metres, and print them as JSON",
                  "swarmplan solve problem.json --time-limit 0.5");
  options.add("problem", to.problem, "FILE", "The problem, as JSON")->required();
  add_planner(options, to.planning);
}

void add_lp(CLI::App& app, LpArguments& to) {
  Options options(app, to, "lp",
                  "Print the paper's P1, P2 or P3 as an LP file, or read its solution",
                  "swarmplan lp problem.json --model p3 > p3.lp\n  cbc p3.lp solve solu p3.sol\n"
                  "  swarmplan lp problem.json --model p3 --solution p3.sol");
  options.add("problem", to.problem, "FILE", "The problem, as JSON")->required();
  options
      .choice("--model", to.model, {"p1", "p2", "p3"}, "Least time (p1, p2) or most reward (p3)")
      ->required();
  options.choice("--form", to.form, {"flow", "subsets"}, "How P2 and P3 keep a walk connected");
  CLI::Option* solution = options.add("--solution", to.solution, "FILE",
                                      "Print the plan in this solver's file instead");
  options.add("--mip-start", to.mip_start, "PLAN", "Print this plan as a solver's start instead")
      ->excludes(solution);
  options.choice("--solver", to.solver, {"cbc", "highs"}, "Whom the start is for");
}

void add_simulate(CLI::App& app, SimulateArguments& to) {
  Options options(app, to, "simulate",
                  "Plan, fly the plan in simulated time, and print what was flown",
                  "swarmplan simulate problem.json --lose 1@120 --report flown.html");
  options.add("problem", to.problem, "FILE", "The problem, as JSON")->required();
  options.add("--lose", to.losses, "INDEX@SECONDS",
              "Lose a drone, counted from 0; may be repeated");
  options.flag("--no-replan", to.no_replan, "Keep to the first plan, whatever happens");
  options.add("--battery-error", to.battery_error_percent, "PERCENT",
              "Batteries drain up to this much faster");
  options.add("--report", to.report, "FILE", "Also write an HTML page that plays the flights");
  add_planner(options, to.planning);
}

void add_fleet(Options& options, PlanArguments& to) {
  options.heading("Fleet");
  options.add("--launch", to.launch, "POSITION", "Where the drones take off and land");
  CLI::Option* fleet = options.add("--fleet", to.fleet, "FILE",
                                   "CSV or JSON: name, flight time, speed, launch point and more");
  options.add("--drones", to.drones, "N", "How many like drones")
      ->excludes(fleet)
      ->check(CLI::Range(1, 1000).description(""));
  options.add("--flight-time", to.flight_time, "TIME", "On a full battery, such as 25min");
  options.measure("--speed", to.speed_mps, "SPEED", io::parse_speed_mps, "Airspeed");
  options.add("--reserve", to.reserve_percent, "PERCENT", "Of the battery, never planned");
  options.add("--sorties", to.sorties, "N|auto", "Most flights per drone");
  options.add("--swap-time", to.swap_time, "TIME", "To change a battery");
  options.length("--spot-spacing", to.spot_spacing_m, "Between drones with one launch point");
  options.add("--wind", to.wind, "SPEED@FROM", "Such as 5@270 or 10kt@270");
}

void add_heights(Options& options, PlanArguments& to) {
  options.heading("Heights");
  options.length("--altitude", to.altitude_m, "Of the first drone, above the ground");
  options.length("--height-step", to.height_step_m, "Each further drone flies this much higher");
  options.length("--ceiling", to.ceiling_m, "The most from the nearest ground; 120 by default");
  options.flag("--ceiling-straight-down", to.ceiling_straight_down,
               "Measure it so, as the United States do");
  options.length("--clearance", to.clearance_m, "The least from the terrain; 30 by default");
  CLI::Option* terrain =
      options.add("--terrain", to.terrain, "FILE",
                  "GeoTIFF, .hgt, ESRI ASCII, USGS DEM or DTED; may be repeated");
  options.choice("--terrain-unit", to.terrain_unit, {"m", "ft"}, "Of its heights")->needs(terrain);
  options
      .length("--missing-height", to.missing_height_m, "Of its large voids, such as 0 for the sea")
      ->needs(terrain);
  options
      .length("--launch-elevation", to.elevation_m,
              "Without terrain, for zones that begin above the sea")
      ->excludes(terrain);
}

void add_belief(Options& options, BeliefArguments& to, CLI::Option* last_seen) {
  options.heading("Where the person may be (these imply --objective soonest)");
  CLI::Option* rings = options
                           .add("--rings", to.rings, "R25,R50,R75,R95",
                                "Within which so many percent of such people were found")
                           ->needs(last_seen);
  options.add("--probability", to.probability, "RASTER", "A GeoTIFF or ESRI ASCII grid of chances")
      ->excludes(rings);
  options.add("--detection", to.detection_percent, "PERCENT",
              "The chance that one pass finds them; 100 by default");
  CLI::Option* searched =
      options.add("--searched", to.searched, "DIR|FILE",
                  "A plan that was flown, or tracks such as GPX; may be repeated");
  options
      .add("--searched-width", to.searched_widths, "LENGTH",
           "That the tracks saw; once, or once for each file of them")
      ->needs(searched);
  options
      .add("--searched-detection", to.searched_detections, "PERCENT",
           "Within that width; likewise; 100 by default")
      ->needs(searched);
}

void add_plan(CLI::App& app, PlanArguments& to) {
  Options options(
      app, to, "plan", "Turn a drawn area into missions and a report",
      "swarmplan plan area.geojson --launch 46.5120,8.0410 --drones 3 \\\n"
      "    --flight-time 25min --swath 40 --out out\n"
      "Lengths are metres and speeds m/s, unless they have a unit: 200ft, 1.5km, 20mph, 10kt.\n"
      "A position is LAT,LON, or such as 'N46 30.720 E008 02.460', UTM or MGRS.");
  options.add("file", to.area_file, "AREA",
              "GeoJSON, KML, KMZ, GPX, Shapefile, GeoPackage, .plan, CSV and more");
  options.heading("Ground");
  options.add("--area", to.areas, "NAME", "Pick by name, layer or number; may be repeated");
  options.length("--corridor", to.corridor_m, "Search this width along the file's lines");
  options.flag("--stay-inside", to.stay_inside, "Fly over no hole or bay of the area");
  CLI::Option* swath = options.length("--swath", to.swath_m, "The width that a pass sees");
  options
      .add("--fov", to.field_of_view_degrees, "DEGREES", "Or the camera's view across the track")
      ->excludes(swath);
  options.add("--overlap", to.overlap_percent, "PERCENT",
              "Between a camera's passes; 20 by default");
  options.choice("--camera", to.camera, {"video", "photos", "off"},
                 "What it does, pointing down; video by default");
  options.length("--photo-spacing", to.photo_spacing_m, "Half the swath by default");
  options.add("--coverage", to.coverage_percent, "PERCENT",
              "Slivers may be left down to this share");
  CLI::Option* last_seen =
      options.add("--last-seen", to.last_seen, "POSITION", "Ground near here comes first");
  options.length("--radius", to.radius_m, "Search this far round it; then no AREA is needed")
      ->needs(last_seen);
  add_belief(options, to.belief, last_seen);
  add_fleet(options, to);
  add_heights(options, to);
  options.heading("Airspace");
  options.add("--no-fly", to.no_fly, "FILE", "Zones to keep out of; may be repeated");
  options.add("--no-fly-layer", to.no_fly_layers, "NAME", "Only this layer of its file has zones");
  options.flag("--open-lines", to.open_lines, "A no-fly line is a wire, not an outline left open");
  options.add("--ignore-zone", to.ignored_zones, "NAME",
              "One that the team has clearance for; may be repeated");

  CLI::Option* fence = options.add("--fence", to.fences, "FILE", "An outline to stay inside");
  options.add("--fence-name", to.fence_names, "NAME", "Pick that outline by name or number")
      ->needs(fence);
  options.length("--margin", to.margin_m, "Kept from zones and fences");
  add_planner(options, to.planning);
  add_output(options, to.output);
  options.add("--max-waypoints", to.most_waypoints, "N", "In a file; a longer flight is split")
      ->check(CLI::Range(4, 100'000).description(""));
}

void add_replan(CLI::App& app, ReplanArguments& to) {
  Options options(app, to, "replan",
                  "Plan the rest of an area anew, from the drones' present state",
                  "swarmplan replan out --state state.json --out out2");
  options.add("folder", to.folder, "DIR", "The output of plan, or of an earlier replan")
      ->required();
  options
      .add("--state", to.state, "FILE", "The drones' positions and batteries, and what has changed")
      ->required();
  add_search(options, to.planning);
  add_output(options, to.output);
}

void add_fly(CLI::App& app, FlyArguments& to) {
  Options options(app, to, "fly", "Fly a plan over MAVLink, with a console in the browser",
                  "swarmplan fly out --simulate");
  options.add("folder", to.folder, "DIR", "The output of plan")->required();
  CLI::Option* links = options.add(
      "--link", to.links, "NAME=ADDRESS",
      "For each drone: tcp:HOST:PORT, udp:HOST:PORT or serial:DEVICE:BAUD, and perhaps @SYSTEM_ID");
  CLI::Option* simulate =
      options.flag("--simulate", to.simulate, "Fly simulated drones, in place of any links")
          ->excludes(links);
  options.add("--speed-up", to.speed_up, "FACTOR", "Of the simulation")->needs(simulate);
  options.add("--port", to.port, "N", "Of the console, on this machine only; 0 for any")
      ->check(CLI::Range(0, 65'535).description(""));
  options.flag(
      "--auto", to.automatic,
      "For simulators: arm, take off and accept every replan, and exit once all have landed");
  options.add("--out", to.out, "DIR",
              "For the log, and the record of what was flown; DIR/flown by default");
}

void add_terrain(CLI::App& app, TerrainArguments& to) {
  Options options(app, to, "terrain",
                  "Fetch the Copernicus terrain for an area, while there is a connection",
                  "swarmplan terrain area.geojson --out terrain.tif");
  options.add("file", to.area_file, "AREA", "As for plan");
  options.add("--area", to.areas, "NAME", "Pick by name, layer or number; may be repeated");
  CLI::Option* last_seen =
      options.add("--last-seen", to.last_seen, "POSITION", "With --radius, in place of AREA");
  last_seen->needs(options.length("--radius", to.radius_m, "Round it")->needs(last_seen));
  options.length("--around", to.around_m, "Beyond the area, for launch points; 3km by default");
  options.add("--address", to.address, "URL", "Of another copy of the tiles");
  options.add("--out", to.file, "FILE", "The GeoTIFF to write")->required();
}

int fail(std::string message, int code) {
  std::ranges::replace_if(
      message, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  std::cerr << "swarmplan: error: " << message << '\n';
  return code;
}

int run_command_line(int argc, char** argv) {
  CLI::App app("Plans search flights for a fleet of drones.", "swarmplan");
  app.set_version_flag("--version", "swarmplan " SWARMPLAN_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  PlanArguments plan;
  ReplanArguments replan;
  SolveArguments solve;
  SimulateArguments simulate;
  LpArguments lp;
  TerrainArguments terrain;
  FlyArguments fly;
  add_plan(app, plan);
  add_fly(app, fly);
  add_replan(app, replan);
  add_terrain(app, terrain);
  add_solve(app, solve);
  add_simulate(app, simulate);
  add_lp(app, lp);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return error.get_exit_code() == 0 ? app.exit(error) : fail(error.what(), bad_input);
  }
  if (app.get_subcommands().empty()) {
    return fail("say what to do: plan, fly, replan, terrain, solve, simulate or lp; see --help",
                bad_input);
  }
  return std::cout.flush() ? 0 : fail("the output could not be written", internal_failure);
}

}  // namespace
}  // namespace swarmplan::cli

int main(int argc, char** argv) {
  using namespace swarmplan::cli;
  try {
    return run_command_line(argc, argv);
  } catch (const swarmplan::InputError& error) {
    return fail(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", internal_failure);
  } catch (const std::exception& error) {
    return fail(error.what(), internal_failure);
  }
}
