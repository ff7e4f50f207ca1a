# shellcheck shell=bash
# What the tests of dcsolve share. They run in a scratch folder.

dcsolve=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

fail() {
    echo "FAILED: $*"
    cat out err
    exit 1
}

# run STATUS ARGUMENT...: an answer goes only to standard output, an error only to standard error.
run() {
    local expected=$1 status=0
    shift
    "$dcsolve" "$@" >out 2>err || status=$?
    ((status == expected)) || fail "dcsolve $* exited with $status, not $expected"
    if ((expected == 0)); then [[ ! -s err ]]; else [[ ! -s out ]]; fi ||
        fail "dcsolve $* wrote to the wrong stream"
}

says() {
    for fragment in "$@"; do
        grep -qF -- "$fragment" out err || fail "the output lacks: $fragment"
    done
}
