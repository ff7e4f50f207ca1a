#!/usr/bin/env bash
# dcsolve shows what was guessed, ignored or tolerated. Takes the path of dcsolve.
set -euo pipefail

# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

printf 'client,Harbour,Market\nnorth,1,5\nZürich,6,2\n' >utf8.csv
printf 'client,Harbour,Market\r\nnorth,1,5\r\nZ\xFCrich,6,2\r\n' >legacy.csv

without_a_guess_the_list_is_empty() {
    run 0 utf8.csv --problem median -k 1 --json && says '"notes": [], '
    run 0 utf8.csv --problem median -k 1
    ! grep -q '^Note' out || fail "an ordinary file has a note"
}

every_problem_and_status_shows_its_notes() {
    local flags
    for flags in 'facility -k 1' 'median -k 1' 'median -k 3' 'center -k 1' 'cover --radius 2' \
        'max-cover --radius 2 -k 1' 'median -k 1 --time-limit 0'; do
        read -r -a flags <<<"$flags"
        run 0 legacy.csv --problem "${flags[@]}"
        says 'Note        Text that is not UTF-8' 'byte 0xFC on line 3 is "ü"'
        run 0 legacy.csv --problem "${flags[@]}" --json
        says '"notes": ["Text that is not UTF-8' 'is \"ü\". If' 'as UTF-8."], '
    done
}

a_second_table_has_notes_of_its_own() {
    printf 'name,weight\nZ\xFCrich,3\nnorth,1\n' >clients.csv
    run 0 legacy.csv --problem median -k 1 --clients clients.csv --json
    says '"value": 11,' 'UTF-8.", "Table of clients: Text that is not UTF-8' 'on line 2'
}

a_note_names_the_flag_that_settles_it() {
    printf '3 3\n1 2 1 2\n1 2 2 3\n8 1 3\n' >columns.txt
    run 0 columns.txt && says 'Total cost  9' 'set --format to orlib-rail.'
    run 0 columns.txt --json && says 'set --format to orlib-rail."]'
    run 0 columns.txt --json --format orlib-rail && says '"notes": [], "value": 2,'
    run 0 columns.txt --format orlib-rail --row-names yes && says 'so --row-names was ignored'
}

without_a_guess_the_list_is_empty
a_note_names_the_flag_that_settles_it
every_problem_and_status_shows_its_notes
a_second_table_has_notes_of_its_own
