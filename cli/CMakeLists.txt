# The command. It sees only the library's public headers.

file(GLOB_RECURSE dcsolve_sources CONFIGURE_DEPENDS *.c)
add_executable(dcsolve ${dcsolve_sources})
dc_set_flags(dcsolve)
target_include_directories(dcsolve PRIVATE .)
# Linked statically, it runs from wherever it is copied.
target_link_libraries(dcsolve PRIVATE dc::static m)
# Hidden, its json_string does not take the place of jansson's.
set_target_properties(dcsolve PROPERTIES C_VISIBILITY_PRESET hidden
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
