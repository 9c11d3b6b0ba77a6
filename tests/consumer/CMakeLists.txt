# A user's project. tests/cli/test_packaging.py copies it out of the checkout and builds it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(WAY STREQUAL "find_package")
  find_package(swarmplan 1.0 REQUIRED COMPONENTS core)
elseif(WAY STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(swarmplan GIT_REPOSITORY file://${SOURCE} GIT_TAG main)
  FetchContent_MakeAvailable(swarmplan)
else()
  add_subdirectory(${SOURCE} swarmplan)
endif()

add_executable(consumer 01_smallest.cpp)
target_link_libraries(consumer PRIVATE swarmplan::core)
