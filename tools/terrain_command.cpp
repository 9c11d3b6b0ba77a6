// terrain: fetches the heights of an area.

#include "survey_arguments.hpp"

namespace swarmplan::cli {
namespace {

/// Redraws one line on a terminal. Elsewhere it names each tile once.
class ProgressBar {
 public:
  void show(const std::string& tile, double share) {
    constexpr int width = 30;
    const int percent = static_cast<int>(100 * std::clamp(share, 0.0, 1.0));
    if (on_terminal_ && (percent != percent_ || tile != tile_)) {
      std::cerr << fmt::format("\r[{:<{}}] {:3}% {}\033[K",
                               std::string(static_cast<std::size_t>(percent * width / 100), '#'),
                               width, percent, tile);
    } else if (!on_terminal_ && tile != tile_) {
      std::cerr << "fetching " << tile << '\n';
    }
    tile_ = tile;
    percent_ = percent;
  }

  void wipe() const { std::cerr << (on_terminal_ ? "\r\033[K" : ""); }

 private:
  bool on_terminal_ = ::isatty(STDERR_FILENO) == 1;
  std::string tile_;
  int percent_ = 0;
};

std::vector<field::Region> areas_of(const TerrainArguments& arguments, io::Warnings& warnings) {
  field::Survey survey;
  if (!arguments.area_file.empty()) {
    constexpr double any_width_m = 1;
    try {
      gis::add_file(survey, io::Use::area, arguments.area_file, {arguments.areas}, &warnings);
    } catch (const InputError&) {  // It may be a trail; if not, this fails for the same reason.
      gis::add_file(survey, io::Use::area, arguments.area_file, {arguments.areas, any_width_m},
                    &warnings);
    }
  }
  if (const std::optional<field::LatLon> centre = position("--last-seen", arguments.last_seen)) {
    survey.areas.push_back({.circles = {{*centre, within("--radius", arguments.radius_m.value_or(0),
                                                         1, limits::survey_radius_m)}}});
  }
  if (survey.areas.empty()) {
    throw InputError("an AREA file is required, or --last-seen with --radius");
  }
  return survey.areas;
}

}  // namespace

void run(const TerrainArguments& arguments) {
  io::Warnings warnings;
  ProgressBar bar;
  gis::FetchOptions options{
      .on_progress = [&](const std::string& tile, double share) { bar.show(tile, share); }};
  options.address = arguments.address.empty() ? options.address : arguments.address;
  options.around_m = arguments.around_m.value_or(options.around_m);
  try {
    gis::fetch_terrain(areas_of(arguments, warnings), arguments.file, options, &warnings);
  } catch (...) {
    bar.wipe();
    throw;
  }
  bar.wipe();
  print_warnings(warnings);
  std::cout << fmt::format(
      "Terrain: {}\nIts licence asks for this notice: (c) DLR e.V. 2010-2014 and (c) Airbus "
      "Defence and Space GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; "
      "all rights reserved.\n",
      arguments.file);
}

}  // namespace swarmplan::cli
