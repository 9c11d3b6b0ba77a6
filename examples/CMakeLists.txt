# Builds within the project, or on its own against an installed swarmplan.
cmake_minimum_required(VERSION 3.22)
project(swarmplan_examples LANGUAGES C CXX)

if(NOT TARGET swarmplan::core)
  find_package(swarmplan REQUIRED COMPONENTS core OPTIONAL_COMPONENTS io link)
else()
  add_compile_options(-O0) # They are too small to need speed, and so they build in half the time.
endif()

# Either target serves. The compiled one, where there is one, builds sooner.
function(swarmplan_add_example name library)
  if(TARGET ${library}_compiled)
    set(library ${library}_compiled)
  endif()
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${library} ${ARGN})
endfunction()

foreach(name 01_smallest 02_swap_matcher 03_own_graph 04_milp_round_trip 05_flight_loop)
  swarmplan_add_example(${name} swarmplan::core)
endforeach()

if(TARGET swarmplan::io)
  swarmplan_add_example(06_survey swarmplan::io)
  swarmplan_add_example(09_find_soonest swarmplan::io)

  find_package(PkgConfig REQUIRED)
  pkg_check_modules(SWARMPLAN_HTTPLIB QUIET IMPORTED_TARGET cpp-httplib)
  if(SWARMPLAN_HTTPLIB_FOUND)
    swarmplan_add_example(07_console swarmplan::io PkgConfig::SWARMPLAN_HTTPLIB)
  endif()
  pkg_check_modules(SWARMPLAN_ROS QUIET IMPORTED_TARGET roscpp nav_msgs sensor_msgs)
  if(SWARMPLAN_ROS_FOUND)
    swarmplan_add_example(08_ros_node swarmplan::io PkgConfig::SWARMPLAN_ROS)
  endif()
endif()

if(TARGET swarmplan::link)
  swarmplan_add_example(10_fly_a_survey swarmplan::link)
endif()
