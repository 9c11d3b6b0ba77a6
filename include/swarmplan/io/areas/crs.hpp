#pragma once

#include <proj.h>

#include <array>
#include <memory>
#include <string>

#include "swarmplan/field/geo.hpp"
#include "swarmplan/io/text/strings.hpp"

namespace swarmplan::detail {

/// Converts from any coordinate system that PROJ knows. As in GeoJSON, east comes before north.
class CrsConverter {
 public:
  explicit CrsConverter(const std::string& name)
      : context_(proj_context_create(), proj_context_destroy), transform_(nullptr, proj_destroy) {
    proj_log_level(context_.get(), PJ_LOG_NONE);
    proj_context_set_enable_network(context_.get(), 0);
    // PROJ would match a bare word loosely, and a PROJ string or a WKT's parameter can name files.
    const std::string lower = lower_case(name);
    const bool names_files = std::ranges::any_of(
        std::array{"parameterfile", "proj4", "proj=", "grids", "geoidmodel", "proj-based", "proj "},
        [&](const char* mark) { return lower.find(mark) != std::string::npos; });
    const bool wkt = name.find('[') != std::string::npos;
    if (!names_files && name.find('{') == std::string::npos &&
        (wkt || (name.find(':') != std::string::npos && name.find('+') == std::string::npos))) {
      const Transform found(
          proj_create_crs_to_crs(context_.get(), name.c_str(), "EPSG:4326", nullptr), proj_destroy);
      transform_.reset(found ? proj_normalize_for_visualization(context_.get(), found.get())
                             : nullptr);
    }
    if (!transform_) {
      refuse("crs is '{}', which PROJ does not know; name one like EPSG:32633", excerpt(name));
    }
  }

  field::LatLon operator()(double east, double north) const {
    const PJ_COORD result =
        proj_trans(transform_.get(), PJ_FWD, proj_coord(east, north, 0, HUGE_VAL));
    return {result.xy.y, result.xy.x};
  }

  /// East and north.
  [[nodiscard]] Eigen::Vector2d from_globe(field::LatLon position) const {
    const PJ_COORD result =
        proj_trans(transform_.get(), PJ_INV, proj_coord(position.lon, position.lat, 0, HUGE_VAL));
    return {result.xy.x, result.xy.y};
  }

  /// Whether the last conversion knew no shift between the datums, and took them as the same.
  [[nodiscard]] bool ignored_datum() const {
    const char* steps = proj_pj_info(transform_.get()).description;
    return steps != nullptr && std::string_view(steps).find("allpark") != std::string_view::npos;
  }

 private:
  using Transform = std::unique_ptr<PJ, decltype(&proj_destroy)>;

  std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context_;
  Transform transform_;
};

}  // namespace swarmplan::detail
