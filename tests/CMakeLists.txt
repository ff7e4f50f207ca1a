# Each test_*.c is a Check program, and each test_*.sh a script that is given dcsolve's path.
# tests/core/test_sets.c makes the target test_core_sets and the test core/sets.

find_package(PkgConfig REQUIRED)
pkg_check_modules(check REQUIRED IMPORTED_TARGET check>=0.13)

# The library's objects with their private names intact.
add_library(dc_private STATIC ${dc_object_files})
set_target_properties(dc_private PROPERTIES LINKER_LANGUAGE C)
target_include_directories(dc_private INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(dc_private INTERFACE ${dc_definitions})
target_link_libraries(dc_private INTERFACE ${dc_dependencies})

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c api/*.c)
list(FILTER support_sources EXCLUDE REGEX "/test_[^/]*$")
add_library(dc_test_support STATIC ${support_sources})
dc_set_flags(dc_test_support)
target_include_directories(dc_test_support PUBLIC . support)
target_link_libraries(dc_test_support PUBLIC dc_private PkgConfig::check)
if(DC_SANITIZE)
  target_compile_definitions(dc_test_support PUBLIC DC_SANITIZED)
endif()
target_link_options(dc_test_support INTERFACE
  LINKER:--wrap=calloc,--wrap=free,--wrap=node_poll,--undefined=__wrap_node_poll
  LINKER:--undefined=__wrap_calloc)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c test_*.sh)
foreach(file ${tests})
  string(REGEX REPLACE "test_([^/]*)\\.(c|sh)$" "\\1" name ${file})
  if(file MATCHES "\\.c$")
    string(REPLACE "/" "_" target test_${name})
    add_executable(${target} ${file})
    dc_set_flags(${target})
    target_link_libraries(${target} PRIVATE dc_test_support)
    add_test(NAME ${name} COMMAND ${target})
  elseif(TARGET dcsolve)
    set(name ${name}.sh)
    add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${file} $<TARGET_FILE:dcsolve>)
  else()
    continue()
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

target_compile_definitions(test_api_kept PRIVATE KEPT_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/api/kept")

# The longest tests start first, so that no core is idle at the end.
if(TARGET dcsolve)
  set_tests_properties(public/optima.sh PROPERTIES COST 40)
endif()
set_tests_properties(problems/assignment/examples PROPERTIES COST 30)

add_executable(submodular_driver bench/submodular_driver.c)
dc_set_flags(submodular_driver)
target_link_libraries(submodular_driver PRIVATE dc_private)

add_executable(event_digests bench/event_digests.c)
dc_set_flags(event_digests)
target_link_libraries(event_digests PRIVATE dc_test_support)

# dcsolve with the tuning table open to the variable DC_TUNING.
file(GLOB_RECURSE dcsolve_sources CONFIGURE_DEPENDS ../cli/*.c)
add_executable(dcsolve_tuned EXCLUDE_FROM_ALL ${dcsolve_sources} bench/tuned.c support/tunings.c)
dc_set_flags(dcsolve_tuned)
target_include_directories(dcsolve_tuned PRIVATE support ../cli)
target_link_libraries(dcsolve_tuned PRIVATE dc_private)

include(docs/family.cmake)
include(io/locale.cmake)

add_executable(options_page docs/options_page.c)
dc_set_flags(options_page)
target_link_libraries(options_page PRIVATE dc_private)

# A sanitized library links only into sanitized hosts, and assertions abort. Neither is installed.
if(DC_INSTALL AND TARGET dcsolve AND NOT DC_SANITIZE AND NOT CMAKE_BUILD_TYPE STREQUAL Debug)
  add_test(NAME package
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package/check.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(package PROPERTIES COST 50 SKIP_RETURN_CODE 77
    ENVIRONMENT "CC=${CMAKE_C_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endif()
