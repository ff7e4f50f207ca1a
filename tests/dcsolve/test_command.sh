#!/usr/bin/env bash
# dcsolve as people and scripts use it. Takes the path of dcsolve.
set -euo pipefail

# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# The seven choices cost {1} 22, {2} 24, {3} 31, {1,2} 15, {1,3} 27, {2,3} 29 and {1,2,3} 25.
printf 'FILE: depots\n3 4 0\n1 4 1 2 7 8\n2 5 9 7 1 2\n3 10 5 6 5 5\n' >depots.txt

the_report_splits_the_cost_and_lists_the_sites() {
    run 0 depots.txt
    says 'depots.txt (ufllib)' '3 possible sites and 4 clients' Optimal '15 = 9 fixed + 6 service'
    grep -qE '^ +2 +2 +5 +3$' out || fail "no row for site 2"
}

a_long_table_is_shortened() {
    echo '40 0 40' >islands.txt
    run 0 islands.txt
    says 'Open 40 sites' '20 more'
}

json_holds_the_whole_answer() {
    run 0 depots.txt --json
    says '{"status": "optimal", "message": "' '"value": 15, "bound": 15, "gap": 0, "nodes": ' \
        '"seconds": ' '"solution": [0, 1], "labels": [1, 2], "assignment": [0, 0, 1, 1]}'
}

json_numbers_round_trip() {
    run 0 - --json <<<$'FILE: x\n1 1 0\n1 0.1 0.2'
    says '"value": 0.30000000000000004,'
}

what_is_not_known_is_null() {
    run 0 depots.txt -k 4 --json
    says '"status": "infeasible"' '"value": null' '"gap": null' '"solution": null' \
        '"labels": null' '"assignment": null'
}

constraints_use_the_files_numbers() {
    run 0 depots.txt --json -k1 && says '"value": 22,' '"labels": [1]'
    run 0 depots.txt --json --at-least=3 && says '"value": 25,'
    run 0 depots.txt --json --at-most 1 --forbid 1 && says '"value": 24,' '"labels": [2]'
    run 0 depots.txt --json --force 3,1 --forbid=2 && says '"value": 27,' '"labels": [1, 3]'
}

the_files_p_holds_unless_a_flag_replaces_it() {
    printf '3 2 1\r\n1 2 5\r\n2 3 7\r\n' >path.txt
    run 0 --json - <path.txt && says '"value": 12,' '"labels": [2]'
    run 0 --json path.txt --force 1 && says '"value": 17,'
    run 0 --json path.txt -k 2 && says '"value": 5,'
}

# Alone, Harbour is worth 10, Market 11 and 007 9; the pairs are worth 18, 14 and 13.
printf 'client,Harbour,"Market, east",007\nn,9,2,4\ns,1,9,5\n' >scores.csv

a_table_is_answered_by_name_in_greedy_order() {
    run 0 scores.csv --problem facility -k 2 && says 'facility, with 3 candidates' 'Choose 2'
    [[ $(tail -n 2 out | tr -s ' \n' ' ') == ' Market, east 11 Harbour 7 ' ]] || fail "no ranking"
    run 0 scores.csv --problem facility --at-most 2 --force 007 --json
    says '"value": 14,' '"labels": ["Harbour", "007"]' '"order": [0, 2], "gains": [10, 4]}'
    run 0 scores.csv --problem facility -k 1 --forbid 'Market, east,Harbour' --json
    says '"labels": ["007"]'
    run 0 scores.csv --problem facility -k 4 --json && says '"order": null, "gains": null'
    run 2 scores.csv --problem facility --force 7 && says 'names, such as "Harbour", not "7"'
    run 1 scores.csv && says 'set --problem'
    run 2 depots.txt --format ufllib --problem coverage && says 'for the format csv'
}

a_covariance_is_ranked_too() {
    run 0 - --format covariance -k 1 --json <<<'0.5 0 0 1' && says '"value": 0,' '"labels": [2]'
}

cuts_and_qubos_say_what_the_set_means() {
    run 0 - --force 2 <<<$'3 2\n1 2 5\n2 3 4' &&
        says 'max-cut, with 3 vertices' 'Cut weight  9' '1 vertex on one side'
    run 0 - <<<$'2 3\n1 1 -3\n1 2 4\n2 2 -5' && says 'minimised' 'Value       -5' '1 variable to 1'
    run 0 - --instance 2 <<<$'2\n1 1\n1 1 4\n1 1\n1 1 7' && says 'maximised' 'Value       7'
}

