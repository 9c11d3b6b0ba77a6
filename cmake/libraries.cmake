# The header-only targets: swarmplan::core, field, io, gis and link.

include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

set(swarmplan_components core)
if(SWARMPLAN_FIELD)
  list(APPEND swarmplan_components field io)
endif()
if(SWARMPLAN_GIS OR SWARMPLAN_CLI)
  list(APPEND swarmplan_components gis)
endif()
if(SWARMPLAN_LINK)
  list(APPEND swarmplan_components link)
endif()

foreach(component IN LISTS swarmplan_components)
  swarmplan_find_dependencies(${component} REQUIRED)
  add_library(swarmplan_${component} INTERFACE)
  add_library(swarmplan::${component} ALIAS swarmplan_${component})
  set_target_properties(swarmplan_${component} PROPERTIES EXPORT_NAME ${component})
  list(TRANSFORM swarmplan_${component}_above PREPEND swarmplan:: OUTPUT_VARIABLE below)
  target_link_libraries(swarmplan_${component} INTERFACE ${below} ${swarmplan_${component}_needs})
endforeach()

target_compile_features(swarmplan_core INTERFACE cxx_std_20)
target_include_directories(
  swarmplan_core INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
