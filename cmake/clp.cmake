# COIN-OR CLP, the optional simplex code behind lib/numeric/lp.h.

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(dc_clp QUIET clp)
endif()
set(dc_has_clp OFF)
if(dc_clp_FOUND)
  set(dc_has_clp ON)
endif()
option(DC_WITH_CLP "Solve linear programs with COIN-OR CLP" ${dc_has_clp})

set(dc_clp_archive_dependencies "")
if(NOT DC_WITH_CLP)
  return()
endif()
if(NOT dc_has_clp)
  message(FATAL_ERROR "DC_WITH_CLP is on, but pkg-config finds no clp (Debian's coinor-libclp-dev)")
endif()

list(APPEND dc_definitions DC_WITH_CLP)
list(TRANSFORM dc_clp_LIBRARY_DIRS PREPEND -L OUTPUT_VARIABLE dc_clp_folders)
list(PREPEND dc_dependencies ${dc_clp_folders} -lClp -lCoinUtils)

# What CLP's archives need in a wholly static host. clp.pc omits the C++ and Fortran run times.
set(dc_clp_archive_dependencies ${dc_clp_STATIC_LDFLAGS})
list(REMOVE_ITEM dc_clp_archive_dependencies -lClpSolver)
if(lapack IN_LIST dc_clp_STATIC_LIBRARIES)
  list(APPEND dc_clp_archive_dependencies -lgfortran -lquadmath)
endif()
list(APPEND dc_clp_archive_dependencies -lstdc++ -lm)
