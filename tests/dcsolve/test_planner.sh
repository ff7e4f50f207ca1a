#!/usr/bin/env bash
# A planner's tables, report, assignments and map. Takes the path of dcsolve.
set -euo pipefail

checkout=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# One problem in each shape. The clients lie on a line at 0, 3 and 10, and the sites at 0 and 10.
# West alone serves them for 0 + 6 + 40 = 46, East for 10 + 14 + 0 = 24, and both for 6.
printf 'client,West,East,Demand\n007,0,10,1\n7,3,7,2\n1.50,10,0,4\n' >matrix.csv
printf '%s\n' 'FACILITY,Customer,Distance (km),weight' West,007,0,1 West,7,3,2 West,1.50,10,4 \
    East,1.50,0,4 East,7,7,2 East,007,10,1 >pairs.csv
printf 'Name,X,Y,Population\n007,0,0,1\n7,3,0,2\n1.50,10,0,4\n' >points.csv
printf 'site,fixed_cost,x,y\nEast,30,10,0\nWest,5,0,0\n' >sites.csv

every_shape_gives_the_same_answers() {
    for table in matrix.csv pairs.csv points.csv; do
        local job=("$table" --sites sites.csv --json --problem)
        run 0 "${job[@]}" location && says '"value": 41,' '"distances": [0, 3, 0]'
        run 0 "${job[@]}" location --fixed-cost 20 && says '"value": 44,' '"labels": ["East"]'
        run 0 "${job[@]}" median -k 1 && says '"value": 24,' '"clients": ["007", "7", "1.50"]'
        run 0 "${job[@]}" median -k 1 --weight-column none && says '"value": 13,' '["West"]'
        run 0 "${job[@]}" cover --radius 10 && says '"value": 5,' '"loads": [7]'
        run 0 "${job[@]}" cover --radius 3 --fixed-cost-column none && says '"value": 2,'
        run 0 "${job[@]}" cover --radius 2.9 && says '"infeasible"' 'client \"7\"' '"loads": null'
        run 0 "${job[@]}" max-cover --radius 3 -k 1 && says '"value": 4,' '[-1, -1, '
        run 0 "${job[@]}" center -k 2 && says '"value": 3,' '"worst_distance": 3,'
    done
}

a_spreadsheets_file_gives_the_same_answer() {
    printf '\xEF\xBB\xBFTrips\r\n\r\nSITE;CLIENT;COST\r\n"A;a";x;1,5\r\n;;\r\n"A;a";y;2\r\n' >saved.csv
    run 0 saved.csv --problem median -k 1 --json && says '"value": 3.5,' '["A;a"]'
    run 0 - --problem center -k 1 --json <<<$'name,x,y\nMálaga,0,0\nCádiz,1,0\nLe\xF3n,2,0'
    says '["Málaga", "Cádiz", "León"]'
    printf 'name,x,y,cost\na,0,0,"$%s"\nb,0,0,"2.000,5 \xE2\x82\xAC"\n' 1,200.5 >money.csv
    run 0 money.csv --problem location --json && says '"value": 1200.5,'
}

tables_without_a_header_go_by_number() {
    run 0 - --problem median -k 1 --json <<<$'4,1\n4,2' && says '"value": 3,' '"labels": [2]'
    printf '1,1,5\n1,2,6\n2,1,1\n2,2,3\n' >bare.csv
    run 1 bare.csv --problem median -k 1 && says 'may be a pair' '--shape'
    run 0 bare.csv --problem median -k 1 --header no --site-column 1 --client-column 2 \
        --cost-column 3 --json && says '"value": 4,'
}

a_missing_pair_is_unusable() {
    run 0 - --problem median -k 1 --json < <(grep -v East,7, pairs.csv) && says '"value": 46,'
    run 0 - --problem median -k 1 --forbid West < <(grep -v East,7, pairs.csv) && says 'client "7"'
    run 1 - --problem median -k 1 < <(sed s/3,7,2/3,,2/ matrix.csv) && says '--empty-cells'
    run 0 - --problem median -k 1 --empty-cells unusable --json < <(sed s/3,7,2/3,,2/ matrix.csv)
    says '"value": 46,'
}

what_is_given_twice_must_agree() {
    run 0 - --problem median -k 1 --json < <(cat pairs.csv - <<<West,7,3.0,2) && says '"value": 24,'
    run 1 - --problem median -k 1 < <(cat pairs.csv - <<<West,7,4,2) && says 'line 8' 'line 3'
    run 1 - --problem median -k 1 < <(cat pairs.csv - <<<Hill,7,4,9) && says 'gives this client 2'
    run 0 - --problem median -k 1 < <(cat points.csv - <<<7,1,1,1) && says '7 (1)' '7 (2)'
}

tables_join_by_name() {
    printf 'client,people\n1.50,0\n007,5\n7,1\n' >clients.csv
    local job=(--problem median -k 1 --json --clients clients.csv --weight-column people)
    for table in matrix.csv pairs.csv points.csv; do
        run 0 "$table" "${job[@]}" && says '"value": 3,'
    done
    echo far,1 >>clients.csv
    run 0 pairs.csv "${job[@]}" && says '"infeasible"' 'client \"far\"'
    run 1 matrix.csv "${job[@]}" && says 'the client "far"'
    run 1 pairs.csv --problem location --sites <(head -n 2 sites.csv) && says 'the site "West"'
    run 0 points.csv --problem location --sites <(printf 'name,cost\n7,2\n') --json
    says '"value": 33,'
}

