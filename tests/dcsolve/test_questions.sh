#!/usr/bin/env bash
# The questions that follow the first answer, on tables that are small enough to work by hand.
set -euo pipefail
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

printf 'name,x,y,demand\nA,0,0,5\nB,4,0,1\nC,10,0,2\nD,11,0,3\n' >line.csv
median=(line.csv --problem median)

# B alone costs 20 + 12 + 21; A and D leave 4 + 2; then B joins and leaves 2.
run 0 "${median[@]}" -k 1-3 --json
says '"frontier": [{"status": "optimal", "k": 1, "value": 53, "bound": 53, "solution": [1], "labels": ["B"]}' \
    '"k": 2, "value": 6,' '"k": 3, "value": 2,' '"frontier_status": "optimal"'
run 0 "${median[@]}" -k 4-5 && says 'The best for each k' infeasible
run 0 "${median[@]}" --costs 1,2,1,3 --budget 1-4:1.5 --json
says '"budget": 1, "k": 1, "value": 57,' '"budget": 2.5, "k": 2, "value": 7,' '"budget": 4, "k": 3, "value": 3,'
run 0 "${median[@]}" -k 1-3 --time-limit 0 --json && says '"frontier_status": "limit"'

# At 5 a site, A and D cost 16, A and C 17, A, B and D 17, and B and D 32.
run 0 line.csv --problem location --fixed-cost 5 --what-if --alternatives 3 --json
says '"label": "A", "open": true, "margin": 16, "fixed_cost": 5, "fixed_cost_range": [null, 21], "value": 32' \
    '"label": "B", "open": false, "margin": 1, "fixed_cost": 5, "fixed_cost_range": [4, null], "value": 17' \
    '"alternatives": [{"status": "optimal", "value": 16, "bound": 16, "solution": [0, 3]'
run 0 line.csv --problem location --fixed-cost 5 --what-if --alternatives 3
says '21 or less (now 5)' '4 or more (now 5)' 'with C  without D'
run 0 "${median[@]}" -k 5 --what-if --alternatives 2 --json && says '"what_if": null' '"alternatives": []'

run 0 "${median[@]}" --existing B --add 1 --json && says '"value": 22,' '"before": 53, "existing": ["B"]'
run 0 "${median[@]}" --existing B --add 0-1 && says '53 with the 1 existing; the answer is 31 less'

"$dcsolve" "${median[@]}" -k 1-3 --what-if --alternatives 2 --progress >out 2>err
says 'Frontier: 3 of 3 answers proved' 'What if: 4 of 4 answers' 'Alternatives: 2 of 2 answers'

# A method without bounds is slow enough to be caught at work.
awk 'BEGIN { print "x,y"; for (i = 1; i <= 200; i++) print i * 37 % 211 "," i * i % 199 }' >many.csv
: >err
"$dcsolve" many.csv --problem median -k 1-99 --method custom --node-limit 20000 --what-if --progress \
    --json >out 2>err &
until grep -q Frontier: err || ! kill -0 $!; do sleep 0.05; done
kill -TERM $!
wait $! || fail "a signal ended the study with an error"
says '"frontier_status": "interrupted"' '"what_if_status": "interrupted"'

for question in --what-if --alternatives=2 -k=1-2; do
    run 2 line.csv --problem location "$question" --checkpoint saved && says 'saves one search'
done
run 2 "${median[@]}" -k 3-2 && says 'rising range'
run 2 "${median[@]}" -k 1-20000 && says 'more than 10000 values'
run 2 "${median[@]}" --costs 1,1,1,1 --budget 1-4:0 && says 'rising range'
run 2 "${median[@]}" --costs 1,1,1,1 --budget 1-4 -k 1-2 && says 'not both'
run 2 "${median[@]}" -k 2 --alternatives 0 && says '1 or more'
run 2 "${median[@]}" --add 1 && says 'needs existing sites'
run 2 "${median[@]}" --existing A --add 1 -k 2 && says 'cannot be combined'

