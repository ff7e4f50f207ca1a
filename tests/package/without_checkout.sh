#!/usr/bin/env bash
# Installs the latest commit to a prefix, removes its checkout and its build, and solves a problem
# from C, C++, Python and Julia. It compiles the library twice, so ctest does not run it.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
checkout=$work/checkout
prefix=$work/prefix
unset DC_LIBRARY PYTHONPATH LD_LIBRARY_PATH

git clone --quiet "$(git -C "$(dirname "$0")" rev-parse --show-toplevel)" "$checkout"
cmake -S "$checkout" -B "$checkout/build" -DCMAKE_INSTALL_PREFIX="$prefix" \
    -DCMAKE_INSTALL_LIBDIR=lib -DDC_BUILD_TESTS=OFF -DDC_BUILD_EXAMPLES=OFF >/dev/null
cmake --build "$checkout/build" --target install >/dev/null
python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet --disable-pip-version-check "$checkout"
cp -r "$checkout/tests/package" "$work/hosts"
rm -rf "$checkout"
cd "$work"

read -r -a flags <<<"$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs dc)"
"${CC:-cc}" hosts/host.c "${flags[@]}" -o c_host
LD_LIBRARY_PATH=$prefix/lib ./c_host
echo "C, with pkg-config: solved"

cmake -S hosts -B found -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build found >/dev/null
found/shared_host
found/static_host
echo "C++, with find_package: solved"

# The problem of host.c.
venv/bin/python -c '
import libdc
result = libdc.solve(libdc.location([[1, 8], [9, 1]], fixed_costs=[1, 2]))
assert (result.status, result.value) == ("optimal", 5), result'
echo "Python: solved"

JULIA_DEPOT_PATH=$work/depot JULIA_LOAD_PATH=$prefix/share/dc/julia: LD_LIBRARY_PATH=$prefix/lib \
    julia -O0 --startup-file=no -e '
using LibDC
result = solve(location([1 8; 9 1]; fixed_costs=[1, 2]))
@assert (result.status, result.value) == (:optimal, 5) result'
echo "Julia: solved"
