#!/usr/bin/env bash
# gzip, xlsx and GeoJSON serve as the main file, and as the tables of sites, clients and costs.
set -euo pipefail
workbook=$(realpath "$(dirname "$0")/kept/plan.xlsx")
# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# openpyxl wrote it. Its sheets are Times, Sites, Clients and a hidden Prices, with these tables.
cp "$workbook" plan.xlsx
printf 'client,North,South\n101,10,30\n102,20,15\n103,40,5\n' | gzip >times.gz
printf 'site,fixed cost\nSouth,100\nNorth,60\n' | gzip >sites.gz
printf 'client,demand\n103,1\n102,2\n101,3\n' | gzip >clients.gz
printf 'site,cost\nNorth,1200\nSouth,900\n' | gzip >prices.gz

# point PROPERTIES LATITUDE
point() {
    echo "{\"type\":\"Feature\",\"properties\":{$1},\"geometry\":{\"type\":\"Point\",\"coordinates\":[0,$2]}}"
}

collection() {
    local IFS=,
    echo "{\"type\":\"FeatureCollection\",\"features\":[$*]}"
}

collection "$(point '"name":"South","fixed cost":100' 0)" \
    "$(point '"name":"North","fixed cost":60' 3)" >sites.json
collection "$(point '"name":103,"demand":1' 0)" "$(point '"name":102,"demand":2' 1)" \
    "$(point '"name":101,"demand":3' 3)" >clients.json
collection "$(point '"name":"North","cost":1200' 3)" "$(point '"name":"South","cost":900' 0)" >prices.json

for file in times.gz plan.xlsx sites.json; do
    if "$dcsolve" "$file" 2>&1 | grep 'this build of libdc cannot read' >err; then
        echo "skipped: $(<err)"
        exit 77
    fi
done

# A layer in a plane, with one point: layer CODE EASTING
layer() {
    collection "$(point '"name":"a"' 5000000)" |
        sed "s/\[0,/[$2,/; s/^{/{\"crs\":{\"properties\":{\"name\":\"$1\"}},/"
}

layers_must_share_their_system() {
    layer urn:ogc:def:crs:EPSG::32632 500000 >zone32.json
    layer EPSG:32632 500700 >same.json
    layer EPSG:32633 500000 >zone33.json
    best zone32.json 700, a --sites same.json
    for flag in --sites --existing-sites; do
        refused zone32.json $flag zone33.json && says 'system 32633, but another has 32632'
        refused zone32.json $flag sites.json && says 'system 32632, and another latitude'
    done
}

layers_must_share_their_system

# North alone costs 60 + 3 * 10 + 2 * 20 + 40.
every_kind_of_file_serves_in_every_place() {
    local main tables sites clients prices
    for main in times.gz 'plan.xlsx#Times'; do
        for tables in 'sites.gz clients.gz prices.gz' 'sites.json clients.json prices.json' \
            'plan.xlsx#sites plan.xlsx#3 plan.xlsx#Prices'; do
            read -r sites clients prices <<<"$tables"
            run 0 "$main" --problem location --sites "$sites" --clients "$clients" --json
            says '"value": 170,' '"labels": ["North"]'
            run 0 "$main" --problem median --budget 1000 --costs "$prices" --json
            says '"value": 50,' '"labels": ["South"]'
        done
    done
}

# North is 2 * 2 + 3 degrees away, at 111.195 km each.
features_are_points() {
    run 0 - --sites sites.json --problem median -k 1 < <(gzip <clients.json)
    says '(geojson)' 'North' '778.36'
}

the_sheet_is_chosen_or_noted() {
    run 0 plan.xlsx --problem median -k 1
    says '(xlsx)' '"Times" was read, and not "Sites", "Clients", "Prices" (hidden)' 'set --sheet'
    run 0 - --sheet 1 --row-names yes --format xlsx --problem median -k 1 --json <plan.xlsx
    says '"value": 50,' '"notes": []'
    run 1 plan.xlsx --sheet Tides --problem median -k 1 && says 'no sheet "Tides"; its sheets are'
    run 2 'plan.xlsx#Times' --sheet 1 && says 'and so does --sheet'
    run 1 'times.gz#Times' && says 'times.gz is no xlsx workbook'
    run 1 plan.xlsx --format rudy && says 'the file is xlsx'
    cp plan.xlsx 'plan #2'
    run 0 'plan #2' --problem median -k 1
    run 0 'plan #2#Times' --problem median -k 1
    run 2 'plan #2#Times' --problem median -k 1 --assignments 'plan #2' && says 'already an input'
}

every_kind_of_file_serves_in_every_place
features_are_points
the_sheet_is_chosen_or_noted
