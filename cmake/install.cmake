# Install rules. Nothing installed names the prefix, so the tree can be moved. The components are
# "runtime", "development", "dcsolve" and "julia".

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS dc_shared dc_static EXPORT dc
  LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT runtime NAMELINK_COMPONENT development
  ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT development
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/dc DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT development)
if(TARGET dcsolve)
  install(TARGETS dcsolve RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR} COMPONENT dcsolve)
  install(FILES docs/dcsolve.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT dcsolve)
endif()

set(dc_julia_folder ${CMAKE_INSTALL_DATADIR}/dc/julia/LibDC)
install(FILES bindings/julia/Project.toml DESTINATION ${dc_julia_folder} COMPONENT julia)
install(DIRECTORY bindings/julia/src DESTINATION ${dc_julia_folder} COMPONENT julia)

set(dc_package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dc)
install(EXPORT dc NAMESPACE dc:: FILE dcTargets.cmake
  DESTINATION ${dc_package_folder} COMPONENT development)
write_basic_package_version_file(dcConfigVersion.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/dcConfig.cmake.in package/dcConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/dcConfig.cmake
  ${PROJECT_BINARY_DIR}/dcConfigVersion.cmake cmake/archives.cmake
  DESTINATION ${dc_package_folder} COMPONENT development)

file(RELATIVE_PATH dc_pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" dc_pc_prefix "${dc_pc_prefix}")
file(RELATIVE_PATH dc_pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH dc_pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(dc_pc_dependencies ${dc_dependencies} ${dc_found_archives})
list(JOIN dc_pc_dependencies " " dc_pc_dependencies)
configure_file(dc.pc.in dc.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dc.pc
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT development)
