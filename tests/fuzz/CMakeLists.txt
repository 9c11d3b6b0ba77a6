cmake_minimum_required(VERSION 3.22)
project(swarmplan_fuzz LANGUAGES C CXX)

set(SWARMPLAN_FIELD ON)
set(SWARMPLAN_GIS ON)
add_subdirectory(../.. swarmplan)

set(flags -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_executable(fuzz_readers fuzz_readers.cpp)
target_compile_options(fuzz_readers PRIVATE ${flags} -D_GLIBCXX_ASSERTIONS)
target_link_options(fuzz_readers PRIVATE ${flags})
target_link_libraries(fuzz_readers PRIVATE swarmplan::gis swarmplan::link)
target_compile_definitions(fuzz_readers PRIVATE SWARMPLAN_TEST_DATA="${PROJECT_SOURCE_DIR}/../data")