cover=(line.csv --problem cover --radius 1)
run 0 "${cover[@]}" --share 0.9 --json && says '"value": 2,'
run 0 "${cover[@]}" --share 0.4 --times 2 --json && says '"labels": ["C", "D"]'
run 0 "${cover[@]}" --share 0.4 --times 2 --force A && says '45.4% of the weight within 1 of 2 sites: 2 of 4'
run 0 "${cover[@]}" --times 2 && says 'fewer than 2 sites' '2 of 4 clients fail, and the least radius that would do is 4.'
run 0 "${cover[@]}" --forbid A,B && says '2 of 4 clients fail, and the least radius that would do is 10.'
run 0 "${cover[@]}" --forbid A,B --share 0.5 && says 'the least radius that would do is 6.'
run 0 "${cover[@]}" --times 5 && says 'no radius would do'
run 0 "${median[@]}" -k 3 --max-distance 0.5 --forbid C && says 'least maximum distance that would do is 1.'
run 0 line.csv --problem location --fixed-cost 5 --rate 0.5 && says '13 = 10 fixed + 3 service'

# A degree of the equator is 111.195 km, or 69.093 miles.
printf 'name,lat,lon\nP,0,0\nQ,0,1\n' >globe.csv
run 0 globe.csv --problem center -k 1 --units mi && says 'worst 69.1 mi'
run 0 globe.csv --problem cover --radius 70 --units mi --json && says '"value": 1,'
run 0 globe.csv --problem cover --radius 70 --units mi --plot miles.svg
run 0 globe.csv --problem cover --radius 112.65408 --plot kilometres.svg
grep -q '>10 mi<' miles.svg || fail "the scale is not in miles"
cmp <(grep 'clip-path=' miles.svg) <(grep 'clip-path=' kilometres.svg) || fail "the radius differs in miles"
run 0 globe.csv --problem center -k 1 --units m --json && says '"value": 111195.08'

run 1 "${median[@]}" -k 1 --units mi && says '--units is for distances from latitude'
run 1 "${median[@]}" -k 1 --share 0.5 && says '--share is for the problem cover'
run 1 "${cover[@]}" --share 0 && says 'above 0'
run 2 "${cover[@]}" --share 90 && says 'share'
run 1 "${cover[@]}" --rate 2 && says '--rate is for'
run 1 "${cover[@]}" --max-distance 2 && says 'has --radius'

printf 'name,x,y,demand,built\nA,0,0,5,0\nB,4,0,1,1\nC,10,0,2,\nD,11,0,3,no\n' >marked.csv
run 0 marked.csv --problem median --existing-column built --add 1 --json && says '"value": 22,' '"before": 53'
run 1 marked.csv --problem median --existing-column demand --add 1 && says 'line 2' 'expected yes'
run 1 marked.csv --problem median --existing-column nowhere -k 1 && says '"nowhere"'
printf 'name,x,y\nOld,2,0\n' >old.csv
run 0 "${median[@]}" --existing-sites old.csv --add 1 --json && says '"labels": ["D", "Old"]' '"value": 14,' '"before": 55'
printf 'name,x,y\nA,2,0\n' >moved.csv
run 1 "${median[@]}" --existing-sites moved.csv --add 1 && says 'other coordinates'
printf 'sector,North,South\ns1,10,30\ns2,20,15\ns3,40,5\n' >times.csv
printf 'site,open\nNorth,yes\nSouth,\n' >status.csv
printf 'site\nNorth\n' >north.csv
run 0 times.csv --problem median --sites status.csv --existing-column open --add 1 --json && says '"value": 30,' '"before": 70'
run 0 times.csv --problem median --existing-sites north.csv --add 1 --json && says '"value": 30,' '"before": 70'
run 1 times.csv --problem median --existing-sites old.csv --add 1 && says 'has the site "Old"'
run 0 "${median[@]}" -k 1-3 --frontier-method parametric --json && says '"k": 1, "value": 53,' '"k": 2, "value": 6,'
