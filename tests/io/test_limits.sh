#!/usr/bin/env bash
# A file past a limit, or shorter than its header says, is refused for that reason within 256 MB.
set -euo pipefail
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/../dcsolve/common.sh"

# Sanitizers reserve terabytes of addresses, so their builds check only the messages.
if bash -c 'ulimit -v 262144 && "$0" --version; exit $?' "$dcsolve" >out 2>err; then
    ulimit -v 262144
else
    echo "skipped: the limit of 256 MB, in which this dcsolve does not start"
    verdict=77
fi

# refuses FORMAT TEXT MESSAGE [FLAG...]
refuses() {
    printf '%b\n' "$2" >input
    run 1 input --format "$1" "${@:4}"
    says "$3"
}

# ---- A header that promises more than the file holds ----

refuses orlib-uncap '90000000 90000000\n9 1' 'site 2 of 90000000, but the file ends'
refuses orlib-uncap '0 90000000\n1' 'client 2 of 90000000, but the file ends'
refuses ufllib '90000000 90000000 0\n1 9 1' 'client 2 of 90000000 from site 1'
refuses ufllib '0 90000000 0' 'promises 90000000 clients, but the file can name only 0'
refuses orlib-pmed '20000 90000000 1\n1 2 3' 'edge 2 of 90000000, but the file ends'
refuses orlib-pmed '20000 1 1\n1 2 3' 'promises 20000 vertices, but the file can name only 2'
refuses orlib-scp '90000000 90000000\n1' 'column 2 of 90000000, but the file ends'
refuses orlib-spp '90000000 1\n5 1 1' 'promises 90000000 rows, but the file can name only 1'
refuses orlib-rail '90000000 1\n5 1 1' 'promises 90000000 rows, but the file can name only 1'
refuses steiner '90000000 1\n1 2 3' 'promises 90000000 columns, but the file can name only 3'
refuses steiner '9 90000000\n1 2 3' 'row 2 of 90000000, but the file ends'
refuses rudy '90000000 1\n1 2 5' 'promises 90000000 vertices, but the file can name only 2'
refuses qubo '9 90000000\n1 1 5' 'entry 2 of 90000000, but the file ends'
refuses orlib-qubo '90000000\n2 1\n1 1 5' 'the file ends, in instance 2 of 90000000'
refuses qaplib '256\n1 2' 'row 1, column 3 of the first matrix, but the file ends'
refuses qmst "param n := 190; param m := 9000; set Edges := $(echo \({1..90},{91..190}\));
    param c := ; param q := [1,91,2,91]" 'expected a finite cost, but the file ends'
refuses tsplib 'DIMENSION: 5000\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1' \
    'from city 1 to city 3, but the file ends'
refuses tsplib 'DIMENSION: 5000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0' \
    'not yet placed, but the file ends'

# 9,000 columns and as many rows of one cell would be 648 MB of entries.
ragged="$(printf 'c%d,' {1..9000})$(printf '\\n0.5,%.0s' {1..9000})"
refuses csv "$ragged" 'line 1 calls for 9000' --problem facility
refuses csv "$ragged" 'line 1 calls for 9000' --problem median
refuses covariance "$ragged" 'line 1 calls for 9000'

# ---- Past a limit ----

for format in orlib-uncap ufllib orlib-scp orlib-spp orlib-rail steiner rudy qubo orlib-qubo; do
    refuses $format '100000001 1' '(0 to 100000000), but found "100000001"'
done
refuses orlib-pmed '20001 20000 1' 'the number of vertices (0 to 20000)'
refuses qaplib '257' 'the number of facilities (0 to 256)'
refuses qmst 'param n := 2001; param m := 2000;' 'expected n from 1 to 2000'
refuses qmst 'param n := 300; param m := 20001;' 'expected m from 0 to 20000'
refuses tsplib 'DIMENSION: 5001' 'one DIMENSION, from 1 to 5000'

# The file is a hole, and takes no room on the disk.
dd if=/dev/null of=huge bs=1 seek=$((2 ** 32 + 1)) 2>err
run 1 huge
says 'huge: the file is larger than the limit of 4 GiB'
exit "${verdict:-0}"
