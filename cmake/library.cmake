# The shared and the static library, from one set of objects.

set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

# Plain linker flags, so that dc.pc and the CMake package can pass them on to static hosts.
set(dc_dependencies -lm ${CMAKE_THREAD_LIBS_INIT} ${dc_sanitizer_flags})

set(dc_definitions DC_VERSION_TEXT="${PROJECT_VERSION}" $<$<CONFIG:Debug>:DC_ASSERTIONS>)
option(DC_WITH_AVX "On x86-64, add kernels for AVX2 and AVX-512 to the portable ones" ON)
if(DC_WITH_AVX AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$"
   AND CMAKE_SIZEOF_VOID_P EQUAL 8 AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  list(APPEND dc_definitions DC_X86_KERNELS)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/clp.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/converters.cmake)

# Compiles sources of the library, and adds them to dc_object_targets and dc_object_files.
macro(dc_add_objects target)
  add_library(${target} OBJECT ${ARGN})
  dc_set_flags(${target})
  target_include_directories(${target} PRIVATE include lib)
  target_compile_definitions(${target} PRIVATE ${dc_definitions})
  # The static library can hide private names only in machine code.
  target_compile_options(${target} PRIVATE -fno-lto)
  # A unity build would merge the files' static names.
  set_target_properties(${target} PROPERTIES
    C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
  list(APPEND dc_object_targets ${target})
  list(APPEND dc_object_files $<TARGET_OBJECTS:${target}>)
endmacro()

set(dc_object_targets "")
set(dc_object_files "")
file(GLOB_RECURSE dc_sources CONFIGURE_DEPENDS lib/*.c)
set(dc_page_folder ${PROJECT_SOURCE_DIR}/lib/planning/page)
set(dc_page_source ${PROJECT_BINARY_DIR}/page_template.c)
file(GLOB dc_page_files CONFIGURE_DEPENDS
  ${dc_page_folder}/*.html ${dc_page_folder}/*.css ${dc_page_folder}/*.js)
add_custom_command(OUTPUT ${dc_page_source}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${dc_page_folder} -DOUTPUT=${dc_page_source}
    -P ${CMAKE_CURRENT_LIST_DIR}/embed_page.cmake
  DEPENDS ${dc_page_files} ${CMAKE_CURRENT_LIST_DIR}/embed_page.cmake
  COMMENT "Embedding the plan's page" VERBATIM)
dc_add_objects(dc_objects ${dc_sources} ${dc_page_source})
target_include_directories(dc_objects SYSTEM PRIVATE ${dc_clp_INCLUDE_DIRS} ${dc_converter_includes})

# Each *kernels.c is compiled again for each vector unit; the library picks one at run time.
set(dc_kernel_sources ${dc_sources})
list(FILTER dc_kernel_sources INCLUDE REGEX "kernels\\.c$")
if(dc_kernel_sources AND DC_X86_KERNELS IN_LIST dc_definitions)
  dc_add_objects(dc_avx2_objects ${dc_kernel_sources})
  target_compile_definitions(dc_avx2_objects PRIVATE DC_KERNELS_AVX2)
  target_compile_options(dc_avx2_objects PRIVATE -mavx2)
  dc_add_objects(dc_avx512_objects ${dc_kernel_sources})
  target_compile_definitions(dc_avx512_objects PRIVATE DC_KERNELS_AVX512)
  target_compile_options(dc_avx512_objects PRIVATE
    -mavx512f -mavx512dq -mavx512bw -mavx512vl -mprefer-vector-width=512)
endif()

add_library(dc_shared SHARED ${dc_object_files})
set_target_properties(dc_shared PROPERTIES
  EXPORT_NAME dc VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(dc_version_script ${PROJECT_SOURCE_DIR}/cmake/dc.map)
  target_link_options(dc_shared PRIVATE "LINKER:--version-script=${dc_version_script}")
  set_target_properties(dc_shared PROPERTIES LINK_DEPENDS ${dc_version_script})
endif()

# An archive ignores visibility, so private names could clash with a host's. In one combined
# object they can be made local.
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_LINKER AND CMAKE_OBJCOPY)
  set(dc_combined ${PROJECT_BINARY_DIR}/${CMAKE_CFG_INTDIR}/libdc.o)
  add_custom_command(OUTPUT ${dc_combined}
    COMMAND ${CMAKE_LINKER} -r -o ${dc_combined} ${dc_object_files}
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${dc_combined}
    DEPENDS ${dc_object_targets} ${dc_object_files}
    COMMENT "Hiding the static library's private names"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_library(dc_static STATIC ${dc_combined})
else()
  add_library(dc_static STATIC ${dc_object_files})
endif()
set_target_properties(dc_static PROPERTIES EXPORT_NAME static)

foreach(library dc_shared dc_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME dc LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${dc_dependencies} INTERFACE ${dc_sanitizer_flags})
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/archives.cmake)
dc_find_archives(dc_found_archives ${dc_clp_archive_dependencies})
foreach(flag ${dc_found_archives}) # The installed package looks for them again.
  target_link_libraries(dc_static INTERFACE $<BUILD_INTERFACE:${flag}>)
endforeach()
add_library(dc::dc ALIAS dc_shared)
add_library(dc::static ALIAS dc_static)
