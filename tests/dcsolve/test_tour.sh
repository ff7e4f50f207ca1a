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

# Without the edge between 1 and 3, the one tour left costs 1 + 8 + 32 + 4.
matrix 4 "0 1 2 4  1 0 8 16  2 8 0 32  4 16 32 0" >four
run 0 four --forbid 3-1
says "Length      45"
run 2 four --force 1-3 --forbid 3-1
says "1-3 is both forced and forbidden"
echo "param n := 3; param m := 3; set Edges := (1,2) (1,3) (2,3);
param c := [1,2] 1 [1,3] 2 [2,3] 4; param q := ;" >tree
run 0 tree --forbid 2-1 --json
says '"value": 6'

matrix 1 9999 >one
run 0 one --json
says '"status": "optimal"' '"value": 0' '"solution": [0]'
matrix 2 "0 3 inf 0" >two
run 0 two --json
says '"status": "infeasible"'
