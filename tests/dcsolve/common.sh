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

table() {
    local name=$1
    shift
    printf '%s\n' "$@" >"$name"
}

# best FILE VALUE LABEL [FLAG...]: the best single site.
best() {
    run 0 "$1" --problem median -k 1 --json "${@:4}"
    says "\"value\": $2" "\"labels\": [\"$3\"]"
}

refused() {
    run 1 "$1" --problem median -k 1 "${@:2}"
}

lacks() {
    ! grep -qF -- "$1" out err || fail "the output has: $1"
}
