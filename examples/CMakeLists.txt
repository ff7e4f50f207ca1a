# Hosts of the library. They see only its public headers.

file(GLOB examples CONFIGURE_DEPENDS *.c)
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  file(GLOB cxx_examples CONFIGURE_DEPENDS *.cpp)
  list(APPEND examples ${cxx_examples})
endif()

# Each checks its own answer, and so is a test.
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  dc_set_flags(example_${name})
  target_link_libraries(example_${name} PRIVATE dc::dc m)
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  add_test(NAME examples/${name} COMMAND example_${name})
endforeach()
