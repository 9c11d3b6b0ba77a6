#pragma once

#include <cpl_http.h>
#include <cpl_string.h>
#include <gdal_alg.h>
#include <gdal_utils.h>
#include <Eigen/Geometry>

#include <chrono>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/gis/readers/gdal.hpp"
#include "swarmplan/model/limits.hpp"

namespace swarmplan::detail {

/// Fetches tiles of one degree, and cuts one file from them.
class CopernicusFetch {
 public:
  using Progress = std::function<void(const std::string&, double)>;

  CopernicusFetch(std::string address, Progress on_progress)
      : address_(std::move(address)), on_progress_(std::move(on_progress)) {
    if (!address_.starts_with("http://") && !address_.starts_with("https://")) {
      refuse("the address is '{}'; it must begin with https:// or http://", excerpt(address_));
    }
    address_.erase(address_.find_last_not_of('/') + 1);
  }

  void run(const std::vector<field::Region>& areas, double around_m,
           const std::filesystem::path& out, io::Warnings& warnings) {
    require_between("the ground around the area", around_m, 0, limits::survey_radius_m);
    const std::filesystem::path whole = std::filesystem::absolute(out);
    if (std::filesystem::is_directory(whole) ||
        !std::filesystem::is_directory(whole.parent_path())) {
      refuse("{}: it must be a file, in a folder that is there", out.string());
    }
    const Eigen::AlignedBox2d box = degrees_round(areas, around_m);
    const Eigen::Array2i low = box.min().array().floor().cast<int>();
    const Eigen::Array2i high = box.max().array().floor().cast<int>();
    tiles_ = (high - low + 1).prod();
    if (tiles_ > most_tiles) {
      refuse("that is {} tiles; the limit is {}", tiles_, most_tiles);
    }
    std::vector<Dataset> tiles;
    for (int lat = low.y(); lat <= high.y(); ++lat) {
      for (int lon = low.x(); lon <= high.x(); ++lon, ++done_) {
        if (Dataset tile = fetch(lat, lon)) {
          tiles.push_back(std::move(tile));
        } else {
          warnings.push_back(fmt::format(
              "there is no tile {}; if that is the sea, plan with --missing-height 0", name_));
        }
      }
    }
    if (tiles.empty()) {
      refuse("{} has no tile for this area, such as {}", address_, name_);
    }
    write(tiles, box, whole);
  }

 private:
  static constexpr int most_tiles = 25;
  static constexpr int most_tries = 4;

  /// Longitudes run on past 180, where the box crosses it.
  static Eigen::AlignedBox2d degrees_round(const std::vector<field::Region>& areas,
                                           double around_m) {
    const Projection projection(middle_of(areas));
    const double middle_lon = projection.frame.origin().lon;
    Eigen::AlignedBox2d box;
    for (const field::Region& area : areas) {
      for (const Segment& edge :
           projection.shape_of(area, Projection::Bias::grow).envelope().offset(around_m).edges()) {
        for (const double share : {0.0, 0.5}) {
          const field::LatLon position = projection.frame.to_lat_lon(edge.at(share));
          box.extend(
              Vec2(middle_lon + std::remainder(position.lon - middle_lon, 360), position.lat));
        }
      }
    }
    return box;
  }

  static int CPL_STDCALL report(double share, const char* /*message*/, void* self) {
    const auto* fetch = static_cast<const CopernicusFetch*>(self);
    if (fetch->on_progress_) {
      fetch->on_progress_(fetch->name_, (fetch->done_ + share) / fetch->tiles_);
    }
    return TRUE;
  }

