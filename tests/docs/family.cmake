# Builds the family of docs/adding-a-family.md from the page itself, as the test docs/family.

set(page ${PROJECT_SOURCE_DIR}/docs/adding-a-family.md)
set(folder ${CMAKE_CURRENT_BINARY_DIR}/family)
set(sources lib/problems/peak/oracle.c tests/problems/peak/test_peak.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})

file(READ ${page} text)
foreach(path include/dc/peak.h ${sources})
  if(NOT text MATCHES "`${path}`:[\r\n]+```c([^`]*)```")
    message(FATAL_ERROR "${page} has no block of code for ${path}")
  endif()
  file(GENERATE OUTPUT ${folder}/${path} CONTENT "${CMAKE_MATCH_1}")
endforeach()

list(TRANSFORM sources PREPEND ${folder}/)
add_executable(test_docs_family ${sources})
dc_set_flags(test_docs_family)
target_include_directories(test_docs_family PRIVATE ${folder}/include)
target_link_libraries(test_docs_family PRIVATE dc_test_support)
add_test(NAME docs/family COMMAND test_docs_family)
