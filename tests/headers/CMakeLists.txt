# Each header compiles alone and without a warning, and two units that include everything link.
cmake_minimum_required(VERSION 3.22)
project(swarmplan_headers LANGUAGES C CXX)

set(SWARMPLAN_FIELD ON)
set(SWARMPLAN_GIS ON)
add_subdirectory(../.. swarmplan)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Werror)

get_filename_component(root ../../include ABSOLUTE)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*.hpp)
foreach(header IN LISTS headers)
  file(CONFIGURE OUTPUT ${header}.cpp CONTENT "#include <${header}>\n")
  list(APPEND units ${CMAKE_CURRENT_BINARY_DIR}/${header}.cpp)
  string(APPEND everything "#include <${header}>\n")
endforeach()
add_library(each_alone OBJECT ${units})
target_link_libraries(each_alone PRIVATE swarmplan::gis swarmplan::link)

file(CONFIGURE OUTPUT everything.cpp CONTENT "${everything}")
add_executable(link_twice link_twice.cpp ${CMAKE_CURRENT_BINARY_DIR}/everything.cpp)
target_link_libraries(link_twice PRIVATE swarmplan::gis swarmplan::link)
