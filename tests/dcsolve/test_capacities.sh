#!/usr/bin/env bash
# Capacities in each shape of table, and the answers with loads and flows.
set -euo pipefail
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# P is nearer to both clients, but has room for only 5 of their 4 + 3.
table m.csv client,P,Q,demand a,1,5,4 b,2,4,3
table sites.csv site,capacity Q,6 P,5

# both FILE [FLAG...]: the optima of two sites, under each sourcing.
both() {
    run 0 "$@" --problem median -k 2 --json --sourcing single
    says '"value": 16,' '"assignment": [0, 1]' '"loads": [4, 3]' '"capacities": [5, 6]' \
        '"used": [0.8, 0.5]'
    run 0 "$@" --problem median -k 2 --json --sourcing split
    says '"value": 14,' '"loads": [5, 2]' '{"client": 1, "site": 1, "share": 0.6666666666666666, "amount": 2,'
    lacks '"assignment"'
}

each_shape_may_hold_capacities() {
    both m.csv --sites sites.csv
    table row.csv client,P,Q,demand a,1,5,4 b,2,4,3 Capacity,5,6,
    both row.csv && says 'The row \"Capacity\" was taken for the capacities'
    both row.csv --capacity-column capacity
    table beds.csv client,P,Q,demand a,1,5,4 b,2,4,3 Beds,5,6,
    both beds.csv --capacity-column Beds
    table beds.csv client,P,Q,demand a,1,5,4 b,2,4,3 'Bed capacity,5,6,'
    both beds.csv
    run 0 beds.csv --problem median -k 2 --capacity 7 && says 'and 2 clients' 'was not used for the capacities'
    table turned.csv plant,a,b,Supply P,1,2,5 Q,5,4,6 Demand,4,3
    both turned.csv && says 'The column \"Supply\" was taken for the capacities'
    table turned.csv plant,a,b,beds P,1,2,5 Q,5,4,6 Demand,4,3
    both turned.csv --capacity-column beds
    table pairs.csv site,client,distance,demand,capacity P,a,1,4,5 P,b,2,3,5 Q,a,5,4,6 Q,b,4,3,6
    both pairs.csv
    both pairs.csv --sites sites.csv
    table points.csv name,x,y,demand,'Bed capacity' a,0,0,4,9 b,1,0,3,1 c,9,0,1,9
    run 0 points.csv --problem median -k 1 --sourcing single --forbid c
    says 'The column "Bed capacity" was taken for the capacities' 'Value       12 '
}

capacities_are_off_until_a_flag_asks() {
    for file in row.csv pairs.csv; do
        run 0 "$file" --problem median -k 2
        says 'Value       10 ' 'to respect them, set --sourcing' 'ignored capacities are exceeded'
    done
    run 2 m.csv --problem median -k 2 --unserved-cost 1 && says '--unserved-cost needs capacities'
    run 1 m.csv --problem median -k 2 --sourcing split && says 'needs capacities: set --capacity'
    run 1 m.csv --problem center -k 2 --capacity 9 && says 'center takes no capacities'
    run 0 m.csv --problem median -k 2 --sites sites.csv --capacity 7
    says 'Value       10 ' 'The column "capacity" was not used'
    run 0 m.csv --problem median -k 2 --capacity 1 --weight-column none
    says 'a capacity is a number of clients'
}

a_doubtful_capacity_is_refused() {
    local flags=(--problem median -k 2 --sourcing single)
    table gap.csv site,capacity P,5 Q,
    run 1 m.csv "${flags[@]}" --sites gap.csv && says 'no capacity is given for 1 site, the first "Q"'
    both m.csv --sites gap.csv --capacity-column capacity --capacity 6 && says 'so it is 6'
    table bad.csv site,capacity P,5 Q,-1
    run 1 m.csv "${flags[@]}" --sites bad.csv && says 'line 3' 'a capacity of 0 or more'
    table bad.csv site,capacity P,5 Q,large
    run 1 m.csv "${flags[@]}" --sites bad.csv && says 'line 3' large
    table bad.csv site,capacity P,5
    run 1 m.csv "${flags[@]}" --sites bad.csv && says 'no line for the site "Q"'
    table bad.csv site,capacity P,5 Q,7
    run 1 pairs.csv "${flags[@]}" --sites bad.csv && says '"Q" is given as 6 and as 7'
    table bad.csv site,'Capacity 2020','Capacity 2030' P,5,6 Q,6,7
    run 1 m.csv "${flags[@]}" --sites bad.csv && says '--capacity-column' 'Capacity 2030'
    table bad.csv client,P,Q a,1,5 'Capacity 2020,5,6' 'Capacity 2030,6,7'
    run 1 bad.csv "${flags[@]}" --capacity 7 && says 'line 4' 'an earlier row also holds capacities'
    table bad.csv site,client,distance,capacity P,a,1,5 P,b,2,4
    run 1 bad.csv "${flags[@]}" && says 'an earlier line gives this site the capacity 5'
    run 1 m.csv "${flags[@]}" --sites sites.csv --capacity-column beds && says 'no table has such a column'
}

