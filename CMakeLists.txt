cmake_minimum_required(VERSION 3.16)
project(dc VERSION 0.1.0 LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

file(GLOB_RECURSE dc_sources CONFIGURE_DEPENDS lib/*.c)
set(dc_kernel_sources ${dc_sources})
list(FILTER dc_kernel_sources INCLUDE REGEX "kernels\\.c$")

function(dc_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PUBLIC include lib)
  target_compile_definitions(${name} PRIVATE _POSIX_C_SOURCE=200809L DC_VERSION_TEXT="${PROJECT_VERSION}" DC_X86_KERNELS)
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -ffp-contract=off -fno-math-errno)
  set_target_properties(${name} PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
endfunction()

dc_add_objects(dc_objects ${dc_sources})
