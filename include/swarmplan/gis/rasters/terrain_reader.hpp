#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/start/validate_survey.hpp"
#include "swarmplan/field/terrain/voids.hpp"
#include "swarmplan/gis/rasters/resampler.hpp"

namespace swarmplan::detail {

/// Makes a survey's terrain from files.
class TerrainReader {
 public:
  TerrainReader(std::optional<double> unit_m, io::Warnings& warnings)
      : unit_m_(unit_m), warnings_(&warnings) {}

  field::Terrain read(const std::vector<std::filesystem::path>& paths, const field::Survey& survey,
                      std::optional<double> missing_m) {
    validate_survey(survey);
    require_between("the unit of height", unit_m_.value_or(1), 1e-3, 10);
    require_between("the missing height", missing_m.value_or(0), -499, 9000);
    const field::LatLon middle = middle_of(survey.areas);
    for (const std::filesystem::path& path : paths) {
      at_place(path.string(), [&] { open(path, middle); });
    }
    if (files_.empty()) {
      refuse("there is no file of terrain");
    }
    const field::Terrain blank = window_for(survey);
    field::Terrain terrain = resampled(blank, unknown_m);
    if (std::ranges::all_of(terrain.heights_m,
                            [](float height_m) { return std::isnan(height_m); })) {
      refuse("{}: it has no heights near the area, which lies round {:.4f},{:.4f}",
             files_.front().name, middle.lat, middle.lon);
    }
    warn_of_feet(terrain);
    if (missing_m) {
      fill_large_voids(terrain, resampled(blank, *missing_m), *missing_m);
    }
    return terrain;
  }

 private:
  struct File {
    std::string name;
    Raster raster;
    double pixel_m;
    std::vector<float> marks{};  ///< Of missing heights, that it does not declare.
    bool used = false;
  };

  void open(const std::filesystem::path& path, field::LatLon middle) {
    constexpr double probe_m = 100;
    for (const std::string& inner : raster_paths(path)) {
      Raster raster(session_, inner);
      const field::LocalFrame frame(middle);
      const auto pixels = [&](const Vec2& way) {
        return (raster.place_of(frame.to_lat_lon(way)) - raster.place_of(middle)).norm();
      };
      const double pixel_m = probe_m / std::min(pixels({probe_m, 0}), pixels({0, probe_m}));
      if (raster.may_be_shifted()) {
        warnings_->push_back(path.filename().string() +
                             " has a datum whose shift from WGS 84 is not known, so its hills may "
                             "lie some hundred metres from where it has them; convert it first");
      }
      if (raster.assumed_degrees) {
        warnings_->push_back(
            path.filename().string() +
            " states no coordinate system, and is taken to be in degrees on WGS 84");
      }
      files_.push_back({path.string(), std::move(raster),
                        std::isfinite(pixel_m) ? std::clamp(pixel_m, 0.01, 1e5) : 1e5});
    }
  }

  /// The areas and the launch points, with room for detours.
  [[nodiscard]] field::Terrain window_for(const field::Survey& survey) const {
    constexpr double usual_cell_m = 10;
    constexpr double fine_cell_m = 5;
    constexpr double most_fine_cells = 5e5;
    constexpr double most_cells = 2e6;
    const Projection projection(middle_of(survey.areas));
    Eigen::AlignedBox2d box;
    for (const field::Region& area : survey.areas) {
      for (const Segment& edge : projection.shape_of(area).edges()) {
        box.extend(edge.from);
      }
    }
    for (const field::Aircraft& craft : survey.fleet) {
      // One that is further off is refused later, with its likely cause.
      if (const Vec2 launch = projection.frame.to_metres(craft.launch);
          launch.norm() < limits::survey_radius_m) {
        box.extend(launch);
      }
    }
    box = box.isEmpty() ? box.extend(Vec2::Zero()) : box;
    const Vec2 sizes =
        box.sizes().array() + 2 * std::clamp(0.35 * box.sizes().maxCoeff(), 500.0, 1200.0);
    const bool fine =
        std::ranges::min_element(files_, {}, &File::pixel_m)->pixel_m < 0.9 * usual_cell_m &&
        sizes.prod() < most_fine_cells * fine_cell_m * fine_cell_m;
    const double cell_m =
        fine ? fine_cell_m
             : std::max(usual_cell_m, std::ceil(std::sqrt(sizes.prod() / most_cells)));
    const auto count = [&](double metres) { return 2 + static_cast<std::size_t>(metres / cell_m); };
    return {projection.frame.to_lat_lon(box.center()), cell_m, count(sizes.x()),
            std::vector(count(sizes.x()) * count(sizes.y()), static_cast<float>(unknown_m))};
  }

