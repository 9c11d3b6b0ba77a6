#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <array>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

template <auto release>
struct Releaser {
  template <class Handle>
  void operator()(Handle* handle) const {
    release(handle);
  }
};

/// For a handle of GDAL's C interface.
template <class Handle, auto release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<release>>;

using Dataset = Owned<GDALDatasetH, GDALClose>;

/// While it lives, GDAL on this thread prints nothing and loads no extension. It also holds files
/// in memory for GDAL to open.
class GdalSession {
 public:
  GdalSession() : folder_(fmt::format("/vsimem/swarmplan-{}/", static_cast<const void*>(this))) {
    CPLPushErrorHandlerEx(note, this);
    static std::once_flag registered;
    std::call_once(registered, GDALAllRegister);
    complaint.clear();
    for (const auto& [option, value] : settings) {
      const char* before = CPLGetThreadLocalConfigOption(option, nullptr);
      earlier_.push_back(before != nullptr ? std::optional<std::string>(before) : std::nullopt);
      CPLSetThreadLocalConfigOption(option, value);
    }
  }
  ~GdalSession() {
    VSIRmdirRecursive(folder_.c_str());
    for (const std::string& path : paths_) {
      VSIUnlink(path.c_str());
    }
    for (std::size_t index = 0; index < settings.size(); ++index) {
      const std::optional<std::string>& before = earlier_[index];
      CPLSetThreadLocalConfigOption(settings.at(index).first, before ? before->c_str() : nullptr);
    }
    CPLPopErrorHandler();
  }
  GdalSession(const GdalSession&) = delete;
  GdalSession& operator=(const GdalSession&) = delete;
  GdalSession(GdalSession&&) = delete;
  GdalSession& operator=(GdalSession&&) = delete;

  std::string complaint;  ///< The first error since it was cleared.

  /// Returns its path.
  std::string put(std::string_view name, std::string bytes) {
    const std::string& path = paths_.emplace_back(folder_ + std::string(name));
    std::string& kept = files_.emplace_back(std::move(bytes));
    VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(kept.data()),
                                    kept.size(), FALSE));
    return path;
  }

  /// With that driver and no other: others follow paths and addresses that a file names.
  Dataset open(const std::string& path, const char* driver, unsigned kind) {
    const std::array<const char*, 2> allowed{driver, nullptr};
    Dataset dataset(
        GDALOpenEx(path.c_str(), kind | GDAL_OF_READONLY, allowed.data(), nullptr, nullptr));
    if (!dataset) {
      refuse("it is damaged, or is no {} after all{}", driver,
             complaint.empty() ? "" : ": " + complaint);
    }
    complaint.clear();
    return dataset;
  }

  void require_no_complaint() {
    if (!complaint.empty()) {
      refuse("it is damaged: {}", std::exchange(complaint, ""));
    }
  }

 private:
  static constexpr std::array<std::pair<const char*, const char*>, 7> settings{
      {{"SPATIALITE_LOAD", "NO"},
       {"OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO"},
       {"OGR_SQLITE_LOAD_EXTENSIONS", ""},
       {"SHAPE_RESTORE_SHX", "NO"},
       {"GDAL_PAM_ENABLED", "NO"},
       {"GPX_USE_EXTENSIONS", "YES"},
       {"GDAL_DISABLE_READDIR_ON_OPEN", "NO"}}};

  static void CPL_STDCALL note(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto* session = static_cast<GdalSession*>(CPLGetErrorHandlerUserData());
    if (level >= CE_Failure && session->complaint.empty()) {
      const std::string text = replaced(message, session->folder_, "");
      session->complaint = excerpt(text);
    }
  }

  std::string folder_;
  std::list<std::string> files_;
  std::vector<std::string> paths_;
  std::vector<std::optional<std::string>> earlier_;
};

/// Empty if there is none, or if it is no place on the globe.
inline std::string wkt_of(OGRSpatialReferenceH crs) {
  if (crs == nullptr || OSRIsLocal(crs) != 0 ||
      (OSRGetName(crs) != nullptr && std::string_view(OSRGetName(crs)).starts_with("Undefined"))) {
    return "";
  }
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  OSRExportToWktEx(crs, &text, options.data());
  const Owned<char*, VSIFree> owned(text);
  return text != nullptr ? text : "";
}

}  // namespace swarmplan::detail
