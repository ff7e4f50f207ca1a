#!/usr/bin/env bash
# docs/options.md must say what the library's tables say. With --write, makes it so.
set -euo pipefail
page=$(dirname "$0")/../../docs/options.md
generator=$(dirname "$1")/tests/options_page

if [[ ${2:-} == --write ]]; then
    text=$("$generator")
    echo "$text" >"$page"
fi
"$generator" | diff "$page" - || {
    echo "docs/options.md is out of date; run: $0 $1 --write"
    exit 1
}