  field::Terrain resampled(field::Terrain terrain, double missing_m) {
    for (File& file : files_) {
      const auto lacking = [&] {
        return std::ranges::count_if(terrain.heights_m,
                                     [](float height_m) { return std::isnan(height_m); });
      };
      const auto before = lacking();
      at_place(file.name, [&] { add(file, terrain, missing_m); });
      file.used = file.used || lacking() < before;
      terrain.resolution_m = file.used ? std::max(terrain.resolution_m, std::round(file.pixel_m))
                                       : terrain.resolution_m;
    }
    return terrain;
  }

  /// A 0 or a -1 far below all else is no sea, but a mark for a missing height.
  void add(File& file, field::Terrain& terrain, double missing_m) {
    constexpr double shore_m = 60;
    const double unit_m = unit_m_.value_or(file.raster.unit_m().value_or(1));
    field::Terrain filled = terrain;
    Resampler resampler(file.raster, unit_m, file.marks, missing_m);
    resampler.fill(filled, file.pixel_m);
    if (file.marks.empty() && (resampler.any_zero || resampler.any_minus_one) &&
        resampler.lowest_other_m > shore_m && resampler.lowest_other_m < infinity) {
      file.marks = {0, -1};
      warnings_->push_back(fmt::format(
          "{} has heights of {} among ground over {:.0f} m high; they are taken as missing",
          file.name, resampler.any_zero ? 0 : -1, std::floor(resampler.lowest_other_m)));
      add(file, terrain, missing_m);
    } else {
      terrain = std::move(filled);
    }
  }

  void warn_of_feet(const field::Terrain& terrain) const {
    constexpr double highest_summit_m = 8900;
    constexpr double wall_slope = 1.5;
    double walls = 0;
    double slopes = 0;
    float highest_m = 0;
    for (std::size_t cell = terrain.columns + 1; cell < terrain.heights_m.size(); ++cell) {
      const float height_m = terrain.heights_m[cell];
      const double slope = std::hypot(height_m - terrain.heights_m[cell - 1],
                                      height_m - terrain.heights_m[cell - terrain.columns]) /
                           terrain.cell_m;
      walls += slope > wall_slope ? 1 : 0;
      slopes += std::isnan(slope) ? 0 : 1;
      highest_m = std::fmax(highest_m, height_m);
    }
    for (const File& file : files_) {
      const std::optional<double> stated_m = file.raster.unit_m();
      if (file.used && unit_m_ && stated_m && std::abs(*unit_m_ - *stated_m) > 0.01) {
        warnings_->push_back(file.name +
                             " states another unit of height than --terrain-unit, which is used");
      } else if (file.used && !unit_m_ &&
                 (highest_m > highest_summit_m ||
                  (!stated_m && (file.raster.is_mapped_in_feet() || walls > slopes / 3)))) {
        warnings_->push_back(
            fmt::format("the heights of {} look like feet, but are taken as metres, which would "
                        "fly a drone into the ground if they are feet; say --terrain-unit ft or m",
                        file.name));
      }
    }
  }

  /// Small voids are left for the planner to fill: one on a mountain is no sea.
  void fill_large_voids(field::Terrain& terrain, const field::Terrain& substituted,
                        double missing_m) const {
    constexpr double shore_m = 50;
    const field::Terrain small_filled = with_small_voids_filled(terrain);
    bool any = false;
    float lowest_m = std::numeric_limits<float>::infinity();
    for (std::size_t cell = 0; cell < terrain.heights_m.size(); ++cell) {
      lowest_m = std::fmin(lowest_m, terrain.heights_m[cell]);
      if (std::isnan(small_filled.heights_m[cell])) {
        terrain.heights_m[cell] = substituted.heights_m[cell];
        any = any || !std::isnan(substituted.heights_m[cell]);
      }
    }
    if (any && lowest_m > missing_m + shore_m) {
      warnings_->push_back(
          fmt::format("the missing height of {:g} m is {:.0f} m under all known ground; if the "
                      "voids are not water, a drone would fly into them",
                      missing_m, lowest_m - missing_m));
    }
  }

  std::optional<double> unit_m_;
  io::Warnings* warnings_;
  GdalSession session_;
  std::vector<File> files_;
};

}  // namespace swarmplan::detail
