#!/usr/bin/env bash
# --profile shows the time and the counts of each part. Takes the path of dcsolve.
set -euo pipefail
sites=$(realpath "$(dirname "$0")/kept/sites.txt")

# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

the_table_has_the_slowest_part_first_and_adds_up() {
    run 0 --profile "$sites" && says 'Total cost' 'Seconds  Share' Fathomed
    sed '1,/^  Part /d' out >rows
    grep -q '^  search ' rows || fail "the table lacks the search itself"
    awk '$1 != "Total" { print $2 }' rows | LC_ALL=C sort -c -r -n -s || fail "not slowest first"
    awk '$1 != "Total" { for (i = 4; i <= NF; i++) sum[i] += $i; next }
         { for (i = 4; i <= NF; i++) right += sum[i] == $i && $i > 0 }
         END { exit !(right > 0 && right == NF - 3) }' rows || fail "the columns do not add up"
}

json_has_every_statistic_of_each_part() {
    run 0 "$sites" --json --set profile=1 && says '"profile": {"' '"search": {"seconds": '
    local count='": [0-9]+, "'
    local names="evaluations${count}inner_nodes${count}preserved${count}corrected${count}fixed"
    grep -qE "$names${count}fathomed${count}branched${count}solutions\": [0-9]+\}\}\}$" out ||
        fail "the last part lacks a statistic"
}

without_the_flag_there_is_no_profile() {
    run 0 "$sites"
    ! grep -qi profile out || fail "the report has a profile"
    run 0 "$sites" --json
    ! grep -q profile out || fail "the JSON has a profile"
}

a_finished_checkpoint_leaves_the_profile_empty() {
    run 0 "$sites" --checkpoint finished
    run 0 "$sites" --checkpoint finished --profile && says 'no part has run'
    run 0 "$sites" --checkpoint finished --profile --json && says '"profile": {}}'
}

the_table_has_the_slowest_part_first_and_adds_up
json_has_every_statistic_of_each_part
without_the_flag_there_is_no_profile
a_finished_checkpoint_leaves_the_profile_empty
