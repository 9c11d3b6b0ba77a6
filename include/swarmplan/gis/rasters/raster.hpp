#pragma once

#include <cpl_string.h>
#include <Eigen/Geometry>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/terrain/height_grid.hpp"
#include "swarmplan/gis/readers/gdal.hpp"
#include "swarmplan/io/areas/crs.hpp"
#include "swarmplan/io/text/units.hpp"

namespace swarmplan::detail {

/// Some of a raster's pixels, in the raster's own unit. NaN where a value is missing.
struct Pixels {
  Eigen::Array2i first;
  Eigen::Array2i size;
  std::vector<float> values{};

  [[nodiscard]] float at(int column, int row) const {
    return values[static_cast<std::size_t>(row) * static_cast<std::size_t>(size.x()) +
                  static_cast<std::size_t>(column)];
  }

  /// At a place in the raster, whose whole numbers are the pixels' middles. The outermost reach to
  /// their edges, where tiles meet.
  [[nodiscard]] double between(const Vec2& place) const {
    const Eigen::Array2d inner = place.array() - first.cast<double>();
    const Eigen::Array2d last = (size - 1).cast<double>();
    if ((inner < -0.501).any() || (inner > last + 0.501).any()) {
      return unknown_m;
    }
    return bilinear(inner.max(0).min(last), static_cast<std::size_t>(std::max(size.x(), 2)),
                    static_cast<std::size_t>(std::max(size.y(), 2)),
                    [&](std::size_t column, std::size_t row) {
                      return at(std::min(static_cast<int>(column), size.x() - 1),
                                std::min(static_cast<int>(row), size.y() - 1));
                    });
  }
};

/// The grids at a path: itself, or those in it if it is a ZIP.
inline std::vector<std::string> raster_paths(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    refuse("{}", std::filesystem::is_directory(path, error) ? "it is a folder, not a file"
                                                            : "there is no such file");
  }
  const std::string whole =
      std::filesystem::absolute(path).string();  // So that it is no address or prefix of GDAL's.
  std::string head(4, ' ');
  std::ifstream(path, std::ios::binary).read(head.data(), 4);
  if (head.starts_with("\xEF\xBB\xBF") || head.starts_with("\xFF\xFE") ||
      head.starts_with("\xFE\xFF")) {
    refuse("it is text with a byte-order mark; save the grid as plain ASCII");
  }
  if (head != "PK\x03\x04") {
    return {whole};
  }
  std::vector<std::string> paths;
  const std::string archive = "/vsizip/{" + whole + "}/";
  const Owned<char**, CSLDestroy> entries(VSIReadDirRecursive(archive.c_str()));
  for (int index = 0; index < CSLCount(entries.get()); ++index) {
    const std::string name = CSLGetField(entries.get(), index);
    const std::string extension = lower_case(std::filesystem::path(name).extension().string());
    if (!extension.empty() && !name.starts_with("__MACOSX") &&
        has_words(".hgt .tif .tiff .asc .dem .dt0 .dt1 .dt2", extension)) {
      paths.push_back(archive + name);
    }
  }
  if (paths.empty()) {
    refuse("it is a ZIP archive with no grid in it");
  }
  return paths;
}

