# The libFuzzer targets, which run.sh runs. The target `fuzz` builds them all.

if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang" OR NOT DC_SANITIZE)
  message(FATAL_ERROR "DC_FUZZ needs clang, and sanitizers such as DC_SANITIZE=address,undefined")
endif()

foreach(target ${dc_object_targets})
  target_compile_options(${target} PRIVATE -O1 -fsanitize=fuzzer-no-link)
endforeach()

add_library(dc_fuzz_support OBJECT fuzzing.c)
dc_set_flags(dc_fuzz_support)
target_compile_options(dc_fuzz_support PUBLIC -O1)
target_include_directories(dc_fuzz_support PUBLIC
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(dc_fuzz_support INTERFACE dc_static)
target_link_options(dc_fuzz_support INTERFACE -fsanitize=fuzzer LINKER:--wrap=calloc)
add_custom_target(fuzz)

# The name is also that of the folder of seeds. A reader's formats follow the source file.
function(dc_add_fuzzer name source)
  add_executable(fuzz_${name} ${source})
  dc_set_flags(fuzz_${name})
  list(JOIN ARGN "\",\"" formats)
  target_compile_definitions(fuzz_${name} PRIVATE FUZZED_FORMATS="${formats}")
  target_link_libraries(fuzz_${name} PRIVATE dc_fuzz_support)
  add_dependencies(fuzz fuzz_${name})
endfunction()

dc_add_fuzzer(checkpoint checkpoint.c)
dc_add_fuzzer(costs converted.c)
dc_add_fuzzer(covariance reader.c covariance)
dc_add_fuzzer(covering reader.c orlib-scp orlib-spp orlib-rail)
dc_add_fuzzer(csv reader.c csv)
dc_add_fuzzer(geojson converted.c)
dc_add_fuzzer(gzip converted.c)
dc_add_fuzzer(plant_location reader.c orlib-uncap ufllib)
dc_add_fuzzer(pmed reader.c orlib-pmed)
dc_add_fuzzer(qaplib reader.c qaplib)
dc_add_fuzzer(qmst reader.c qmst)
dc_add_fuzzer(quadratic reader.c rudy qubo orlib-qubo)
dc_add_fuzzer(steiner reader.c steiner rudy)
dc_add_fuzzer(tsplib reader.c tsplib)
dc_add_fuzzer(xlsx converted.c)
