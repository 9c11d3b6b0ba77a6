# Shared by the tests and the benchmarks. LEMON's matching needs only its headers.
find_path(SWARMPLAN_LEMON_INCLUDE lemon/matching.h REQUIRED)
add_library(swarmplan_support STATIC lemon_mates.cpp)
set_target_properties(swarmplan_support PROPERTIES CXX_STANDARD 17)
target_include_directories(swarmplan_support PUBLIC ..)
target_include_directories(swarmplan_support SYSTEM PRIVATE ${SWARMPLAN_LEMON_INCLUDE})
target_compile_definitions(swarmplan_support PRIVATE LEMON_ONLY_TEMPLATES)
target_compile_options(swarmplan_support PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_compile_options(swarmplan_support PRIVATE -fno-sanitize=all) # LEMON is not under test.
target_link_libraries(swarmplan_support INTERFACE swarmplan::core_compiled)