a_doubt_names_the_columns_and_the_flag() {
    run 1 - --problem center -k 1 <<<$'a,b,c\nWest,x,1' && says '--site-column' '"a", "b", "c"'
    run 1 - --problem center -k 1 <<<$'site,client,km,time\nA,x,1,2' && says '--cost-column'
    run 1 pairs.csv --problem center -k 1 --weight-column mass && says '"mass"' '"FACILITY"'
    run 1 - --problem center -k 1 <<<$'site,x1,x2\nA,1,2' && says 'rows seem to be sites'
    run 1 - --problem center -k 1 < <(sed s/3,7,2/3,NaN,2/ matrix.csv) && says 'line 3, column 3'
    run 1 - --problem center -k 1 <<<$'lat,lon\n120,30' && says 'latitude from -90 to 90'
    run 1 - --problem center -k 1 <<<$'name,x,y\nRome, Italy,1,2' && says 'put quotes'
    run 1 - --problem center -k 1 <<<$',7.5,3\n4,5,6' && says 'set --header'
    run 1 - --problem center -k 1 < <(cat points.csv - <<<Total,13,0,7) && says 'to hold sums'
    run 1 points.csv --problem cover && says 'needs --radius'
    run 1 points.csv --problem location && says '--fixed-cost'
    run 1 points.csv --problem median -k 1 --fixed-cost 1 && says 'has no fixed costs'
    run 2 points.csv --problem median && says 'needs -k'
    run 2 matrix.csv --problem facility --radius 1 && says '--radius is for'
}

the_report_speaks_of_names_and_shares() {
    run 0 pairs.csv --problem max-cover --radius 7 -k 1
    says 'weights "weight"' '85.7% of the weight within 7: 2 of 3 clients' 'mean 2.33, worst 7' \
        'East serves 7, 1.50' 'Not covered: 007'
    run 0 pairs.csv --problem median -k 1 --sites sites.csv && says 'ignores fixed costs'
    run 0 pairs.csv --problem cover --radius 3 && says '2 (sites)'
    run 0 points.csv --problem cover --radius 0 --fixed-cost 0.1 && says '0.3 (fixed costs)'
}

names_stay_text_in_the_files() {
    printf 'name,x,y\n=1+1,0,0\n"<b>&""q""",3,4\n' >odd.csv
    run 0 odd.csv --problem median -k 1 --force =1+1 --assignments plan.csv --plot map.svg
    diff - plan.csv <<'END' || fail "other assignments"
client,site,distance,weight
"'=1+1","'=1+1",0,1
"<b>&""q""","'=1+1",5,1
END
    grep -qF '>&#60;b&#62;&#38;&#34;q&#34;<' map.svg || fail "a label is not escaped"
}

a_map_of_one_place_or_of_a_pole_has_only_numbers() {
    for table in $'x,y\n1,1' $'lat,lon\n90,0\n90,50' $'lat,lon\n-17,179\n-18,-179'; do
        run 0 - --problem cover --radius 300 --plot map.svg <<<"$table"
        if grep -qE 'nan|inf' map.svg; then fail "the map of $table is broken"; fi
    done
    grep -qE '>[0-9]{2} km<' map.svg || fail "the map does not cross the date line"
}

a_file_is_written_whole_or_not_at_all() {
    run 1 missing.csv --assignments nowhere/plan.csv && says 'cannot write nowhere/plan.csv'
    run 1 missing.csv --plot . && says 'cannot write .'
    run 2 points.csv --problem center -k 1 --assignments ./points.csv && says 'already an input'
    # shellcheck disable=SC2094 # That is the mistake.
    run 2 - --problem center -k 1 --assignments points.csv <points.csv && says 'already an input'
    run 2 pairs.csv --problem center -k 1 --plot none.svg && says 'needs coordinates'
    run 2 missing.csv --plot map.PNG && says 'writes SVG'
    run 2 missing.csv --assignments plan.xlsx && says 'writes CSV'
    mkdir kept && echo old >kept/map.svg
    "$dcsolve" points.csv --problem center -k 9 --plot kept/map.svg >out 2>err && says 'not written'
    if (trap '' XFSZ && ulimit -f 1 && "$dcsolve" points.csv --problem center -k 1 \
        --plot kept/map.svg >out 2>err); then fail "a cut-off map went unnoticed"; fi
    says 'cannot write' 'Open 1 site'
    [[ $(cat kept/*) == old ]] || fail "a failed run changed the folder"
}

# The optimum is from enumeration of the 1,086,008 sets of five cities.
the_manuals_map_is_current() {
    run 0 "$checkout/examples/data/iberia.csv" --problem median -k 5 --plot map.svg --json
    says '"value": 1596883602.'
    cmp map.svg "$checkout/docs/demo.svg" || fail "copy the map.svg of this command to docs/demo.svg"
}

every_shape_gives_the_same_answers
a_spreadsheets_file_gives_the_same_answer
tables_without_a_header_go_by_number
a_missing_pair_is_unusable
what_is_given_twice_must_agree
tables_join_by_name
a_doubt_names_the_columns_and_the_flag
the_report_speaks_of_names_and_shares
names_stay_text_in_the_files
a_map_of_one_place_or_of_a_pole_has_only_numbers
a_file_is_written_whole_or_not_at_all
the_manuals_map_is_current
