#!/usr/bin/env bash
# Unasked, each public file is read in its own format, and no capacitated one is solved in silence.
set -euo pipefail
if [[ -z ${DC_DATA_DIR:-} ]]; then
    echo "skipped: DC_DATA_DIR is not set"
    exit 77
fi
data=$(realpath "$DC_DATA_DIR")
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/../dcsolve/common.sh"

# files TABLE prints each file once, with its format.
files() {
    tail -n +2 "$data/$1" | cut -f1,2 | sort -u
}

# The option instance is refused just after detection, which spares building the problem.
checked=0
while read -r file format; do
    if [[ $format == orlib-qubo ]]; then
        run 0 "$data/$file" --instance 1 --time-limit 0 && says "($format)"
    elif [[ $format != csv ]]; then
        run 2 "$data/$file" --instance 1
        grep -q "not $format\$" err || fail "$file is not detected as $format"
    fi
    checked=$((checked + 1))
done < <(files optima.tsv)
((checked > 0)) || fail "optima.tsv lists no file"

if [[ -f $data/capacitated.tsv ]]; then
    while read -r file format; do
        if [[ $format == pmedcap ]]; then
            run 2 "$data/$file" --instance 1 && says "not $format"
        elif [[ $format != orlib-cap ]]; then
            run 1 "$data/$file" && says "$format"
        elif ! grep -q capacity "$data/$file"; then
            run 0 "$data/$file" --time-limit 0 && says 'Capacities and demands were ignored'
        fi
    done < <(files capacitated.tsv)
else
    echo "skipped: the capacitated files, as DC_DATA_DIR holds no capacitated.tsv"
    exit 77
fi
