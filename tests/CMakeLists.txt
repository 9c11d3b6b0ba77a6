add_subdirectory(support)

find_package(Catch2 REQUIRED)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(swarmplan_test_main INTERFACE)
  target_link_libraries(swarmplan_test_main INTERFACE Catch2::Catch2WithMain)
else()
  add_library(swarmplan_test_main STATIC support/main.cpp)
  target_link_libraries(swarmplan_test_main PUBLIC Catch2::Catch2)
  target_compile_options(swarmplan_test_main PRIVATE -O0 -fno-sanitize=all)
endif()

# One program from the tests in the given folders. It is compiled as one unit, which parses and
# instantiates the headers once, and with assertions, which check every move of the search.
function(swarmplan_add_tests name library)
  list(TRANSFORM ARGN APPEND /*_test.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${name} PRIVATE ${library} swarmplan_support swarmplan_test_main)
  target_compile_options(${name} PRIVATE -UNDEBUG $<$<CONFIG:Release>:-O1>)
  target_compile_definitions(${name} PRIVATE SWARMPLAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_test(NAME ${name} COMMAND ${name})
endfunction()

swarmplan_add_tests(paper_tests swarmplan::core model spatial matching planners analysis)
