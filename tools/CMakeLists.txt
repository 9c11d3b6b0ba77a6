find_package(CLI11 REQUIRED)

add_executable(swarmplan_cli main.cpp problem_commands.cpp survey_commands.cpp terrain_command.cpp)
# The commands are compiled as one unit, which parses and instantiates the planners once.
set_target_properties(swarmplan_cli PROPERTIES OUTPUT_NAME swarmplan UNITY_BUILD ON)
target_link_libraries(swarmplan_cli PRIVATE swarmplan::gis_compiled CLI11::CLI11)
# Not -O0: the linker would take its std::string for the readers too.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>
                                                COMPILE_DEFINITIONS SWARMPLAN_VERSION="${PROJECT_VERSION}")

if(SWARMPLAN_LINK)
  swarmplan_find_module(SWARMPLAN_HTTPLIB cpp-httplib REQUIRED)
  target_sources(swarmplan_cli PRIVATE fly_command.cpp)
  target_link_libraries(swarmplan_cli PRIVATE swarmplan::link_compiled PkgConfig::SWARMPLAN_HTTPLIB)
  set_source_files_properties(fly_command.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
else()
  target_sources(swarmplan_cli PRIVATE without_link.cpp)
endif()
