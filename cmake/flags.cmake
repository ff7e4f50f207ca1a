# The language level, warnings and sanitizers that all of the project's targets share.

set(dc_sanitizer_flags "")
if(DC_SANITIZE MATCHES "^(1|ON|On|on|TRUE|YES)$")
  set(dc_sanitizer_flags -fsanitize=address,undefined)
elseif(DC_SANITIZE)
  set(dc_sanitizer_flags -fsanitize=${DC_SANITIZE})
endif()

function(dc_set_flags target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
    CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _POSIX_C_SOURCE=200809L _XOPEN_SOURCE=700)
  # Without contraction, every vector unit rounds alike.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -ffp-contract=off -fno-math-errno)
  # These two guard tasks: against a variable that a pause would lose, and against TRY in a block.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:C,GNU>:-Wjump-misses-init>)
  if(DC_BUILD_TESTS)
    target_compile_options(${target} PRIVATE
      -Werror=shadow $<$<COMPILE_LANG_AND_ID:C,GNU>:-Werror=jump-misses-init>)
  endif()
  if(DC_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(dc_sanitizer_flags)
    target_compile_options(${target} PRIVATE
      ${dc_sanitizer_flags} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  endif()
endfunction()
