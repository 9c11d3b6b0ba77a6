# The header-only targets: swarmplan::core, field, io and gis.

include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

set(swarmplan_components core)
if(SWARMPLAN_FIELD)
  list(APPEND swarmplan_components field io)
endif()
if(SWARMPLAN_GIS OR SWARMPLAN_CLI)
  list(APPEND swarmplan_components gis)
endif()

unset(swarmplan_below)
foreach(component IN LISTS swarmplan_components)
  swarmplan_find_dependencies(${component} REQUIRED)
  add_library(swarmplan_${component} INTERFACE)
  add_library(swarmplan::${component} ALIAS swarmplan_${component})
  set_target_properties(swarmplan_${component} PROPERTIES EXPORT_NAME ${component})
  target_link_libraries(swarmplan_${component} INTERFACE ${swarmplan_below}
                                                         ${swarmplan_${component}_needs})
  set(swarmplan_below swarmplan::${component})
endforeach()

target_compile_features(swarmplan_core INTERFACE cxx_std_20)
target_include_directories(
  swarmplan_core INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
