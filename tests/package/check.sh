#!/usr/bin/env bash
# Installs a finished build, moves the installed tree, and uses it in each way that a user can.
# Usage: check.sh BUILD_FOLDER
set -euo pipefail
export LC_ALL=C

build=$1
here=$(cd "$(dirname "$0")" && pwd)
checkout=$(cd "$here/../.." && pwd)
cc=${CC:-cc}
cxx=${CXX:-c++}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/moved

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

needs_shared_library() {
    [[ $(readelf -d "$1") == *'[libdc.so.1]'* ]]
}

run_wholly_static() {
    [[ $(readelf -d "$1") != *NEEDED* ]] || fail "$1 asks for a shared library"
    "$1"
}

# Prints the archives that a wholly static host needs, and that this machine lacks.
missing_archives() {
    local flag needed=()
    if [[ $(readelf -d "$libdir/libdc.so.1") == *libClp* ]]; then
        read -r -a needed <<<"$(pkg-config --static --libs-only-l clp) -lstdc++"
        [[ ${needed[*]} != *-llapack* ]] || needed+=(-lgfortran)
    fi
    for flag in minizip expat jansson z; do
        [[ $(readelf -d "$libdir/libdc.so.1") != *"[lib$flag.so"* ]] || needed+=("-l$flag")
    done
    for flag in -lc "${needed[@]}"; do
        [[ $("$cc" -print-file-name="lib${flag#-l}.a") == /* ]] || printf ' %s' "lib${flag#-l}.a"
    done
}

nothing_installed_names_its_origin() {
    if grep -rIlF -e "$checkout/" -e "$work/first" "$prefix"; then
        fail "these files name the checkout or the first prefix"
    fi
}

each_header_compiles_alone_as_c99_and_cxx() {
    local header flags=(-pedantic -Wall -Wextra -Werror -fsyntax-only -I "$prefix/include")
    for header in "$prefix"/include/dc/*.h; do
        echo "#include <dc/${header##*/}>" >"$work/alone"
        "$cc" -std=c99 -Wstrict-prototypes "${flags[@]}" -x c "$work/alone"
        "$cxx" -std=c++11 "${flags[@]}" -x c++ "$work/alone"
    done
}

# The version script's own name, of type A, is no symbol of the library's.
exports() {
    nm --defined-only --extern-only "$@" | awk 'NF == 3 && $2 != "A" { print $3 }' |
        sed 's/@.*//' | sort
}

both_libraries_export_just_what_the_headers_declare() {
    cat "$prefix"/include/dc/*.h | "$cc" -E -P -I "$prefix/include" -x c - |
        grep -oE '\bdc_[a-z0-9_]+\(' | tr -d '(' | sort -u >"$work/declared"
    exports --dynamic "$libdir/libdc.so.1" | diff "$work/declared" -
    exports "$libdir/libdc.a" | diff "$work/declared" -
}

# Prints each import that could print, end the process, or change what belongs to the host. Two
# near ones are allowed: write saves checkpoints, and pthread_sigmask keeps signals from the
# library's own threads, after which the caller's mask is put back.
forbidden_imports() {
    local prints='std(out|err)|v?[fd]?w?printf|f?put(s|c|char|wc|ws)|fwrite|perror|psignal|v?syslog'
    local ends='_?exit|_Exit|quick_exit|abort|assert.*|v?(err|warn)x?|error.*|pthread_exit'
    local signals='(sysv_|bsd_)?signal|sig(action|procmask|altstack|set)|raise|(pthread_)?kill|alarm'
    local state='(set|use)locale|(set|put|unset)env|s?rand(om)?|strtok|chdir|umask|fesetround'
    nm --undefined-only "$@" | awk '{ sub(/@.*/, "", $NF); print $NF }' |
        grep -xE "(__)?($prints|$ends|$signals|$state)(_chk|_unlocked)?"
}

neither_library_imports_what_prints_exits_or_sets_signals_or_the_locale() {
    local call
    for call in 'puts("a")' 'printf("%d", n)' 'fputc(n, stderr)' 'exit(n)' 'abort()' 'assert(n)' \
        'signal(n, SIG_IGN)' 'setlocale(n, "")'; do
        {
            printf '#include <%s.h>\n' assert locale signal stdio stdlib
            echo "void rude(int n) { $call; }"
        } | "$cc" -std=c11 -O1 -c -x c - -o "$work/rude.o"
        forbidden_imports "$work/rude.o" >/dev/null || fail "the check overlooks $call"
    done
    if forbidden_imports --dynamic "$libdir/libdc.so.1" || forbidden_imports "$libdir/libdc.a"; then
        fail "the library imports these"
    fi
}

