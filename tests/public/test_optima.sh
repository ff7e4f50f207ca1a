#!/usr/bin/env bash
# dcsolve proves the published optimum of each public file that sets.txt lists.
# Usage: test_optima.sh DCSOLVE [--all]
set -euo pipefail
export LC_ALL=C

dcsolve=$1
if (($# > 2)) || [[ ${2:---all} != --all ]]; then
    echo "usage: $0 DCSOLVE [--all]" >&2
    exit 2
fi
depth=${2:+all}
if [[ -z ${DC_DATA_DIR:-} ]]; then
    echo "skipped: DC_DATA_DIR is not set"
    exit 77
fi

# field JSON NAME prints the first value of that name.
field() {
    local pattern="\"$2\": *\"?([^,\"}[:space:]]*)"
    [[ $1 =~ $pattern ]] && echo "${BASH_REMATCH[1]}"
}

# Some published values are rounded, hence the tolerance.
agrees() {
    [[ $1 =~ ^-?[0-9] ]] &&
        awk -v got="$1" -v want="$2" 'BEGIN { exit !((got - want) ^ 2 <= (1e-7 * want) ^ 2) }'
}

# proves FILE OPTIMUM [FLAG...]
proves() {
    local answer
    if answer=$("$dcsolve" "$DC_DATA_DIR/$1" --json "${@:3}" </dev/null) &&
        [[ $(field "$answer" status) == optimal ]] &&
        agrees "$(field "$answer" value)" "$2" && agrees "$(field "$answer" bound)" "$2"; then
        printf 'ok   %-32s %16s %9s nodes %9.3f s\n' "$1" "$2" \
            "$(field "$answer" nodes)" "$(field "$answer" seconds)"
    else
        echo "FAIL $1: the optimum is $2, but dcsolve gave ${answer:-nothing}"
        return 1
    fi
}

declare -A seen
solved=0
failures=0
while read -r when pattern extra; do
    [[ $when == quick || $when == "${depth:-quick}" ]] || continue
    matches=0
    # read would merge the tabs round an empty column.
    while IFS='|' read -r file format problem k optimum _; do
        # shellcheck disable=SC2053 # The right side is meant as a pattern.
        [[ $file == $pattern ]] || continue
        matches=$((matches + 1))
        read -r -a flags <<<"--format $format ${problem:+--problem $problem} ${k:+-k $k} $extra"
        [[ -z ${seen["$file ${flags[*]}"]:-} ]] || continue
        seen["$file ${flags[*]}"]=1
        # A file of several instances lists an optimum for each.
        IFS=, read -r -a optima <<<"$optimum"
        for index in "${!optima[@]}"; do
            instance=()
            ((${#optima[@]} == 1)) || instance=(--instance $((index + 1)))
            proves "$file" "${optima[index]}" "${flags[@]}" "${instance[@]}" ||
                failures=$((failures + 1))
            solved=$((solved + 1))
        done
    done < <(tr '\t' '|' <"$DC_DATA_DIR/optima.tsv")
    if ((matches == 0)); then
        echo "FAIL $pattern matches no row of $DC_DATA_DIR/optima.tsv"
        failures=$((failures + 1))
    fi
done <"$(dirname "$0")/sets.txt"

echo "$solved instances, $failures failures"
((failures == 0))
