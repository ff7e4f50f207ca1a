#!/usr/bin/env bash
# Coordinates as people and portals write them. Takes the path of dcsolve.
set -euo pipefail

# shellcheck source=tests/dcsolve/common.sh
source "$(dirname "$0")/common.sh"

# At longitude 5.5 and latitudes 50.5, 53.5 and 60.5, b is 10 degrees from the others: 1111.9 km.
# meridian HEADING FORMAT
meridian() {
    table t.csv "name,$1" "a,${2/@/50}" "b,${2/@/53}" "c,${2/@/60}"
}

one_cell_may_hold_a_pair() {
    for cell in '"(@.5, 5.5)"' '"@.5,5.5"' '@.5 5.5' $'"1 Mill Rd (rear)\nTroy\n(@.5, -5.5)"'; do
        meridian Location "$cell" && best t.csv 1111.9 b && says 'latitude and then longitude'
    done
    meridian lon_lat '"(5.5, @.5)"' && best t.csv 1111.9 b && says 'longitude and then latitude'
    meridian coordinates '"[5.5, @.5]"' && best t.csv 1111.9 b
    meridian where '"(-122.5, @.5)"' && best t.csv 1111.9 b
    meridian where '"(5.5, @.5)"' && best t.csv 1111.9 b --longitude-column where
    best t.csv 10, b --x-column where && says '"notes": []'
    meridian where '"(@.5, 5000.5)"' && best t.csv 10, b && says 'in a plane'
    meridian where '"5.5°W @°30′N"' && best t.csv 1111.9 b && says '"notes": []'
    meridian Location '"(@.5, 5.5)"' && echo 'd,"2 Lost Rd, Troy"' >>t.csv
    best t.csv 1111.9 b && says '1 row left out'
    echo 'e,"(50.5, )"' >>t.csv && refused t.csv && says 'line 6' 'expected two coordinates'
}

pairs_that_name_places_stay_names() {
    table t.csv origin,P,Q '"50.5,5.5",3,7' '"53.5,5.5",9,1' && best t.csv 8, Q
    table c.csv origin,demand '"50.5,5.5",5' '"53.5,5.5",1' && best t.csv 24, P --clients c.csv
    table t.csv from,to,km 'a,"1.5,2.5",3' 'a,"3.5,2.5",7' 'b,"1.5,2.5",9' 'b,"3.5,2.5",1'
    best t.csv 8, 3.5,2.5
}

# Each lies 1.51 degrees from the site, at 0.5 north.
angles_may_have_minutes_and_hemispheres() {
    table s.csv name,lat,lon s,0.5,-70.5
    for cells in '1.01 S,70.5 W' 'S1.01,W70.5' '-1.01°,-70.5°' "1°0'36\"S,70°30'W" \
        "\"2°00'36\"\" N\","'70° 30′ 0″ W' '2 0 36 N,70:30:00 W' '"2,01 N",-70.5 W'; do
        table t.csv name,lat,lon "a,$cells" && best t.csv 167.90 s --sites s.csv
    done
    table t.csv name,lat,lon "a,2°00'36N,70°30'00W" && best t.csv 167.90 s --sites s.csv
    table t.csv name,lat,lon 'a,2 0.6,70 30.5' && refused t.csv && says 'expected a number'
    table t.csv name,lat,lon 'a,70.5 W,1 S' && refused t.csv && says 'expected a latitude'
    for cell in "1°75'N" '-1 N' "1.5°30'N"; do
        table t.csv name,lat,lon "a,$cell,5" && refused t.csv && says 'line 2, column 2'
    done
}

# In Web Mercator, 1,118,889.97 is latitude 10.
an_srid_names_the_system() {
    table t.csv name,geom 'a,SRID=3857;POINT(0 0)' 'b,SRID=3857;POINT(0 1118889.97)'
    best t.csv 1111.9 a --force a && says 'Web Mercator'
    table t.csv name,geom 'a,SRID=27700;POINT(500000 0)'
    table s.csv name,geom 's,SRID=27700;POINT(500700 0)' && best t.csv 700, s --sites s.csv
    table s.csv name,geom 's,SRID=2154;POINT(500700 0)'
    refused t.csv --sites s.csv && says 'system 2154, but another has 27700'
    tail -1 s.csv >>t.csv && refused t.csv && says 'line 3' 'SRID 27700'
}

stray_points_get_a_note() {
    table t.csv name,lat,lon a,40.1,-3.1 b,40.2,-3.2 c,40.3,-3.1 d,40.2,-3.3 e,40.9,-3.9
    run 0 t.csv --problem median -k 1 && lacks Note
    table s.csv name,lat,lon s,-3.2,40.2
    run 0 t.csv --problem median -k 1 --sites s.csv && says 'All sites lie far from all clients'
    echo f,-3.2,40.2 >>t.csv
    run 0 t.csv --problem median -k 1 && says 'far from all others' '(1, the first "f")'
    table t.csv name,lat,lon a,-17,179.1 b,-17,179.5 c,-16,179.9 d,-18,179 e,-17,-179.8
    run 0 t.csv --problem median -k 1 && lacks Note
}

one_cell_may_hold_a_pair
pairs_that_name_places_stay_names
angles_may_have_minutes_and_hemispheres
an_srid_names_the_system
stray_points_get_a_note
