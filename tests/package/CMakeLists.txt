# A user's project. It takes libdc from the folder DC_SOURCE if that is given, or else as installed.
cmake_minimum_required(VERSION 3.16)

if(DC_SOURCE)
  project(host C)
  set(source host.c)
  add_subdirectory(${DC_SOURCE} libdc)
  if(CMAKE_BUILD_TYPE OR CMAKE_C_FLAGS OR TARGET dcsolve OR TARGET dc_test_support
     OR TARGET example_callback)
    message(FATAL_ERROR "libdc added more than its libraries to its parent")
  endif()
elseif(PLAIN_C)
  project(host C)
  set(source host.c)
  find_package(dc REQUIRED)
  find_package(dc REQUIRED) # as a second part of the project would
else()
  project(host CXX)
  set(source host.cpp)
  configure_file(host.c host.cpp COPYONLY)
  find_package(dc REQUIRED)
endif()

add_executable(shared_host ${source})
target_link_libraries(shared_host PRIVATE dc::dc)
add_executable(static_host ${source})
target_link_libraries(static_host PRIVATE dc::static)

if(WHOLLY_STATIC)
  add_executable(wholly_static_host ${source})
  target_link_libraries(wholly_static_host PRIVATE dc::static)
  target_link_options(wholly_static_host PRIVATE -static)
endif()
