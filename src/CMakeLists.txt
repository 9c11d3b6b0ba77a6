# The compiled twins of the header-only targets: swarmplan::core_compiled and so on.

unset(below)
foreach(component IN LISTS swarmplan_components)
  set(target swarmplan_${component}_compiled)
  file(GLOB sources CONFIGURE_DEPENDS ${component}*.cpp)
  add_library(${target} STATIC ${sources})
  add_library(swarmplan::${component}_compiled ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${component}_compiled)
  target_link_libraries(${target} PUBLIC swarmplan::${component} ${below})
  set(below swarmplan::${component}_compiled)
endforeach()
target_compile_definitions(swarmplan_core_compiled PUBLIC SWARMPLAN_COMPILED)
if(PROJECT_IS_TOP_LEVEL AND SWARMPLAN_FIELD AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Reading and writing files gains too little from more to be worth the wait.
  target_compile_options(swarmplan_io_compiled PRIVATE $<$<CONFIG:Release>:-O1>)
endif()
