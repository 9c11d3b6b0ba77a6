find_package(CLI11 REQUIRED)

add_executable(swarmplan_cli main.cpp problem_commands.cpp survey_commands.cpp)
set_target_properties(swarmplan_cli PROPERTIES OUTPUT_NAME swarmplan)
target_link_libraries(swarmplan_cli PRIVATE swarmplan::io CLI11::CLI11)
# -O3 takes half as long again to compile, and runs no faster.
target_compile_options(swarmplan_cli PRIVATE $<$<CONFIG:Release>:-O2>)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O0>
                                                COMPILE_DEFINITIONS SWARMPLAN_VERSION="${PROJECT_VERSION}")
