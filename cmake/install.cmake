# `cmake --install`, find_package(Caravan), and the Debian package.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS caravan caravan-device COMPONENT programs)
foreach(program caravan caravan-device)
  install(FILES packaging/completion.bash RENAME ${program} COMPONENT programs
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
install(PROGRAMS packaging/caravan-https TYPE BIN COMPONENT programs)
install(FILES packaging/caravan.service packaging/caravan-renew.service packaging/caravan-renew.timer
        DESTINATION lib/systemd/system COMPONENT programs)
set(docs ${CMAKE_INSTALL_DATADIR}/doc/caravan)
install(FILES README.md DESTINATION ${docs} COMPONENT programs)
install(FILES LICENSE RENAME copyright DESTINATION ${docs} COMPONENT programs)
install(DIRECTORY docs examples DESTINATION ${docs} USE_SOURCE_PERMISSIONS COMPONENT programs)

set(libraries options support proto sampling neighbours designs estimation model simulation
              journal device_core)
foreach(name IN LISTS libraries)
  set_target_properties(caravan_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS caravan_${name} EXPORT Caravan COMPONENT libraries
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/caravan)
endforeach()
foreach(header IN LISTS CARAVAN_INSTALLED_HEADERS)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/caravan/${folder} COMPONENT libraries)
endforeach()
install(DIRECTORY ${CARAVAN_RELEASED_PATHS}/engine ${PROJECT_BINARY_DIR}/proto/caravan COMPONENT libraries
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/caravan FILES_MATCHING PATTERN *.h)
install(FILES device/core/caravan_device.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/caravan
        COMPONENT libraries)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Caravan)
install(EXPORT Caravan NAMESPACE Caravan:: FILE CaravanTargets.cmake DESTINATION ${package}
        COMPONENT libraries)
write_basic_package_version_file(CaravanConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/CaravanConfig.cmake ${PROJECT_BINARY_DIR}/CaravanConfigVersion.cmake
        DESTINATION ${package} COMPONENT libraries)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME caravan)
set(CPACK_PACKAGE_CONTACT "The Caravan project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Adaptive prevalence surveys in the field")
set(CPACK_PACKAGE_DESCRIPTION
    "Plans, simulates, serves and estimates a survey of a rare, clustered disease.
The server holds the coordinator's dashboard and the teams' offline tablet app.")
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} Caravan programs /)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, libproj${PROJ_ABI}")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS lego)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/postinst
                                       ${PROJECT_SOURCE_DIR}/packaging/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
