# What the tests in this folder need beside the command line and the examples.
add_executable(time_mission time_mission.cpp)
target_link_libraries(time_mission PRIVATE swarmplan::field)
target_compile_options(time_mission PRIVATE -O0)