  /// Null if the server has no such tile.
  Dataset fetch(int lat, int lon) {
    const int named_lon = (lon + 540) % 360 - 180;
    name_ = fmt::format("Copernicus_DSM_COG_10_{}{:02}_00_{}{:03}_00_DEM", lat < 0 ? 'S' : 'N',
                        std::abs(lat), named_lon < 0 ? 'W' : 'E', std::abs(named_lon));
    const std::string url = fmt::format("{0}/{1}/{1}.tif", address_, name_);
    constexpr std::array<const char*, 6> options{"CONNECTTIMEOUT=20",       "LOW_SPEED_TIME=30",
                                                 "LOW_SPEED_LIMIT=100",     "MAX_RETRY=0",
                                                 "MAX_FILE_SIZE=200000000", nullptr};
    std::string failure;
    for (int tries = 0; tries < most_tries; ++tries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(200 * tries * tries));
      const Owned<CPLHTTPResult*, CPLHTTPDestroyResult> result(
          CPLHTTPFetchEx(url.c_str(), options.data(), report, this, nullptr, nullptr));
      failure = result && result->pszErrBuf != nullptr ? result->pszErrBuf : "";
      if (failure.ends_with(": 404")) {
        return nullptr;
      }
      if (result && result->nStatus == 0 && failure.empty()) {
        const std::string name = fmt::format("{}-{}.tif", name_, tries);
        if (Dataset tile = sound_tile(
                session_.put(name, {result->pabyData, result->pabyData + result->nDataLen}),
                lon - named_lon)) {
          return tile;
        }
        failure = "what came is no whole GeoTIFF";
      }
    }
    throw std::runtime_error(
        fmt::format("{} could not be fetched in {} tries: {}", url, most_tries, failure));
  }

  /// Null unless all of it can be read. Across the 180th meridian, it is moved by `turn_degrees`.
  Dataset sound_tile(const std::string& path, int turn_degrees) {
    constexpr std::array<const char*, 2> driver{"GTiff", nullptr};
    Dataset tile(GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, driver.data(), nullptr,
                            nullptr));
    std::array<double, 6> to_map{};
    if (!tile || GDALGetRasterCount(tile.get()) != 1 ||
        GDALGetGeoTransform(tile.get(), to_map.data()) != CE_None) {
      return nullptr;
    }
    session_.complaint.clear();
    GDALChecksumImage(GDALGetRasterBand(tile.get(), 1), 0, 0, GDALGetRasterXSize(tile.get()),
                      GDALGetRasterYSize(tile.get()));
    GDALFlushCache(tile.get());
    if (!session_.complaint.empty()) {
      return nullptr;
    }
    if (turn_degrees != 0) {
      tile.reset(GDALCreateCopy(GDALGetDriverByName("MEM"), "", tile.get(), FALSE, nullptr, nullptr,
                                nullptr));
      to_map[0] += turn_degrees;
      GDALSetGeoTransform(tile.get(), to_map.data());
    }
    return tile;
  }

  void write(const std::vector<Dataset>& tiles, const Eigen::AlignedBox2d& box,
             const std::filesystem::path& out) {
    using Words = Owned<char**, CSLDestroy>;
    std::vector<GDALDatasetH> handles(tiles.size());
    std::ranges::transform(tiles, handles.begin(), [](const Dataset& tile) { return tile.get(); });
    const Words joining(CSLTokenizeString("-resolution highest -r bilinear -vrtnodata -32768"));
    const Owned<GDALBuildVRTOptions*, GDALBuildVRTOptionsFree> join(
        GDALBuildVRTOptionsNew(joining.get(), nullptr));
    const Dataset mosaic(GDALBuildVRT("", static_cast<int>(handles.size()), handles.data(), nullptr,
                                      join.get(), nullptr));
    const Words cutting(CSLTokenizeString(
        fmt::format("-of GTiff -ot Float32 -co COMPRESS=DEFLATE -co TILED=YES -projwin {} {} {} {}",
                    box.min().x(), box.max().y(), box.max().x(), box.min().y())
            .c_str()));
    const Owned<GDALTranslateOptions*, GDALTranslateOptionsFree> cut(
        GDALTranslateOptionsNew(cutting.get(), nullptr));
    const std::string partial = out.string() + ".partial";
    session_.complaint.clear();
    const bool made = mosaic && Dataset(GDALTranslate(partial.c_str(), mosaic.get(), cut.get(),
                                                      nullptr)) != nullptr;
    std::error_code error;
    if (made && session_.complaint.empty()) {
      std::filesystem::rename(partial, out, error);
    }
    if (!made || error || !session_.complaint.empty()) {
      std::filesystem::remove(partial, error);
      throw std::runtime_error(
          fmt::format("{} could not be written: {}", out.string(), session_.complaint));
    }
  }

  std::string address_;
  Progress on_progress_;
  GdalSession session_;
  std::string name_;
  int tiles_ = 0;
  int done_ = 0;
};

}  // namespace swarmplan::detail
