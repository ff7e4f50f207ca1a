#!/usr/bin/env bash
# --report and --geojson, and the rounding of a planner's report. The Python tests open the page.
set -euo pipefail
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

printf 'name,x,y,weight\n</script>,0,0,2000000\n"a ""b""",1,1,1000000\n' >points.csv
printf 'client,A,B\nnorth,1,2\n' >matrix.csv
median=(points.csv --problem median -k 1)

names_stay_text() {
    run 0 "$PWD/points.csv" --problem median -k 1 --report plan.html --geojson plan.geojson
    grep -qF '"site_names":["\u003c/script>","a \"b\""]' plan.html || fail "the page's names"
    grep -qF '"name":"a \"b\"","site":"\u003c/script>"' plan.geojson || fail "the GeoJSON's names"
    ! grep -qF -e "$PWD" -e ' src=' plan.html || fail "the page names a folder or another file"
}

bad_requests_fail_before_the_search() {
    run 2 "${median[@]}" --report plan.pdf && says 'writes HTML'
    run 2 "${median[@]}" --geojson plan.shp && says 'writes GeoJSON'
    run 2 "${median[@]}" --report same --geojson same && says 'already an input or an output'
    run 2 matrix.csv --problem median -k 1 --geojson none && says '--geojson needs coordinates'
    run 2 matrix.csv --problem facility -k 1 --report none && says '--report is for location'
    run 0 matrix.csv --problem median -k 1 --report matrix.html && [[ -s matrix.html ]]
}

# The value is 1,000,000 times the root of 2.
the_report_rounds_as_a_person_would() {
    run 0 "${median[@]}"
    says 'Value       1,414,214 ' 'Bound       1,414,214 ' 'Gap         0' ' 3,000,000 '
    run 0 points.csv --problem median -k 1-2 && says ' 1,414,214 ' ' -1,414,214 '
    run 0 matrix.csv --problem location --fixed-cost 123456.75 && says '123,457.75 = 123,456.75'
}

# Beside D, greedy takes B and covers five small clients, while A and C cover all six.
a_small_gap_does_not_look_like_a_proof() {
    printf '%s\n' client,site,distance big,D,1 1,A,1 2,A,1 3,A,1 2,B,1 3,B,1 4,B,1 5,B,1 \
        4,C,1 5,C,1 6,C,1 >pairs.csv
    printf '%s\n' name,weight big,4000000 {1..6},0.0101 >weights.csv
    run 0 pairs.csv --clients weights.csv --problem max-cover --radius 1 -k 3 --method greedy
    says 'Value       4,000,000.05 ' 'Bound       4,000,000.07 ' 'Gap         0.010' '99.9%'
}

names_stay_text
bad_requests_fail_before_the_search
the_report_rounds_as_a_person_would
a_small_gap_does_not_look_like_a_proof
