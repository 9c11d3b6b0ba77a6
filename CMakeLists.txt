cmake_minimum_required(VERSION 3.22)
project(
  swarmplan
  VERSION 1.0.0
  DESCRIPTION "Search flights for a fleet of drones"
  LANGUAGES C CXX)

include(CMakeDependentOption)
option(SWARMPLAN_FIELD "Provide swarmplan::field and swarmplan::io" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(SWARMPLAN_CLI "Build the command line" ${PROJECT_IS_TOP_LEVEL}
                       SWARMPLAN_FIELD OFF)
cmake_dependent_option(SWARMPLAN_GIS "Provide swarmplan::gis, as the command line does anyway"
                       OFF SWARMPLAN_FIELD OFF)
cmake_dependent_option(SWARMPLAN_LINK "Provide swarmplan::link, and the fly command" OFF
                       SWARMPLAN_FIELD OFF)
option(SWARMPLAN_COMPILED "Provide and install the _compiled targets too" OFF)
option(SWARMPLAN_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(SWARMPLAN_TESTS "Build the tests" OFF)
cmake_dependent_option(SWARMPLAN_CLI_TESTS "Build what tests/cli needs" OFF SWARMPLAN_CLI OFF)
option(SWARMPLAN_BENCH "Build the benchmarks" OFF)
option(SWARMPLAN_INSTALL "Provide install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/libraries.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/developer.cmake)
endif()
if(SWARMPLAN_COMPILED OR SWARMPLAN_CLI OR SWARMPLAN_EXAMPLES OR SWARMPLAN_TESTS OR SWARMPLAN_BENCH)
  add_subdirectory(src)
endif()

if(SWARMPLAN_CLI)
  add_subdirectory(tools)
endif()
if(SWARMPLAN_EXAMPLES)
  add_subdirectory(examples)
endif()
if(SWARMPLAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SWARMPLAN_CLI_TESTS)
  add_subdirectory(tests/cli)
endif()
if(SWARMPLAN_BENCH)
  add_subdirectory(bench)
endif()
if(SWARMPLAN_INSTALL)
  include(cmake/install.cmake)
endif()