/// One band of heights or of probabilities, read a window at a time.
class Raster {
 public:
  Raster(GdalSession& session, const std::string& path) : session_(&session) {
    constexpr std::array<const char*, 6> drivers{"GTiff",   "SRTMHGT", "AAIGrid",
                                                 "USGSDEM", "DTED",    nullptr};
    session.complaint.clear();
    dataset_.reset(GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers.data(),
                              nullptr, nullptr));
    if (!dataset_) {
      refuse(
          "it is damaged, or is not GeoTIFF, ESRI ASCII, USGS DEM, DTED, or .hgt with its place in "
          "its name, as in N46E008.hgt");
    }
    if (const int bands = GDALGetRasterCount(dataset_.get()); bands == 0 || bands > 2) {
      refuse("it has {} bands, so it is a picture, not a grid of values", bands);
    }
    band_ = GDALGetRasterBand(dataset_.get(), 1);
    size_ = {GDALGetRasterXSize(dataset_.get()), GDALGetRasterYSize(dataset_.get())};
    read_placement();
    session.complaint.clear();
  }

  bool assumed_degrees = false;  ///< It states no CRS.

  /// Metres in its unit of height, if it states one.
  [[nodiscard]] std::optional<double> unit_m() const {
    const std::string unit = lower_case(GDALGetRasterUnitType(band_));
    if (unit.find("foot") != std::string::npos || unit.find("feet") != std::string::npos ||
        unit.find("ft") != std::string::npos) {
      return Units::foot_m;
    }
    return unit.starts_with('m') ? std::optional(1.0) : std::nullopt;
  }

  [[nodiscard]] bool is_mapped_in_feet() const {
    OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset_.get());
    return crs != nullptr && OSRIsProjected(crs) != 0 &&
           std::abs(OSRGetLinearUnits(crs, nullptr) - Units::foot_m) < 1e-3;
  }

  /// After `place_of`: whether its datum is an old, local one of which PROJ knows no shift.
  [[nodiscard]] bool may_be_shifted() const {
    constexpr double modern_radius_m = 6'378'137;
    return converter_ && converter_->ignored_datum() &&
           std::abs(OSRGetSemiMajor(GDALGetSpatialRef(dataset_.get()), nullptr) - modern_radius_m) >
               1;
  }

  /// Column and row, with whole numbers in the pixels' middles.
  [[nodiscard]] Vec2 place_of(field::LatLon position) const {
    Vec2 point = converter_ ? converter_->from_globe(position) : Vec2(position.lon, position.lat);
    if (middle_lon_) {
      point.x() = *middle_lon_ + std::remainder(point.x() - *middle_lon_, 360);
    }
    return {to_pixel_[0] + to_pixel_[1] * point.x() + to_pixel_[2] * point.y() - 0.5,
            to_pixel_[3] + to_pixel_[4] * point.x() + to_pixel_[5] * point.y() - 0.5};
  }

  /// The other way.
  [[nodiscard]] field::LatLon position_of(const Vec2& place) const {
    const Vec2 pixel = place + Vec2::Constant(0.5);
    const Vec2 point(to_map_[0] + to_map_[1] * pixel.x() + to_map_[2] * pixel.y(),
                     to_map_[3] + to_map_[4] * pixel.x() + to_map_[5] * pixel.y());
    const field::LatLon position =
        converter_ ? (*converter_)(point.x(), point.y()) : field::LatLon{point.y(), point.x()};
    return {position.lat, std::remainder(position.lon, 360)};
  }

  [[nodiscard]] const Eigen::Array2i& size() const { return size_; }

  /// The pixels that bear on a box of places; none if it misses the raster.
  std::optional<Pixels> read(const Eigen::AlignedBox2d& box) {
    constexpr std::int64_t most_cached_bytes = 32 << 20;
    constexpr double most_pixels = 1 << 24;
    const Eigen::Array2d low = box.min().array().floor().max(0);
    const Eigen::Array2d high = box.max().array().ceil().min((size_ - 1).cast<double>());
    if (!box.sizes().allFinite() || (high < low).any()) {
      return std::nullopt;
    }
    if ((high - low + 1).prod() > most_pixels) {
      refuse("its pixels are too fine to read; resample it to 1 m or more");
    }
    Pixels pixels{low.cast<int>(), (high - low + 1).cast<int>()};
    pixels.values.resize(static_cast<std::size_t>(pixels.size.prod()));
    if (GDALRasterIO(band_, GF_Read, pixels.first.x(), pixels.first.y(), pixels.size.x(),
                     pixels.size.y(), pixels.values.data(), pixels.size.x(), pixels.size.y(),
                     GDT_Float32, 0, 0) != CE_None) {
      refuse("it is damaged or cut short: {}", session_->complaint);
    }
    if (GDALGetCacheUsed64() > most_cached_bytes) {
      GDALFlushRasterCache(band_);
    }
    int has_mark = 0;
    const double mark = GDALGetRasterNoDataValue(band_, &has_mark);
    const auto scale = static_cast<float>(GDALGetRasterScale(band_, nullptr));
    const auto offset = static_cast<float>(GDALGetRasterOffset(band_, nullptr));
    for (float& value : pixels.values) {
      const bool marked = has_mark != 0 && std::abs(value - mark) <= 1e-6 * std::abs(mark);
      value = marked || value == -9999 || value == -999 || value == -32767 || value == -32768
                  ? static_cast<float>(unknown_m)
                  : value * scale + offset;
    }
    return pixels;
  }

 private:
  void read_placement() {
    if (GDALGetGeoTransform(dataset_.get(), to_map_.data()) != CE_None ||
        GDALInvGeoTransform(to_map_.data(), to_pixel_.data()) == 0) {
      refuse("it does not say where on the globe it lies");
    }
    OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset_.get());
    if (const std::string wkt = wkt_of(crs); !wkt.empty()) {
      converter_.emplace(wkt);
    } else if (std::abs(to_map_[0]) > 360 || std::abs(to_map_[3]) > 91 ||
               std::abs(to_map_[1]) > 0.1) {
      refuse("it has no coordinate system; an ESRI ASCII grid needs its .prj beside it");
    }
    assumed_degrees = !converter_;
    if (assumed_degrees || OSRIsGeographic(crs) != 0) {
      middle_lon_ = to_map_[0] + to_map_[1] * size_.x() / 2;
    }
  }

  GdalSession* session_;
  Dataset dataset_;
  GDALRasterBandH band_ = nullptr;
  Eigen::Array2i size_;
  std::array<double, 6> to_map_{};
  std::array<double, 6> to_pixel_{};
  std::optional<CrsConverter> converter_;
  std::optional<double> middle_lon_;
};

}  // namespace swarmplan::detail
