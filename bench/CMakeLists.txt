if(NOT TARGET swarmplan_support)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/support support)
endif()
find_package(benchmark REQUIRED)

add_executable(bench_speed speed.cpp)
target_link_libraries(bench_speed PRIVATE swarmplan_support benchmark::benchmark)
