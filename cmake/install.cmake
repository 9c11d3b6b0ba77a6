include(CMakePackageConfigHelpers)

set(swarmplan_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/swarmplan)

install(DIRECTORY include/swarmplan TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
foreach(component IN LISTS swarmplan_components)
  install(TARGETS swarmplan_${component} EXPORT swarmplan-${component})
  if(SWARMPLAN_COMPILED)
    install(TARGETS swarmplan_${component}_compiled EXPORT swarmplan-${component})
  endif()
  install(EXPORT swarmplan-${component} NAMESPACE swarmplan:: DESTINATION ${swarmplan_package_dir})
endforeach()
if(SWARMPLAN_CLI)
  install(TARGETS swarmplan_cli)
endif()

write_basic_package_version_file(swarmplan-config-version.cmake COMPATIBILITY AnyNewerVersion
                                 ARCH_INDEPENDENT)
install(FILES cmake/swarmplan-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/swarmplan-config-version.cmake
        DESTINATION ${swarmplan_package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
