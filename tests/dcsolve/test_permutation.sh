#!/usr/bin/env bash
# dcsolve shows a quadratic assignment as a permutation, and takes placements by their labels.
set -euo pipefail
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# Flows of 5 from 1 to 2 and of 1 from 2 to 3. The shortest distances are 1 from 2 to 3, and 2 from
# 3 to 1; the others are 9.
printf '3\n\n0 5 0\n0 0 1\n0 0 0\n\n0 9 9\n9 0 1\n2 9 0\n' >three.dat

run 0 three.dat --json
says '"format": "qaplib"' '"value": 7,' '"solution": [1, 2, 0]' '"labels": [2, 3, 1]'
run 0 three.dat
says "quadratic assignment, with 3 facilities" "  2 3 1"
run 0 three.dat --json --force 1:3
says '"value": 19,' '"labels": [3, 1, 2]'
run 0 three.dat --json --forbid 1:1,2:1,3:1
says '"status": "infeasible"' '"solution": null'
