#!/usr/bin/env bash
# --help, the man page and docs/dcsolve.md name the same flags, and dcsolve knows each of them.
set -euo pipefail
docs=$(realpath "$(dirname "$0")/../../docs")
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/../dcsolve/common.sh"

flags() {
    grep -oE -- '(^|[ `])(--[a-z][a-z-]*|-[a-z]\b)' | tr -d ' `' | sort -u
}

# Only where a flag is defined, not where it is mentioned.
run 0 --help
grep -E '^  -' out | cut -c1-28 | flags >in-help
sed -n '/^\.TP/{n;s/\\-/-/g;s/["]/ /g;p}' "$docs/dcsolve.1" | flags >in-man
grep -E '^\| `-' "$docs/dcsolve.md" | cut -d'|' -f2 | flags >in-manual

grep -qx -- --time-limit in-help || fail "no flags were found in --help"
diff in-help in-man || fail "docs/dcsolve.1 (>) differs from --help (<)"
diff in-help in-manual || fail "docs/dcsolve.md (>) differs from --help (<)"

while read -r flag; do
    "$dcsolve" "$flag" >out 2>err || true
    ! grep -q "unknown flag" err || fail "$flag is documented, but unknown"
done <in-help

if ! command -v groff >/dev/null; then
    echo "skipped: the check of the man page's markup needs groff"
    exit 77
fi
groff -man -ww -z "$docs/dcsolve.1" 2>err
[[ ! -s err ]] || fail "groff warns about the man page"
