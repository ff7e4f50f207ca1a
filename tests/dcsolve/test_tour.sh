#!/usr/bin/env bash
# dcsolve shows a tour by its cities, takes arcs by name, and writes a .tour file.
set -euo pipefail
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

matrix() {
    printf 'TYPE: ATSP\nDIMENSION: %s\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n%s\n' "$@"
}

# The two tours cost 1 + 8 + 16 and 2 + 32 + 4.
matrix 3 "0 1 2  4 0 8  16 32 0" >three
run 0 three --json --tour best.tour
says '"value": 25' '"solution": [0, 1, 2]' '"labels": [1, 2, 3]'
[[ $(tail -n 7 best.tour | xargs) == "DIMENSION : 3 TOUR_SECTION 1 2 3 -1 EOF" ]] || fail "best.tour"
run 0 three --force 2-1
says "with 3 cities" "Length      38" "1    3    2"
run 0 three --forbid 1-2,1-3 --json
says '"status": "infeasible"' '"solution": null'
run 2 three --tour three
says "already an input"

matrix 1 9999 >one
run 0 one --json
says '"status": "optimal"' '"value": 0' '"solution": [0]'
matrix 2 "0 3 inf 0" >two
run 0 two --json
says '"status": "infeasible"'
