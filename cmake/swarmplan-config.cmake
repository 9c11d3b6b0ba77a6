# find_package(swarmplan [COMPONENTS core field io]). Without components, only core is loaded.

set(swarmplan_dir ${CMAKE_CURRENT_LIST_DIR})
include(${swarmplan_dir}/dependencies.cmake)

set(swarmplan_wanted core)
if("io" IN_LIST swarmplan_FIND_COMPONENTS)
  list(APPEND swarmplan_wanted field io)
elseif("field" IN_LIST swarmplan_FIND_COMPONENTS)
  list(APPEND swarmplan_wanted field)
endif()

set(swarmplan_missing "")
foreach(swarmplan_component IN LISTS swarmplan_wanted)
  swarmplan_find_dependencies(${swarmplan_component} QUIET)
  foreach(swarmplan_target IN LISTS swarmplan_${swarmplan_component}_needs)
    if(NOT TARGET ${swarmplan_target})
      list(APPEND swarmplan_missing ${swarmplan_target})
    endif()
  endforeach()
  if(NOT swarmplan_missing AND EXISTS ${swarmplan_dir}/swarmplan-${swarmplan_component}.cmake)
    include(${swarmplan_dir}/swarmplan-${swarmplan_component}.cmake)
    set(swarmplan_${swarmplan_component}_FOUND TRUE)
  endif()
endforeach()

set(swarmplan_FIND_REQUIRED_core TRUE)
foreach(swarmplan_component core ${swarmplan_FIND_COMPONENTS})
  if(swarmplan_FIND_REQUIRED_${swarmplan_component} AND NOT swarmplan_${swarmplan_component}_FOUND)
    set(swarmplan_FOUND FALSE)
    set(swarmplan_NOT_FOUND_MESSAGE
        "Component '${swarmplan_component}' is not available. Libraries not found: ${swarmplan_missing}")
  endif()
endforeach()