an_open_site_may_have_a_least_load() {
    local flags=(--problem median -k 2 --sourcing split)
    table least.csv site,'Min capacity','Max capacity' P,,5 Q,3,6
    run 0 m.csv "${flags[@]}" --sites least.csv && says 'Value       16 ' 'least loads "Min capacity"'
    run 0 m.csv "${flags[@]}" --sites least.csv --least-load-column none && says 'Value       14 '
    run 0 m.csv "${flags[@]}" --sites sites.csv --least-load 3 && says 'Value       16 '
    run 1 m.csv "${flags[@]}" --sites sites.csv --least-load 6 && says '"P" has a least load of 6'
    table least.csv client,P,Q,demand a,1,5,4 b,2,4,3 Capacity,5,6, 'Min load,0,3,'
    run 0 least.csv "${flags[@]}" && says 'Value       16 ' 'and 2 clients'
}

the_answer_names_loads_and_the_unserved() {
    run 0 m.csv --problem median -k 2 --sites sites.csv --sourcing split --assignments a.csv
    says 'P serves a, b (1 of 3)' 'Q serves b (2 of 3)' '7 of 11 used (63.6%)' '100%' 'Split       1 client'
    grep -qx '"b","P",2,1,0.3333333333333333,5,5,1' a.csv || fail "$(cat a.csv)"
    run 0 m.csv --problem median -k 1 --capacity 5 --unserved-cost 6 --assignments a.csv
    says '22 = 4 service + 18 unserved' 'Unserved    3 of a demand of 7, at 1 client' 'Not served: b'
    grep -qx '"b",,,3,1,,,' a.csv || fail "$(cat a.csv)"
    run 0 m.csv --problem max-cover --radius 2 -k 1 --capacity 5 --sourcing split
    says '5 (weight covered)' '71.4% of the weight within 2'
    run 0 points.csv --problem median -k 2 --capacity 5 --sourcing split --force a,c --plot p.svg
    grep -q 'a (100%).*' p.svg || fail "the map lacks the share used"
    grep -q 'Part of a client' p.svg || fail "the map lacks split clients"
    table orlib.txt '2 2' '5 1' '6 1' 4 '4 20' 3 '6 12'
    run 0 orlib.txt --sourcing single --what-if --report r.html --assignments a.csv
    says '18 = 2 fixed + 16 service' '80.0%'
}

existing_sites_may_be_too_small() {
    local flags=(--problem median --sites sites.csv --sourcing single)
    run 0 m.csv "${flags[@]}" --existing P --add 1 --report r.html
    says 'Before      The existing sites alone cannot serve the demand: '
    run 0 m.csv "${flags[@]}" --existing P --add 0-1 --json --unserved-cost 6
    says '"before": 22, "before_status": "optimal"' '"labels": ["P"], "assignment": [0, -1]'
    table old.csv name,x,y,capacity Old,1,0,2
    table towns.csv name,x,y,demand a,0,0,4 b,1,0,2
    run 0 towns.csv --problem median --existing-sites old.csv --add 1 --capacity-column capacity \
        --capacity 4 --json
    says '"value": 0,' '"capacities": [4, 2]'
}

each_shape_may_hold_capacities
capacities_are_off_until_a_flag_asks
a_doubtful_capacity_is_refused
an_open_site_may_have_a_least_load
the_answer_names_loads_and_the_unserved
existing_sites_may_be_too_small