costs_are_a_list_or_a_file() {
    local budget=(scores.csv --problem facility --json --budget 5 --costs)
    printf '3\n4\n1.5\n' >column.txt
    printf '\xEF\xBB\xBFname,cost\r\n007,1.5\r\n"Market, east",4\r\n\r\nHarbour,3\r\n' >named.csv
    for costs in 3,4,1.5 column.txt named.csv; do
        run 0 "${budget[@]}" "$costs" && says '"value": 14,' '"spent": 4.5'
    done
    run 0 "${budget[@]}" 3,4,1.5 --at-most 1 && says '"value": 11,'
    run 0 depots.txt --budget 1 --costs 2,1,1 && says '24 = ' '1 of 1 spent'
    run 2 "${budget[@]}" 3,4 && says '2 costs for 3 candidates'
    run 2 "${budget[@]}" 3,x,1 && says 'or a file'
    run 2 scores.csv --budget 5 && says 'go together'
    echo 'Harbour,1' >>named.csv
    run 1 "${budget[@]}" named.csv && says '"Harbour" has two costs'
}

a_stranded_client_has_the_files_number() {
    run 0 - <<<$'FILE: x\n1 2 0\n1 1 1 inf' && says 'client 2 can use no site'
}

a_bad_option_shows_before_the_file_is_read() {
    run 2 missing.txt --time-limit soon && says '"soon"'
}

bad_input_exits_with_1() {
    run 1 missing.txt && says 'cannot open missing.txt'
    run 1 - </dev/null && says 'standard input: the file is empty'
    run 1 - < <(head -n 4 depots.txt) && says 'standard input, line 4' 'site 3 of 3'
    run 1 depots.txt --format orlib-pmed && says 'depots.txt, line 1'
}

bad_usage_exits_with_2() {
    run 2 && says 'name a file'
    run 2 depots.txt depots.txt && says 'one file at a time'
    run 2 depots.txt --colour && says 'unknown flag --colour'
    run 2 depots.txt -k && says '-k needs a value'
    run 2 depots.txt -k 1.5 && says '"1.5"'
    run 2 depots.txt -k 99999999999999999999 && says 'whole number'
    run 2 depots.txt -k 1 --at-most 2 && says 'cannot be combined'
    run 2 depots.txt --at-least 3 --at-most 2 && says 'more than'
    run 2 depots.txt --json=yes && says 'takes no value'
    run 2 depots.txt --format xml && says 'orlib-uncap'
    run 2 depots.txt --accuracy -1 && says 'accuracy'
    run 2 depots.txt --time-limit soon && says '"soon"'
    run 2 depots.txt --method magic && says 'magic'
    run 2 depots.txt --set seed && says 'NAME=VALUE'
    run 2 depots.txt --set colour=red && says 'unknown option "colour"'
    run 2 depots.txt --force 0 && says 'from 1 to 3'
    run 2 depots.txt --forbid 1,,2 && says 'from 1 to 3'
    run 2 depots.txt --force 2 --forbid 2 && says '2 is both forced and forbidden'
}

an_answer_that_cannot_be_written_is_a_failure() {
    if "$dcsolve" depots.txt >&- 2>err; then fail "a closed standard output went unnoticed"; fi
    says 'cannot write'
}

help_lists_the_librarys_options() {
    run 0 --help && says '--relative-accuracy' '--node-limit' 'orlib-pmed'
    run 0 --version && says 'dcsolve '
}

# Costs in the manner of Koerkel and Ghosh, far beyond a proof within a test.
write_hard_problem() {
    awk 'function draw() { seed = seed * 16807 % 2147483647; return 1000 + seed % 1000 }
        BEGIN {
            seed = 1; n = 400; print "FILE: hard"; print n, n, 0
            for (site = 1; site <= n; site++) {
                printf "%d", site
                for (i = 0; i <= n; i++) printf " %d", draw()
                print ""
            }
        }' >hard.txt
}

limits_and_accuracy_end_a_hard_run() {
    run 0 hard.txt --json --node-limit 1 && says '"status": "limit"'
    run 0 hard.txt --json --set time_limit=0.05 && says '"status": "limit"'
    run 0 hard.txt --json --relative-accuracy 0.2 && says '"status": "within_accuracy"'
}

ctrl_c_prints_the_best_answer_so_far() {
    : >err
    "$dcsolve" hard.txt --json --progress --time-limit 60 >out 2>err &
    local solving=$!
    until grep -q '%' err || ! kill -0 "$solving"; do sleep 0.05; done
    kill -INT "$solving"
    wait "$solving" || fail "an interrupted run exited with $?"
    says '"status": "interrupted"' '"solution": ['
}

the_report_splits_the_cost_and_lists_the_sites
a_long_table_is_shortened
json_holds_the_whole_answer
json_numbers_round_trip
what_is_not_known_is_null
constraints_use_the_files_numbers
the_files_p_holds_unless_a_flag_replaces_it
a_table_is_answered_by_name_in_greedy_order
a_covariance_is_ranked_too
cuts_and_qubos_say_what_the_set_means
costs_are_a_list_or_a_file
a_stranded_client_has_the_files_number
a_bad_option_shows_before_the_file_is_read
bad_input_exits_with_1
bad_usage_exits_with_2
an_answer_that_cannot_be_written_is_a_failure
help_lists_the_librarys_options
write_hard_problem
limits_and_accuracy_end_a_hard_run
ctrl_c_prints_the_best_answer_so_far
