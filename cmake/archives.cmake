# Also installed, as a host's machine may have other archives than the one that built libdc.

# dc_find_archives(OUT FLAG...) keeps the linker flags, but of each -lNAME only if libNAME.a is
# here. So a host that links CLP's shared library needs no development package for its dependencies.
function(dc_find_archives out)
  set(compiler ${CMAKE_C_COMPILER})
  if(NOT compiler)
    set(compiler ${CMAKE_CXX_COMPILER})
  endif()
  set(folders ${ARGN})
  list(FILTER folders INCLUDE REGEX "^-L")
  list(TRANSFORM folders REPLACE "^-L" "")

  set(kept "")
  foreach(flag ${ARGN})
    if(NOT flag MATCHES "^-l(.+)")
      list(APPEND kept ${flag})
      continue()
    endif()
    set(name lib${CMAKE_MATCH_1}.a)
    execute_process(COMMAND ${compiler} -print-file-name=${name}
      OUTPUT_VARIABLE known OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    list(TRANSFORM folders APPEND /${name} OUTPUT_VARIABLE candidates)
    foreach(archive ${known} ${candidates})
      if(IS_ABSOLUTE "${archive}" AND EXISTS "${archive}")
        list(APPEND kept ${flag})
        break()
      endif()
    endforeach()
  endforeach()
  set(${out} ${kept} PARENT_SCOPE)
endfunction()
