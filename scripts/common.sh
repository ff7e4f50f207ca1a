# Shared by the scripts: goes to the checkout's root, installs what is missing, and builds.
# shellcheck shell=bash

caller_folder=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
build_root=${DC_BUILD_DIR:-$PWD/build}
[[ $build_root == /* ]] || build_root=$caller_folder/$build_root
[[ ${DC_DATA_DIR:-/} == /* ]] || DC_DATA_DIR=$caller_folder/$DC_DATA_DIR
jobs=${DC_JOBS:-$(getconf _NPROCESSORS_ONLN)}

build_tools=(gcc libc6-dev cmake ninja-build pkg-config coinor-libclp-dev
    zlib1g-dev libminizip-dev libexpat1-dev libjansson-dev)
# shellcheck disable=SC2034 # The scripts use it.
test_tools=("${build_tools[@]}" g++ check locales)

has_command() {
    command -v "$1" >/dev/null
}

# Whether what this Debian package provides is here, however it was installed.
has_package() {
    case $1 in
    gcc) has_command "${CC:-cc}" ;;
    g++) has_command "${CXX:-c++}" ;;
    libc6-dev) echo '#include <stdio.h>' | "${CC:-cc}" -E - >/dev/null 2>&1 ;;
    zlib1g-dev) pkg-config --exists zlib 2>/dev/null ;;
    libminizip-dev) pkg-config --exists minizip 2>/dev/null ;;
    libexpat1-dev) pkg-config --exists expat 2>/dev/null ;;
    libjansson-dev) pkg-config --exists jansson 2>/dev/null ;;
    ninja-build) has_command ninja ;;
    coinor-libclp-dev) pkg-config --exists clp 2>/dev/null ;;
    check) pkg-config --exists check 2>/dev/null ;;
    abigail-tools) has_command abidw ;;
    # Only one test needs it, and that one skips where it cannot be had.
    locales) [[ -f /usr/share/i18n/locales/de_DE ]] || ! has_command apt-get ;;
    groff-base) has_command groff ;;
    libclang-rt-dev)
        compgen -G "$(clang --print-runtime-dir 2>/dev/null)/libclang_rt.fuzzer*" >/dev/null
        ;;
    python3-venv) python3 -c 'import ensurepip, venv' 2>/dev/null ;;
    time) type -P time >/dev/null ;;
    *) has_command "$1" ;;
    esac
}

need_packages() {
    local package missing=() as_root=()
    for package in "$@"; do
        has_package "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ! has_command apt-get; then
        echo "Install these packages (Debian's names), then run this again: ${missing[*]}" >&2
        exit 1
    fi
    if ((EUID != 0)); then
        if ! has_command sudo; then
            echo "Run this as root, then try again: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    # One unreachable source need not stop the install.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Puts a Python with these requirements first on the PATH. DC_VENV names one that has them.
need_python() {
    local requirements=$1 venv=${DC_VENV:-$build_root/venv}
    local stamp=$venv/${requirements//\//-}
    if [[ -z ${DC_VENV:-} ]] && ! cmp -s "$requirements" "$stamp"; then
        need_packages python3-venv
        python3 -m venv "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile -r "$requirements"
        cp "$requirements" "$stamp"
    fi
    PATH=$venv/bin:$PATH
}

# configure NAME [CMAKE OPTION...] prepares the folder $build_root/NAME.
configure() {
    cmake -S . -B "$build_root/$1" -G Ninja --log-level=WARNING "${@:2}" >/dev/null
}

# build NAME [TARGET...]
build() {
    ninja -C "$build_root/$1" -j "$jobs" "${@:2}" >&2
}

# run_tests NAME [CTEST OPTION...]
run_tests() {
    (cd "$build_root/$1" && ctest -j "$jobs" --output-on-failure --no-tests=error "${@:2}") ||
        return
    # ctest names the tests that skipped, but does not say why.
    grep -a '^skipped' "$build_root/$1/Testing/Temporary/LastTest.log" || true
}
