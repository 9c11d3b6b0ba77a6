#pragma once

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <vector>

#include "swarmplan/field/geometry/box.hpp"
#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/gis/rasters/raster.hpp"
#include "swarmplan/io/text.hpp"

namespace swarmplan::detail {

/// Turns a raster whose pixels hold chances into a map in metres.
class ProbabilityReader {
 public:
  ProbabilityReader(const std::filesystem::path& path, io::Warnings& warnings)
      : raster_(session_, only_grid_in(path)), pixels_(all_pixels()) {
    if (raster_.assumed_degrees) {
      warnings.push_back(path.string() +
                         ": it has no coordinate system, and is taken to be in degrees on WGS 84");
    }
    for (float& value : pixels_.values) {
      value = std::isnan(value) ? 0 : value;
      if (value < 0 || std::isinf(value)) {
        refuse(
            "it has a pixel of {}; a probability is 0 or more, and a missing one is marked as no "
            "data",
            value);
      }
      total_ += value;
    }
    if (total_ == 0) {
      refuse("all its pixels are 0 or missing");
    }
  }

  /// The convex outline of the pixels that have any chance.
  [[nodiscard]] field::Region outline() const {
    Polyline corners;
    for (int row = 0; row < pixels_.size.y(); ++row) {
      Span columns;
      for (int column = 0; column < pixels_.size.x(); ++column) {
        if (pixels_.at(column, row) > 0) {
          columns.include(column);
        }
      }
      for (const double side : {-0.5, 0.5}) {
        if (columns.length() >= 0) {
          corners.insert(corners.end(),
                         {{columns.from - 0.5, row + side}, {columns.to + 0.5, row + side}});
        }
      }
    }
    const std::vector<Rings> hull = Shape().line(corners).hull().polygons();
    field::Ring ring;
    for (const Vec2& corner : hull.front().front()) {
      ring.push_back(raster_.position_of(corner));
      require_position("a corner of it", ring.back());
    }
    return {.polygons = {{ring}}};
  }

  /// Over the box round the areas. Cells are finer than pixels where they can be, as the two grids
  /// lie askew.
  [[nodiscard]] field::ProbabilityMap map_over(const std::vector<field::Region>& areas) const {
    constexpr double cells_per_pixel = 3;
    constexpr double most_cells_across = 800;
    const Projection projection(middle_of(areas));
    Vec2 half = Vec2::Ones();
    for (const field::Region& area : areas) {
      if (const Eigen::AlignedBox2d box = box_of(projection.shape_of(area)); !box.isEmpty()) {
        half = half.cwiseMax(box.min().cwiseAbs()).cwiseMax(box.max().cwiseAbs());
      }
    }
    if (half.maxCoeff() > limits::survey_radius_m) {
      refuse("it is {:.0f} km across, too much to search; give an area within it",
             half.maxCoeff() / 500);
    }
    const double pixel_m =
        1 / std::sqrt(patch_at(projection.frame, Vec2::Zero(), 1).pixels_per_m2());
    const double cell_m = std::max(std::min(pixel_m / cells_per_pixel, half.maxCoeff() / 8),
                                   2 * half.maxCoeff() / most_cells_across);
    field::ProbabilityMap map{projection.frame.origin(), cell_m,
                              static_cast<std::size_t>(2 * half.x() / cell_m) + 2};
    map.chances.resize(map.columns * (static_cast<std::size_t>(2 * half.y() / cell_m) + 2));
    fill(map, projection.frame,
         static_cast<int>(std::clamp(std::ceil(2 * cell_m / pixel_m), 2.0, 10.0)));
    const double inside = std::accumulate(map.chances.begin(), map.chances.end(), 0.0);
    if (inside <= 0) {
      refuse("it gives the area no chance at all; is it a map of another place?");
    }
    // Less than this is the error of resampling.
    map.elsewhere = inside < 0.998 ? 1 - inside : 0;
    return map;
  }

 private:
  /// The raster's places near a point, which over a short way are linear in the metres.
  struct Patch {
    Vec2 place;
    Vec2 per_east;
    Vec2 per_north;

    [[nodiscard]] double pixels_per_m2() const { return std::abs(cross(per_east, per_north)); }
  };

  static std::string only_grid_in(const std::filesystem::path& path) {
    const std::vector<std::string> paths = raster_paths(path);
    if (paths.size() > 1) {
      refuse("it is an archive of {} grids; unpack the one that is meant", paths.size());
    }
    return paths.front();
  }

  Pixels all_pixels() {
    std::optional<Pixels> pixels =
        raster_.read({Vec2::Zero(), raster_.size().cast<double>().matrix()});
    if (!pixels) {
      refuse("it has no pixels");
    }
    return std::move(*pixels);
  }

  [[nodiscard]] Patch patch_at(const field::LocalFrame& frame, const Vec2& point,
                               double step_m) const {
    const auto place = [&](const Vec2& shift) {
      return raster_.place_of(frame.to_lat_lon(point + shift));
    };
    const Vec2 here = place(Vec2::Zero());
    Patch patch{here, (place({step_m, 0}) - here) / step_m, (place({0, step_m}) - here) / step_m};
    if (!here.allFinite() || !std::isnormal(patch.pixels_per_m2())) {
      refuse("its coordinate system does not reach the area");
    }
    return patch;
  }

  [[nodiscard]] double chance_at(const Vec2& place) const {
    const Eigen::Array2d pixel = place.array() + 0.5;
    const bool inside = (pixel >= 0).all() && (pixel < pixels_.size.cast<double>()).all();
    return inside ? pixels_.at(static_cast<int>(pixel.x()), static_cast<int>(pixel.y())) / total_
                  : 0;
  }

  /// Each cell is the mean of `probes` by `probes` places.
  void fill(field::ProbabilityMap& map, const field::LocalFrame& frame, int probes) const {
    constexpr std::size_t cells_per_patch = 16;
    Patch patch = patch_at(frame, map.corner(), map.cell_m);
    for (std::size_t cell = 0; cell < map.chances.size(); ++cell) {
      const std::size_t row = cell / map.columns;
      const std::size_t column = cell % map.columns;
      if (column % cells_per_patch == 0) {
        patch = patch_at(
            frame,
            map.corner() + map.cell_m * Vec2(static_cast<double>(column), static_cast<double>(row)),
            map.cell_m);
      }
      double sum = 0;
      for (int north = 0; north < probes; ++north) {
        for (int east = 0; east < probes; ++east) {
          sum +=
              chance_at(patch.place + map.cell_m * ((static_cast<double>(column % cells_per_patch) +
                                                     (east + 0.5) / probes) *
                                                        patch.per_east +
                                                    (north + 0.5) / probes * patch.per_north));
        }
      }
      map.chances[cell] = static_cast<float>(sum / (probes * probes) * patch.pixels_per_m2() *
                                             map.cell_m * map.cell_m);
    }
  }

  GdalSession session_;
  Raster raster_;
  Pixels pixels_;
  double total_ = 0;
};

}  // namespace swarmplan::detail