every_part_has_the_same_version() {
    local version
    version=$(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --modversion dc)
    [[ -f $libdir/libdc.so.$version ]] || fail "there is no libdc.so.$version"
    [[ $("$prefix/bin/dcsolve" --version) == "dcsolve $version" ]] || fail "dcsolve is not $version"
    grep -qxF "version = \"$version\"" "$prefix/share/dc/julia/LibDC/Project.toml" ||
        fail "the Julia package is not $version"
}

the_man_page_is_installed() {
    grep -qi '^\.TH "\?dcsolve' "$prefix/share/man/man1/dcsolve.1"
}

pkg_config_links_the_shared_library() {
    local flags
    read -r -a flags <<<"$(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs dc)"
    "$cc" -std=c99 "$here/host.c" "${flags[@]}" -o "$work/host"
    needs_shared_library "$work/host" || fail "the host does not ask for libdc.so.1"
    LD_LIBRARY_PATH=$libdir "$work/host"
}

pkg_config_links_the_static_library() {
    local flags
    read -r -a flags <<<"$(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --static --cflags --libs dc)"
    "$cc" -std=c99 "$here/host.c" "${flags[@]/#-ldc/-l:libdc.a}" -o "$work/host"
    if needs_shared_library "$work/host"; then
        fail "the static host asks for libdc.so.1"
    fi
    "$work/host"
    if [[ $links_statically == ON ]]; then
        "$cc" -std=c99 -static "$here/host.c" "${flags[@]}" -o "$work/host"
        run_wholly_static "$work/host"
    fi
}

# build_hosts NAME CMAKE_OPTION...
build_hosts() {
    env -u CFLAGS -u CMAKE_BUILD_TYPE cmake -S "$here" -B "$work/$1" "${@:2}" \
        -DWHOLLY_STATIC="$links_statically" >/dev/null
    cmake --build "$work/$1" >"$work/log" || fail "$(cat "$work/log")"
    "$work/$1/shared_host"
    "$work/$1/static_host"
    needs_shared_library "$work/$1/shared_host" || fail "dc::dc is not the shared library"
    if needs_shared_library "$work/$1/static_host"; then
        fail "dc::static is the shared library"
    fi
    if [[ $links_statically == ON ]]; then
        run_wholly_static "$work/$1/wholly_static_host"
    fi
}

find_package_serves_a_c_project() {
    build_hosts plain -DCMAKE_PREFIX_PATH="$prefix" -DPLAIN_C=ON
}

# As on a machine that lacks the development package of one of CLP's dependencies.
a_missing_archive_does_not_stop_a_host_that_needs_none() {
    cp -r "$prefix" "$work/lacking"
    sed -i 's/dc_archives "/&-lno-such-archive;/' "$work/lacking${libdir#"$prefix"}/cmake/dc/dcConfig.cmake"
    grep -rq no-such-archive "$work/lacking" --include=dcConfig.cmake
    build_hosts without -DCMAKE_PREFIX_PATH="$work/lacking" -DPLAIN_C=ON
}

find_package_serves_a_cxx_project() {
    build_hosts found -DCMAKE_PREFIX_PATH="$prefix"
}

add_subdirectory_adds_only_the_libraries() {
    build_hosts parent -DDC_SOURCE="$checkout" -DDC_WITH_AVX=OFF # It compiles sooner.
    cmake --install "$work/parent" --prefix "$work/parent-prefix" >/dev/null
    [[ ! -e $work/parent-prefix ]] || fail "the parent's install includes libdc's files"
}

# The optimum is from enumeration of the 255 sets of depots.
installed_dcsolve_solves_an_example() {
    local answer pattern='"value": *2452[,.]'
    answer=$(cd / && "$prefix/bin/dcsolve" "$checkout/examples/data/depots.txt" --json)
    [[ $answer == *'"optimal"'* && $answer =~ $pattern ]] || fail "dcsolve gave $answer"
}

cmake --install "$build" --prefix "$work/first" >/dev/null
mv "$work/first" "$prefix"
libdir=$(dirname "$(find "$prefix" -name libdc.a)")
missing=$(missing_archives)
links_statically=ON
[[ -z $missing ]] || links_statically=OFF

for fact in \
    nothing_installed_names_its_origin \
    each_header_compiles_alone_as_c99_and_cxx \
    both_libraries_export_just_what_the_headers_declare \
    neither_library_imports_what_prints_exits_or_sets_signals_or_the_locale \
    every_part_has_the_same_version \
    the_man_page_is_installed \
    pkg_config_links_the_shared_library \
    pkg_config_links_the_static_library \
    find_package_serves_a_c_project \
    find_package_serves_a_cxx_project \
    a_missing_archive_does_not_stop_a_host_that_needs_none \
    add_subdirectory_adds_only_the_libraries \
    installed_dcsolve_solves_an_example; do
    echo "${fact//_/ }"
    "$fact"
done
if [[ $links_statically == OFF ]]; then
    echo "skipped: wholly static hosts, for lack of$missing"
    exit 77
fi
