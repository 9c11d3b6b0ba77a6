# Finds what each component needs. The build and the installed package share this file.

set(swarmplan_core_needs Eigen3::Eigen fmt::fmt Threads::Threads)
set(swarmplan_field_needs GEOS::geos_c PkgConfig::SWARMPLAN_PROJ)
set(swarmplan_io_needs nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::SWARMPLAN_ZIP
                       Iconv::Iconv)
set(swarmplan_gis_needs PkgConfig::SWARMPLAN_GDAL PkgConfig::SWARMPLAN_GEOGRAPHICLIB)
set(swarmplan_link_needs SwarmplanHeaders::MAVLINK SwarmplanHeaders::ASIO)

# The component that each builds on.
set(swarmplan_core_above "")
set(swarmplan_field_above core)
set(swarmplan_io_above field)
set(swarmplan_gis_above io)
set(swarmplan_link_above io)

# A parent project's copy of a library is used if there is one.
macro(swarmplan_find target)
  if(NOT TARGET ${target})
    find_package(${ARGN})
  endif()
endmacro()

# Debian's PROJ, libzip and GeographicLib have no usable CMake package.
macro(swarmplan_find_module name module)
  find_package(PkgConfig ${ARGN})
  if(PKG_CONFIG_FOUND AND NOT TARGET PkgConfig::${name})
    pkg_check_modules(${name} ${ARGN} IMPORTED_TARGET ${module})
  endif()
endmacro()

# For headers that come without a package. SWARMPLAN_<name>_DIR names their folder.
function(swarmplan_find_headers name header)
  find_path(SWARMPLAN_${name}_DIR ${header} PATH_SUFFIXES mavlink/v2.0 mavlink)
  if(SWARMPLAN_${name}_DIR AND NOT TARGET SwarmplanHeaders::${name})
    add_library(SwarmplanHeaders::${name} INTERFACE IMPORTED GLOBAL)
    target_include_directories(SwarmplanHeaders::${name} INTERFACE ${SWARMPLAN_${name}_DIR})
  elseif(NOT SWARMPLAN_${name}_DIR AND "REQUIRED" IN_LIST ARGN)
    message(FATAL_ERROR "Set SWARMPLAN_${name}_DIR to the folder that has ${header}")
  endif()
endfunction()

# Further arguments, such as REQUIRED, go to find_package.
macro(swarmplan_find_dependencies component)
  if("${component}" STREQUAL "core")
    swarmplan_find(Eigen3::Eigen Eigen3 NO_MODULE ${ARGN})
    swarmplan_find(fmt::fmt fmt ${ARGN})
    swarmplan_find(Threads::Threads Threads ${ARGN})
  elseif("${component}" STREQUAL "field")
    swarmplan_find(GEOS::geos_c GEOS ${ARGN})
    swarmplan_find_module(SWARMPLAN_PROJ proj ${ARGN})
  elseif("${component}" STREQUAL "io")
    swarmplan_find(nlohmann_json::nlohmann_json nlohmann_json ${ARGN})
    swarmplan_find(pugixml::pugixml pugixml ${ARGN})
    swarmplan_find(Iconv::Iconv Iconv ${ARGN})
    swarmplan_find_module(SWARMPLAN_ZIP libzip ${ARGN})
  elseif("${component}" STREQUAL "gis")
    swarmplan_find_module(SWARMPLAN_GDAL gdal ${ARGN})
    swarmplan_find_module(SWARMPLAN_GEOGRAPHICLIB geographiclib ${ARGN})
  elseif("${component}" STREQUAL "link")
    swarmplan_find_headers(MAVLINK common/mavlink.h ${ARGN})
    swarmplan_find_headers(ASIO asio.hpp ${ARGN})
  endif()
endmacro()
