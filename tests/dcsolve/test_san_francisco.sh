#!/usr/bin/env bash
# The published optima for Huanfa Chen's stores and census tracts, from the files as they are.
set -euo pipefail

if [[ ! -d ${DC_DATA_DIR:-}/spopt-sf ]]; then
    echo "skipped: DC_DATA_DIR does not name a folder that holds spopt-sf"
    exit 77
fi
data=$(realpath "$DC_DATA_DIR/spopt-sf")
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

pairs=("$data"/SF_network_distance_*.csv --site-column name --client-column DestinationName
    --cost-column distance --json)

run 0 "${pairs[@]}" --problem median -k 4 --weight-column demand
says '"optimal"' '"value": 2848268129.71' '["Store_2", "Store_11", "Store_12", "Store_15"]'
run 0 "${pairs[@]}" --problem max-cover --radius 5000 -k 4 --weight-column demand
says '"optimal"' '"value": 875247,'
run 0 "${pairs[@]}" --problem cover --radius 5000 && says '"optimal"' '"value": 8,'
run 0 "${pairs[@]}" --problem center -k 4 && says '"optimal"' '"value": 7403.0638'

# The tracts' own table has the same populations, in another order.
run 0 "${pairs[@]}" --problem median -k 4 --weight-column POP2000 --plot map.svg \
    --sites "$data"/SF_store_*.csv --clients "$data"/SF_demand_*.csv
says '"value": 2848268129.71' '"060750479.01"'
grep -q '>Store_15<' map.svg || fail "the map lacks a store"
