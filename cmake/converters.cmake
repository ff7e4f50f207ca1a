# The optional libraries behind lib/io/convert. Each also has a static archive in Debian, which
# libzip lacks, so a host can still be wholly static.

set(dc_converter_includes "")

# dc_add_converter(OPTION HELP DEBIAN_PACKAGES MODULE...) takes pkg-config's modules.
function(dc_add_converter name help packages)
  set(found OFF)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(dc_for_${name} QUIET ${ARGN})
    if(dc_for_${name}_FOUND)
      set(found ON)
    endif()
  endif()
  option(${name} "${help}" ${found})
  if(NOT ${name})
    return()
  endif()
  if(NOT found)
    message(FATAL_ERROR "${name} is on, but pkg-config lacks one of ${ARGN} (Debian's ${packages})")
  endif()
  set(dc_definitions ${dc_definitions} ${name} PARENT_SCOPE)
  set(dc_dependencies ${dc_for_${name}_LDFLAGS} ${dc_dependencies} PARENT_SCOPE)
  set(dc_converter_includes ${dc_converter_includes} ${dc_for_${name}_INCLUDE_DIRS} PARENT_SCOPE)
endfunction()

find_package(PkgConfig QUIET)
dc_add_converter(DC_WITH_GZIP "Read gzip with zlib" zlib1g-dev zlib)
dc_add_converter(DC_WITH_GEOJSON "Read GeoJSON with jansson" libjansson-dev jansson)
dc_add_converter(DC_WITH_XLSX "Read xlsx with minizip and expat"
  "libminizip-dev, libexpat1-dev and zlib1g-dev" minizip expat zlib)
